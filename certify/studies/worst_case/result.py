"""What ``certify worst-case`` finds, and its text. Attributes are the keys of its JSON."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal

import instances
from certify.studies.ratios import BestRatio, plain
from certify.studies.text import as_lines, in_blocks
from certify.views.summary.model import JsonResult, plain_json
from instances.basics.notes import counted
from instances.basics.numbers import show
from instances.basics.terminal import table, wrapped
from instances.problems.allocation import Allocation

_MOST_WEIGHTS = 12


@dataclass(frozen=True)
class Size:
    requests: int
    status: str
    ratio: BestRatio


@dataclass(frozen=True)
class WorstCase(JsonResult):
    """``weights`` prove ``ratio.upper``, and ``instance`` proves ``ratio.lower``."""

    format: int
    status: Literal["exact", "enclosed", "unbounded", "undecided"]
    requests: int
    loads: list[Fraction]
    ratio: BestRatio
    weights: list[Fraction] | None
    instance: Allocation | None = field(repr=False)
    greedy: Fraction | None
    """What greedy pays on the instance; for irrational curves, at least this."""
    optimum: Fraction | None
    """What the last strategy of each request costs in all; for irrational curves, at most this."""
    theorem_ratio: float | None
    """The paper's λ/(1 − μ) for a class that holds these curves, if one is known."""
    sizes: list[Size]
    notes: list[str]

    def to_dict(self) -> dict[str, Any]:
        written = self.instance and instances.to_json(self.instance)
        return dict(plain_json(replace(self, instance=None)), instance=written)

    def __str__(self) -> str:
        rows = [[str(own.requests), str(own.ratio)] for own in self.sizes]
        sizes = table([["requests", "ratio"], *rows]) if len(rows) > 1 else []
        notes = as_lines(self.notes)
        return in_blocks(self._headline(), self._proof(), self._witness(), sizes, notes)

    def _headline(self) -> Iterator[str]:
        requests, ratio = counted(self.requests, "request"), f"is {self.ratio}"
        yield from wrapped(f"{self.status.upper()}: greedy's worst ratio with {requests} {ratio}")
        if self.theorem_ratio is not None:
            limit = show(self.theorem_ratio, 7)
            yield f"The paper's λ/(1 − μ), for any number of requests, is {limit}."

    def _proof(self) -> Iterator[str]:
        if self.weights is None:
            return
        yield from wrapped(
            "No instance is worse. Greedy's choice for a request adds no more than the optimum's "
            "would have. Sum those inequalities with these weights:"
        )
        rows = [[str(request), plain(own)] for request, own in enumerate(self.weights, 1)]
        if (more := len(rows) - _MOST_WEIGHTS) > 1:
            rows[_MOST_WEIGHTS // 2 : -_MOST_WEIGHTS // 2] = [["…", f"{more} more in --json"]]
        yield from table([["request", "weight"], *rows])

    def _witness(self) -> Iterator[str]:
        if self.instance and self.greedy is not None and self.optimum is not None:
            count = counted(len(self.instance.resources), "resource")
            yield from wrapped(
                f"On an instance with {count}, greedy pays "
                f"{plain(self.greedy)} where {plain(self.optimum)} is enough."
            )
