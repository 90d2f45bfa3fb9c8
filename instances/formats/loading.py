"""From a file, a text or a model to an instance."""

import gc
import operator
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Any, Protocol, TypeAlias, runtime_checkable

from instances import formats
from instances.basics import alarm, clock
from instances.basics.errors import InputError, located, printable, quote
from instances.basics.notes import notify
from instances.costs.cost_spec import parse_cost
from instances.costs.curve import Curve
from instances.formats.bundled import example_text, is_example, suggestion
from instances.formats.detection import SIZES, detect
from instances.formats.registry import FORMATS
from instances.formats.source import Builder, Options, Source
from instances.formats.text import MAX_BYTES, normalise, read_bytes
from instances.problems.any_problem import Instance


@runtime_checkable
class PulpProblem(Protocol):
    """What marks a ``pulp.LpProblem``."""

    def writeMPS(self, filename: str) -> Any: ...


_FOR_EVERY_INPUT = ("seed", "arrivals", "relax")

FilePath: TypeAlias = str | os.PathLike[str]
_Scan: TypeAlias = tuple[Sequence[Builder], str | None]
"""The problems of a file, and its format if nothing but the count of the numbers showed it."""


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
    as_: str | None = None,
    sheet: str | None = None,
    arrivals: str | None = None,
    relax: bool = False,
) -> Instance:
    """Read a file in any format, a bundled example by its name, or a live PuLP problem.

    The format is detected when exactly one fits. ``index`` picks a problem from a file of several,
    from 1. ``cost`` is a curve to put on the loads, such as ``"power:2"``. ``as_`` says which
    problem a table holds, and ``sheet`` where in a workbook. ``arrivals`` ("rows", "columns" or
    "none") reads a linear program as an online LP, and ``relax`` drops its integer marks. The other
    options belong to networks. Bad input raises InputError, with the file, place and cause. What
    was guessed or ignored is told to the logger ``instances``.
    """
    options = _options(cost, trips, paths, demands, seed, as_, sheet, arrivals, relax)
    label = _label(source)
    with located(label), _without_collecting(), alarm.enforced():
        return _build(_scan(source, format, options), index, label, options)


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
    as_: str | None = None,
    sheet: str | None = None,
    arrivals: str | None = None,
    relax: bool = False,
) -> Instance:
    """Read the contents of a file, as ``load`` does."""
    if not isinstance(text, str | bytes):
        raise InputError(f"expected text or bytes, got {quote(text)}")
    options = _options(cost, trips, paths, demands, seed, as_, sheet, arrivals, relax)
    source = Source.of(text) if isinstance(text, bytes) else Source(normalise(text))
    with _without_collecting(), alarm.enforced():
        return _build(_scan_text(source, format, options), index, "the text", options)


def count_problems(source: FilePath, format: str | None = None) -> int:
    """How many problems a file holds: ``load`` takes each ``index`` from 1 to this."""
    with located(_label(source)):
        problems, _ = _scan(source, format, Options())
    return len(problems)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Reading makes millions of objects and no cycles, so a search for garbage only costs time."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


def _label(source: object) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else printable(os.fsdecode(source)) or '""'
    if hasattr(source, "writeMPS"):
        return f"the PuLP problem {quote(getattr(source, 'name', ''))}"
    raise InputError(
        f"expected a path, an example's name or a PuLP problem, got {quote(source)}; "
        "plain data is read by instances.from_json"
    )


def _options(
    cost: object,
    trips: object,
    paths: object,
    demands: object,
    seed: object,
    as_: object,
    sheet: object,
    arrivals: object,
    relax: object,
) -> Options:
    require_order(arrivals)
    if not isinstance(relax, bool):
        raise InputError(f"expected True or False, got {quote(relax)}", "--relax")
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
        _name(as_, "--as"),
        _name(sheet, "--sheet"),
        _name(arrivals, "--arrivals"),
        relax,
    )


def require_order(arrivals: object) -> None:
    if arrivals not in (None, "rows", "columns", "none"):
        raise InputError(f"expected rows, columns or none, got {quote(arrivals)}", "--arrivals")


def _name(value: object, option: str) -> str | None:
    if not isinstance(value, str | None):
        raise InputError(f"expected a name, got {quote(value)}", option)
    return value


def _whole(value: Any, least: int, option: str) -> int | None:
    if value is None:
        return None
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < least:
        raise InputError(f"expected a whole number, {least} or more, got {quote(value)}", option)
    return operator.index(value)


def _scan(source: object, format: str | None, options: Options) -> _Scan:
    if isinstance(source, str | os.PathLike):
        return _scan_text(_open(source), format, options)
    if format is not None:
        raise InputError("does not apply to a PuLP problem", "--format")
    _require_applicable(options, ("cost",), "a PuLP problem")
    return [partial(formats.live_pulp.read, source)], None


def _open(source: FilePath) -> Source:
    if source == "-":
        return Source.of(sys.stdin.buffer.read(MAX_BYTES + 1))
    name = os.fsdecode(source)
    if not os.path.exists(name) or os.path.isdir(name):
        if is_example(name):
            return Source(example_text(name))
        if not os.path.lexists(name) and not os.path.dirname(name):
            alike = f"{Path(name).stem}.json"
            advice = f"did you mean {quote(alike)}?" if os.path.isfile(alike) else suggestion(name)
            raise InputError(f"there is no such file, nor such an example; {advice}")
    return Source.of(read_bytes(name), Path(name))


def _scan_text(source: Source, format: str | None, options: Options) -> _Scan:
    guessed = False
    if format is None and options.as_ is not None:
        format = "table"
    if format is None:
        name, problems, guessed = detect(source)
    elif (name := str(format).lower()) not in FORMATS:
        raise InputError(f"expected one of {', '.join(FORMATS)}, got {quote(format)}", "--format")
    elif not (source.workbook or source.text.strip()):
        raise InputError("the file is empty")
    else:
        problems = FORMATS[name].scan(source)
    _require_applicable(options, FORMATS[name].options, f"the format {name}")
    return problems, name if guessed else None


def _require_applicable(options: Options, allowed: Sequence[str], what: str) -> None:
    """A seed applies to every input, since the algorithm may draw where the reader does not."""
    for option in (field.name for field in fields(options)):
        if getattr(options, option) is not None and option not in (*allowed, *_FOR_EVERY_INPUT):
            takers = ", ".join(name for name, form in FORMATS.items() if option in form.options)
            flag = f"--{option.rstrip('_')}"
            raise InputError(f"does not apply to {what}, only to {takers}", flag)


def _build(scan: _Scan, index: int | None, label: str, options: Options) -> Instance:
    problems, guessed = scan
    builder = _pick(problems, index, label)
    if guessed:
        clock.progress(f"reading {label}: building the instance from all its numbers")
    instance = builder(options)
    if guessed:
        reading = f"{label} was read as {guessed}, with {SIZES[instance.problem](instance)}"
        notify(f"{reading}; --format names another format, and --as reads a table")
    if doubt := getattr(builder, "doubt", None):
        notify(f"{label} may be misread or damaged: {doubt}")
    if options.arrivals or options.relax:
        return formats.arrivals.rearranged(instance, options)
    return instance


def _pick(problems: Sequence[Builder], index: int | None, label: str) -> Builder:
    count = len(problems)
    index = _whole(index, 1, "--index")
    if index is None and count > 1:
        notify(f"{label} holds {count} problems, and this is the first; --index picks another")
    if index is not None and index > count:
        held = f"{count} problems, numbered from 1" if count > 1 else "only one problem"
        raise InputError(f"there is no problem {quote(index)}: the file holds {held}", "--index")
    return problems[(index or 1) - 1]
