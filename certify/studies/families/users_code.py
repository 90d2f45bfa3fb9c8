"""Families from users: an iterable, a function that returns one, or ``family(size)``."""

import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from contextlib import contextmanager
from functools import partial
from pathlib import Path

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


def family_from(name: str, given: object) -> Family:
    if callable(given) and not isinstance(given, Iterable):
        with _blamed(name):
            given = given()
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


def family_in_file(spec: str) -> Family:
    file, _, name = spec.rpartition(":")
    try:
        source = Path(file).read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", printable(file)) from None
    with _blamed(spec):
        module = load_module(file, source)
    if not hasattr(module, name):
        raise InputError(f"defines no {quote(name)}", printable(file))
    return family_from(spec, getattr(module, name))


def has_family(player: Player) -> bool:
    return player.has("family")


def own_family(player: Player, size: int) -> Family:
    """It is asked of another object than the one that plays."""
    return family_from(f"{player.name} size={size}", partial(player.another().family, size))
