"""From a file, a text or a model to an instance."""

import operator
import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Any, Protocol, TypeAlias

from instances.costs.curve import Curve
from instances.errors import InputError, located, printable, quote
from instances.formats.bundled import example_text, is_example, suggestion
from instances.formats.cost_spec import parse_cost
from instances.formats.detection import detect
from instances.formats.registry import FORMATS
from instances.formats.source import Builder, Options, Source
from instances.formats.text import MAX_BYTES, decode, normalise, notify, read_text
from instances.problems import Instance


class PulpProblem(Protocol):
    """What marks a ``pulp.LpProblem``."""

    def writeMPS(self, filename: str) -> Any: ...


FilePath: TypeAlias = str | os.PathLike[str]


def load(
    source: FilePath | PulpProblem,
    *,
    format: str | None = None,
    index: int | None = None,
    cost: str | Curve | None = None,
    trips: FilePath | None = None,
    paths: int | None = None,
    demands: int | None = None,
    seed: int | None = None,
) -> Instance:
    """Read a file in any format, a bundled example by its name, or a live PuLP problem.

    The format is detected when exactly one fits. ``index`` picks a problem from a file of
    several, from 1. ``cost`` is a curve to put on the loads, such as ``"power:2"``. The other
    options belong to networks. Bad input raises InputError, with the file, place and cause.
    """
    options = _options(cost, trips, paths, demands, seed)
    label = _label(source)
    with located(label):
        return _pick(_scan(source, format, options), index, label)(options)


def loads(
    text: str | bytes,
    *,
    format: str | None = None,
    index: int | None = None,
    cost: str | Curve | None = None,
    trips: FilePath | None = None,
    paths: int | None = None,
    demands: int | None = None,
    seed: int | None = None,
) -> Instance:
    """Read the contents of a file, as ``load`` does."""
    if not isinstance(text, str | bytes):
        raise InputError(f"expected text or bytes, got {quote(text)}")
    options = _options(cost, trips, paths, demands, seed)
    source = Source(decode(text) if isinstance(text, bytes) else normalise(text))
    return _pick(_scan_text(source, format, options), index, "the text")(options)


def from_json(data: Mapping[str, Any]) -> Instance:
    """Read an instance file that is already plain data, such as ``to_json`` gives."""
    from instances.formats.json_reader import build

    return build(data)


def count_problems(source: FilePath, format: str | None = None) -> int:
    """How many problems a file holds: ``load`` takes each ``index`` from 1 to this."""
    with located(_label(source)):
        return len(_scan(source, format, Options()))


def _label(source: object) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else printable(os.fsdecode(source)) or '""'
    if hasattr(source, "writeMPS"):
        return f"the PuLP problem {quote(getattr(source, 'name', ''))}"
    raise InputError(
        f"expected a path, an example's name or a PuLP problem, got {quote(source)}; "
        "plain data is read by instances.from_json"
    )


def _options(cost: object, trips: object, paths: object, demands: object, seed: object) -> Options:
    if not isinstance(cost, str | Curve | None):
        raise InputError(f'expected a curve or a text like "power:2", got {quote(cost)}', "--cost")
    if not isinstance(trips, str | os.PathLike | None):
        raise InputError(f"expected a path, got {quote(trips)}", "--trips")
    return Options(
        parse_cost(cost) if isinstance(cost, str) else cost,
        None if trips is None else Path(trips),
        _whole(paths, 1, "--paths"),
        _whole(demands, 0, "--demands"),
        _whole(seed, 0, "--seed"),
    )


def _whole(value: Any, least: int, option: str) -> int | None:
    if value is None:
        return None
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < least:
        raise InputError(f"expected a whole number, {least} or more, got {quote(value)}", option)
    return operator.index(value)


def _scan(source: object, format: str | None, options: Options) -> Sequence[Builder]:
    if isinstance(source, str | os.PathLike):
        return _scan_text(_open(source), format, options)
    from instances.formats.live_pulp import read

    if format is not None:
        raise InputError("does not apply to a PuLP problem", "--format")
    _require_applicable(options, ("cost",), "a PuLP problem")
    return [partial(read, source)]


def _open(source: FilePath) -> Source:
    if source == "-":
        return Source(decode(sys.stdin.buffer.read(MAX_BYTES + 1)))
    name = os.fsdecode(source)
    if not os.path.exists(name) or os.path.isdir(name):
        if is_example(name):
            return Source(example_text(name))
        if not os.path.lexists(name) and not os.path.dirname(name):
            alike = f"{Path(name).stem}.json"
            advice = f"did you mean {quote(alike)}?" if os.path.isfile(alike) else suggestion(name)
            raise InputError(f"there is no such file, nor such an example; {advice}")
    return Source(read_text(name), Path(name))


def _scan_text(source: Source, format: str | None, options: Options) -> Sequence[Builder]:
    if format is None:
        name, problems = detect(source)
    elif (name := str(format).lower()) not in FORMATS:
        raise InputError(f"expected one of {', '.join(FORMATS)}, got {quote(format)}", "--format")
    elif not source.text.strip():
        raise InputError("the file is empty")
    else:
        problems = FORMATS[name].scan(source)
    _require_applicable(options, FORMATS[name].options, f"the format {name}")
    return problems


def _require_applicable(options: Options, allowed: Sequence[str], what: str) -> None:
    for option in (field.name for field in fields(options)):
        if getattr(options, option) is not None and option not in allowed:
            takers = ", ".join(name for name, form in FORMATS.items() if option in form.options)
            raise InputError(f"does not apply to {what}, only to {takers}", f"--{option}")


def _pick(problems: Sequence[Builder], index: int | None, label: str) -> Builder:
    count = len(problems)
    index = _whole(index, 1, "--index")
    if index is None and count > 1:
        notify(f"{label} holds {count} problems, and this is the first; --index picks another")
    if index is not None and index > count:
        held = f"{count} problems, numbered from 1" if count > 1 else "only one problem"
        raise InputError(f"there is no problem {quote(index)}: the file holds {held}", "--index")
    return problems[(index or 1) - 1]
