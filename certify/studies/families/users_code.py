"""Families from users: an iterable, a function that returns one, or ``family(size)``."""

import inspect
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from certify.running.player import Player
from certify.running.plugin_files import load_module
from certify.studies.families.family import Family
from instances.basics import alarm
from instances.basics.errors import InputError, UnfinishedError, printable, quote
from instances.problems.any_problem import Instance

SIZE = 3
"""What ``family(size)`` is given unless the user says."""
_END = object()


@contextmanager
def _blamed(name: str) -> Iterator[None]:
    """The code is held to the time limit, and its exception is bad input."""
    try:
        with alarm.enforced():
            yield
    except (UnfinishedError, KeyboardInterrupt):
        raise
    except BaseException as error:
        frames = traceback.extract_tb(error.__traceback__)
        ours = tuple(str(Path(__file__).parents[3] / own) for own in ("certify", "instances"))
        theirs = [f for f in frames if not f.filename.startswith(ours) and f.name != "__exit__"]
        line = f" ({theirs[-1].filename}:{theirs[-1].lineno})" if theirs else ""
        what = printable(f"{type(error).__name__}: {error}{line}")
        raise InputError(f"the family {quote(name, 200)} failed: {what}") from error


def family_from(name: str, given: Any, size: int | None = None) -> Family:
    """``size`` is for a function that takes one, or for an algorithm's ``family(size)``."""
    with _blamed(name):
        if callable(getattr(given, "family", None)):
            given = (given() if isinstance(given, type) else given).family
    if callable(given) and not isinstance(given, Iterable):
        if sized := _at_size(given, size):
            name, given = f"{name} size={size or SIZE}", sized
        else:
            require_no_size(name, size)
        with _blamed(name):
            given = given()
    else:
        require_no_size(name, size)
    if isinstance(given, Family):
        return given
    if isinstance(given, Instance | Mapping):
        given = list(given.values()) if isinstance(given, Mapping) else [given]
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"expected instances, got {quote(given)}", quote(name, 200))
    try:
        count = len(given) if isinstance(given, Sized) else None
    except OverflowError:
        count = None
    at = partial(_item, name, given.__getitem__) if isinstance(given, Sequence) and count else None
    listed = isinstance(given, list | tuple)
    return Family(name, partial(_members, name, given), count, at, listed=listed)


def require_no_size(name: str, size: int | None) -> None:
    if size is not None:
        raise InputError(f"{quote(name, 200)} takes no size", "--size")


def _at_size(function: Callable[..., object], size: int | None) -> Callable[[], object] | None:
    """The size goes to the parameter of that name, or else to the first. A default is kept."""
    with suppress(ValueError, TypeError, StopIteration):  # no signature, or no parameter
        known = inspect.signature(function).parameters
        own = known.get("size") or next(iter(known.values()))
        is_needed = own.default is own.empty and own.kind != own.VAR_POSITIONAL
        if own.kind != own.VAR_KEYWORD and (size is not None or is_needed):
            if own.kind in (own.POSITIONAL_ONLY, own.VAR_POSITIONAL):
                return partial(function, size or SIZE)
            return partial(function, **{own.name: size or SIZE})
    return None


def _item(name: str, at: Callable[[int], object], position: int) -> object:
    with _blamed(name):
        return at(position)


def _members(name: str, given: Iterable[object]) -> Iterator[object]:
    with _blamed(name):
        rest = iter(given)
    while True:
        with _blamed(name):
            member = next(rest, _END)
        if member is _END:
            return
        yield member


def family_in_file(spec: str, size: int | None) -> Family:
    file, _, name = spec.rpartition(":")
    try:
        source = Path(file).read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", printable(file)) from None
    with _blamed(spec):
        module = load_module(file, source)
    if not hasattr(module, name):
        raise InputError(f"defines no {quote(name)}", printable(file))
    return family_from(spec, getattr(module, name), size)


def has_family(player: Player) -> bool:
    return player.has("family")


def own_family(player: Player, size: int) -> Family:
    """It is asked of another object than the one that plays."""
    return family_from(f"{player.name} size={size}", partial(player.another().family, size))
