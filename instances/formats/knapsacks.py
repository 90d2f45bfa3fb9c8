"""The 0/1 knapsack formats: one row, or OR-Library's two layouts of several."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from instances.basics import clock
from instances.basics.errors import printable
from instances.basics.notes import listed, notify
from instances.basics.numbers import ZERO
from instances.costs.function import SetFunction
from instances.costs.linear import Linear
from instances.formats import plausibility
from instances.formats.registry import MKNAP2_MARKER
from instances.formats.source import Builder, Options
from instances.formats.stream import NumberStream
from instances.problems.row_problems import Packing, Row


def scan_knapsack(stream: NumberStream) -> list[Builder]:
    """``items capacity``; ``profit weight`` for each item; perhaps a 0/1 solution."""
    size = stream.count("the number of items")
    capacity = stream.amounts(1, "the capacity")
    items = stream.records(size, 2, "item")
    last = stream.position
    if stream.left == size and not {"0", "1"}.issuperset(stream.words(size, "the solution")):
        stream.position = last
    stream.end()
    return [_Knapsacks(items[::2], [items[1::2]], capacity)]


def scan_mknap1(stream: NumberStream) -> list[Builder]:
    """A count of problems, which a file of one may lack; then the problems."""
    return stream.problems(_mknap1, 3)


def _mknap1(stream: NumberStream, of: str) -> Builder:
    """``items rows optimum``; the profits; the rows; the capacities."""
    width, height = _sizes(stream, f"the number of items{of}", f"the number of rows{of}")
    optimum = stream.amount(f"the optimum{of}")
    profits = stream.amounts(width, f"the profits{of}")
    rows = [stream.amounts(width, f"row {row}{of}") for row in range(1, height + 1)]
    return _Knapsacks(profits, rows, _capacities(stream, height, f"the capacities{of}"), optimum)


def scan_mknap2(stream: NumberStream) -> list[Builder]:
    """Prose, then problems that each follow a line ``problem NAME``; or one problem alone."""
    markers = []
    if "problem" in stream.text.lower():  # far quicker than the pattern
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
    optimum = stream.amount(f"the optimum{of}")
    stream.end()
    return _Knapsacks(profits, rows, capacities, optimum)


def _sizes(stream: NumberStream, first: str, second: str) -> tuple[int, int]:
    sizes = stream.count(first), stream.count(second)
    if not all(sizes):  # a count that no data answers for could be any size
        stream.require(max(sizes), "the problem")
    return sizes


def _capacities(stream: NumberStream, size: int, what: str) -> list[Fraction]:
    capacities = stream.amounts(size, what)
    stream.unusual |= not all(capacities)
    return capacities


@dataclass(frozen=True)
class _Knapsacks:
    profits: Sequence[Fraction]
    rows: Sequence[Sequence[Fraction]]
    capacities: Sequence[Fraction]
    optimum: Fraction = ZERO

    @cached_property
    def doubt(self) -> str | None:
        return plausibility.doubt(self.profits, self.rows, self.capacities, self.optimum)

    def __call__(self, options: Options) -> Packing:
        names = [f"x{item}" for item in clock.ticking(range(1, len(self.profits) + 1))]
        objective = (options.cost or Linear()).of(dict(zip(names, self.profits, strict=True)))
        rows = (
            Row({e: w for e, w in clock.ticking(zip(names, row, strict=True)) if w}, limit, f"r{i}")
            for i, (row, limit) in enumerate(zip(self.rows, self.capacities, strict=True), 1)
        )
        return packing_of(names, objective, rows)


def packing_of(names: Sequence[str], objective: SetFunction, rows: Iterable[Row]) -> Packing:
    """The instance, and a note of the items that it leaves out."""
    instance = Packing(names, objective, rows)
    if len(instance.resources) < len(names):
        gone = [name for name in names if name not in instance.position]
        notify(f"left out, since a capacity of 0 forbids them: {listed(gone)}")
    return instance
