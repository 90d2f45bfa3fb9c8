"""Covering: a resource is on offer once its x, scaled up, passes a threshold drawn for it."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache

from certify.algorithms.chance import Uniform
from certify.algorithms.protocol import CoveringSetup
from certify.algorithms.rounding.scheme import Scheme, Step, is_whole
from instances.basics.numbers import ONE, ZERO
from instances.costs.function import SetFunction
from instances.problems.row_problems import Row, RowProblem

_NEARLY_ONE = 1 - Fraction(1, 10**6)
"""The constants 3/8 and 3/5 have room for a row that a float x misses by this little."""


@cache
def growth(rows: int) -> Fraction:
    """1 + ln(rows), rounded up to sixteenths."""
    return 1 + Fraction(math.ceil(16 * math.log(max(rows, 1)) * (1 + 1e-12)), 16)


def _power(cost: SetFunction) -> int:
    """The degree rounded up, for a sum of powers; otherwise 1."""
    return math.ceil(cost.degree or 1)


def set_cover_factor(cost: SetFunction, rows: int) -> Fraction | None:
    """The factor where each resource covers its rows alone, and x adds up to 1 in each row."""
    if cost.degree is not None:
        return ((_power(cost) + Fraction(3, 8)) * growth(rows)) ** _power(cost)
    return Fraction(8, 5) * growth(rows) if cost.submodular else None


class Thresholds(Scheme):
    """A short row buys the cheapest resources on offer, and others only if those run out."""

    name = "thresholds"

    def start(self, setup: CoveringSetup) -> None:
        self.chosen.clear()
        self._power, self._rows = _power(setup.objective), 0
        self._x: dict[str, Fraction] = {}
        self._thresholds: dict[str, Uniform] = defaultdict(setup.random.uniform)

    def arrive(self, row: Row, step: Step) -> Mapping[str, int]:
        self._x.update(step)
        self._rows += 1
        scale, entries, owned = self._power * growth(self._rows), row.normalised, self.chosen.names
        missing = ONE - sum(a for name, a in entries.items() if name in owned)
        bought: dict[str, int] = {}
        while missing > 0:
            useful = {name: min(a, missing) for name, a in entries.items() if name not in owned}
            raised = self._by_price({e: a for e, a in useful.items() if self._x.get(e)})
            # A threshold is looked at only when it matters, which keeps the outcomes few.
            name = next((e for e in raised if self._thresholds[e] < scale * self._x[e]), None)
            if name is None:
                name = self._by_price(useful, alone=self._power > 1)[0]
            self.chosen.add(name)
            bought[name] = 1
            missing -= entries[name]
        return bought

    def _by_price(self, useful: Mapping[str, Fraction], alone: bool = False) -> list[str]:
        """In order of cost for each unit of the row; ties keep the row's order."""
        return sorted(useful, key=lambda name: self.chosen.marginal(name, alone) / useful[name])

    def factor(
        self, instance: RowProblem, steps: Sequence[Step], negligible: Fraction
    ) -> Fraction | None:
        x: dict[str, Fraction] = {}
        whole, set_cover = is_whole(steps), True
        for row, step in zip(instance.rows, steps, strict=True):
            x.update(step)
            whole = whole and row.load(x) >= 1
            set_cover = (
                set_cover
                and min(row.normalised.values()) >= 1
                and sum((x.get(name, ZERO) for name in row.normalised), ZERO) >= _NEARLY_ONE
            )
        if whole:
            return ONE
        return set_cover_factor(instance.objective, len(steps)) if set_cover else None
