"""The 0/1 knapsack formats: one row, or OR-Library's two layouts of several."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from instances.costs.powers import Linear
from instances.errors import printable
from instances.formats.registry import MKNAP2_MARKER
from instances.formats.source import Builder, Options
from instances.formats.stream import NumberStream
from instances.selection import Packing, Row


def scan_knapsack(stream: NumberStream) -> list[Builder]:
    """``items capacity``; ``profit weight`` for each item; perhaps a 0/1 solution."""
    size = stream.count("the number of items")
    capacity = _capacities(stream, 1, "the capacity")
    items = [stream.amounts(2, f"item {item} of {size}") for item in range(1, size + 1)]
    listed = stream.position
    if stream.left == size and not {"0", "1"}.issuperset(stream.words(size, "the solution")):
        stream.position = listed
    stream.end()
    return [partial(_packing, [p for p, _ in items], [[w for _, w in items]], capacity)]


def scan_mknap1(stream: NumberStream) -> list[Builder]:
    """A count of problems, which a file of one may lack; then the problems."""
    return stream.problems(_mknap1)


def _mknap1(stream: NumberStream, of: str) -> Builder:
    """``items rows optimum``; the profits; the rows; the capacities."""
    width, height = _sizes(stream, f"the number of items{of}", f"the number of rows{of}")
    stream.amount(f"the optimum{of}")
    profits = stream.amounts(width, f"the profits{of}")
    rows = [stream.amounts(width, f"row {row}{of}") for row in range(1, height + 1)]
    return partial(_packing, profits, rows, _capacities(stream, height, f"the capacities{of}"))


def scan_mknap2(stream: NumberStream) -> list[Builder]:
    """Prose, then problems that each follow a line ``problem NAME``; or one problem alone."""
    markers = list(re.finditer(MKNAP2_MARKER, stream.text, re.IGNORECASE | re.MULTILINE))
    if not markers and "//" not in stream.text:
        stream.unusual = True
        return [_mknap2(stream, "")]
    parts = [(m.end(), f" of {printable(m[0].split()[1][:60])}") for m in markers] or [(0, "")]
    stops = [marker.start() for marker in markers[1:]] + [len(stream.text)]
    # Blanks take the place of rules and comments, so that every number keeps its line.
    start = parts[0][0]
    text = stream.text[:start] + re.sub(
        r"\+{2,}|//.*", lambda found: " " * len(found[0]), stream.text[start:]
    )
    return [
        _mknap2(NumberStream(text, start, stop), of)
        for (start, of), stop in zip(parts, stops, strict=True)
    ]


def _mknap2(stream: NumberStream, of: str) -> Builder:
    """``rows items``; the profits; the capacities; the rows; the optimum."""
    height, width = _sizes(stream, f"the number of rows{of}", f"the number of items{of}")
    profits = stream.amounts(width, f"the profits{of}")
    capacities = _capacities(stream, height, f"the capacities{of}")
    rows = [stream.amounts(width, f"row {row}{of}") for row in range(1, height + 1)]
    stream.amount(f"the optimum{of}")
    stream.end()
    return partial(_packing, profits, rows, capacities)


def _sizes(stream: NumberStream, first: str, second: str) -> tuple[int, int]:
    sizes = stream.count(first), stream.count(second)
    if not all(sizes):  # a count that no data answers for could be any size
        stream.require(max(sizes), "the problem")
    return sizes


def _capacities(stream: NumberStream, size: int, what: str) -> list[Fraction]:
    capacities = stream.amounts(size, what)
    if not all(capacities):
        stream.position -= size - capacities.index(Fraction(0)) - 1
        raise stream.error("must be positive, got 0", what)
    return capacities


def _packing(
    profits: Sequence[Fraction],
    rows: Sequence[Sequence[Fraction]],
    capacities: Sequence[Fraction],
    options: Options,
) -> Packing:
    names = [f"x{item}" for item in range(1, len(profits) + 1)]
    objective = (options.cost or Linear()).of(dict(zip(names, profits, strict=True)))
    named = (
        Row({name: w for name, w in zip(names, row, strict=True) if w}, capacity, f"r{i}")
        for i, (row, capacity) in enumerate(zip(rows, capacities, strict=True), 1)
    )
    return Packing(names, objective, named)
