"""Which format a file is in. A file that two formats read equally well is refused."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from typing import Any

from instances.basics.errors import InputError, quote
from instances.basics.notes import counted
from instances.formats.lines import line_at
from instances.formats.registry import FORMATS
from instances.formats.source import HOW_TO_START, Builder, Source
from instances.formats.stream import EarlyEndError, NumberStream
from instances.problems.allocation import Allocation
from instances.problems.row_problems import RowProblem

_SIGNATURE_WITHIN = 2**20
_LINES_COMPARED = 5000
_NEAR = 3
_BARE_NUMBERS = re.compile(r"[0-9. \t\n]*+").fullmatch
_OTHER_FORMATS = {
    "TOML or INI": r"\A(?:\s|[#;].*)*+(?:\[+[A-Za-z][\w. -]*+\]++\s++)?+[A-Za-z_][\w.-]*+ *+=",
    "YAML": (
        r"\A(?:\s|#.*)*+"
        r"(?:---|%YAML|- |[\w\"'$-]++:(?: [^;\t\n]*+)?$(?:\s|#.*)*+(?:- |[\w\"'-]++:|\Z))"
    ),
    "AMPL or MathProg": r"^[ \t]*+(?:param|var|set)[ \t]++\w[^;]{0,999};",
    "HTML": r"\A\s*+<(?:!doctype\s++)?html",
}


def detect(source: Source) -> tuple[str, Sequence[Builder], bool]:
    """The one format that fits, the file's problems, and whether only its counts showed it."""
    if source.workbook is not None:
        return "table", FORMATS["table"].scan(source), False
    head = source.text[:_SIGNATURE_WITHIN]
    if not _BARE_NUMBERS(head):  # which show no signature
        for name, form in FORMATS.items():
            if form.signature and re.search(form.signature, head, re.IGNORECASE | re.MULTILINE):
                return name, form.scan(source), False
    first = re.search(r"\S+", source.text)
    if first is None:
        raise InputError("the file is empty")
    if re.fullmatch(r"[-+.]?[0-9][^,;]*", first[0]):
        try:
            return *_detect_numeric(source.text), True
        except InputError:
            if not _looks_like_table(head) or re.match(r"\s*+[0-9]++\s++[0-9]", head):
                raise
    for name, signature in _OTHER_FORMATS.items():
        if re.search(signature, head, re.IGNORECASE | re.MULTILINE):
            raise InputError(f"this looks like {name}, not a format that is read; {HOW_TO_START}")
    if _looks_like_table(head):
        return "table", FORMATS["table"].scan(source), False
    raise InputError(
        f"no known format starts with {quote(first[0], 30)}, so this is not a format that is "
        f"read; {HOW_TO_START}",
        line_at(source.text, first.start()),
    )


def _looks_like_table(head: str) -> bool:
    lines = [line[0] for line in islice(re.finditer(r"\S.*", head), 50)]
    split = sum(bool(re.search(r"[,;|\t]", line)) for line in lines)
    return split >= max(2, len(lines) / 2) and any(re.search(r"[^\W\d_]", line) for line in lines)


def _detect_numeric(text: str) -> tuple[str, Sequence[Builder]]:
    stream = NumberStream(text)
    fits: dict[str, Sequence[Builder]] = {}
    usual = []
    faults: dict[str, InputError] = {}
    reached: dict[str, int] = {}
    shape = _shape(text)
    for name, form in FORMATS.items():
        if form.numeric:
            # Many a small scp file of unit costs fits rail by accident.
            stream.position, stream.unusual = 0, name == "rail" != shape
            try:
                fits[name] = form.function(stream)
                if not stream.unusual:
                    usual.append(name)
            except InputError as error:
                faults[name], reached[name] = error, stream.position
    if not fits:
        raise _near_misses(faults, reached, shape)
    # Of the formats that read the file whole: the usual layouts, then those that make sense.
    names = usual or list(fits)
    if len(names) > 1:
        doubted = {name for name in names for p in fits[name] if getattr(p, "doubt", None)}
        names = [name for name in names if name not in doubted] or names
    # Half of a Steiner file has just the count of a knapsack file, but not its lines.
    halved = (shape, names) == ("steiner", ["knapsack"])
    if (halved or len(names) > 1) and isinstance(cut := faults.get(shape or ""), EarlyEndError):
        advice = f"if it is whole, it fits {_formats(names)}"
        raise InputError(f"{cut.cause} (read as {shape}; {advice})", *cut.place)
    if len(names) > 1:
        raise InputError(f"the file fits {_formats(names)}")
    return names[0], fits[names[0]]


def _formats(names: list[str]) -> str:
    if len(names) == 1:
        return f"{names[0]}; say so with --format"
    return f"several formats: {', '.join(names)}; name one with --format"


def _near_misses(
    faults: dict[str, InputError], reached: dict[str, int], shape: str | None
) -> InputError:
    """Why each format fails that its lines resemble, or that reads about the farthest."""
    ranked = sorted(faults, key=lambda name: (name != shape, -reached[name]))
    likely, *others = ranked[:_NEAR]
    causes = "".join(
        f"; as {name}, {faults[name]}" for name in others if 2 * reached[name] >= reached[likely]
    )
    cause = f"{faults[likely].cause} (read as {likely}{causes}; no format fits the whole file)"
    return InputError(cause, *faults[likely].place)


def _shape(text: str) -> str | None:
    """The numeric format whose files usually have lines of these lengths."""
    found = islice(re.finditer(r"\S.*", text), _LINES_COMPARED)
    header, *lines = (line[0].split(maxsplit=1000) for line in found)
    widths = [len(line) for line in lines]
    if len(header) == 1:
        if widths[:2] == [1, 2]:
            return "knapsack"
        return {2: "gap", 3: "mknap1"}.get(widths[0]) if widths else None
    if len(header) > 2 or not lines:
        return None
    # The last line may have been cut short, or be a knapsack's solution.
    body = widths[:-1] or widths
    if body.count(2) >= 0.8 * len(body):
        return "knapsack"
    if body.count(3) >= 0.8 * len(body):
        return "steiner"
    if all(line[1:2] == [str(len(line) - 2)] for line in lines[: len(body)]):
        return "rail"
    return "cap" if body[:2] == [2, 2] else "scp"


def _of_rows(noun: str, instance: RowProblem) -> str:
    return f"{counted(len(instance.resources), noun)} and {counted(len(instance.rows), 'row')}"


def _of_allocation(instance: Allocation) -> str:
    if opening := getattr(instance.application, "opening", None):
        facilities = counted(len(opening), "facility", "facilities")
        return f"{facilities} and {counted(len(instance.requests), 'client')}"
    machines = counted(len(instance.resources), "machine")
    return f"{machines} and {counted(len(instance.requests), 'job')}"


SIZES: dict[str, Callable[[Any], str]] = {
    "allocation": _of_allocation,
    "covering": partial(_of_rows, "column"),
    "packing": partial(_of_rows, "item"),
}
"""The size of what a file of bare numbers was taken for, so that a wrong guess shows."""
