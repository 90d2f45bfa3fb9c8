"""The natural relaxation: each curve is applied to a fractional load, with no configurations.

    allocation   min Σ f_e(load of e), each request split among its strategies
    covering     min f(x), under the rows as given and 0 ≤ x ≤ 1      (packing: max)

HiGHS mixes points of each curve. Its solution, made exactly feasible, gives one end of an
interval, and its prices give the other by Lagrangian duality.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ONE, ZERO, show
from instances.costs.function import SetFunction
from instances.costs.sum import Sum
from instances.costs.weighted import Weighted
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance
from lp_models.natural.curves import Term, is_relaxable
from lp_models.natural.decisions import Decisions, Item, RowShares, StrategyShares
from lp_models.solving.growing_lp import Model, Point
from lp_models.solving.refinement import exact_optimum
from lp_models.solving.scaling import unit_near

_TARGET = Fraction(1, 10**9)
_TIGHT = Fraction(1, 10**7)
_MOST_ROUNDS = 100
_RESCALE = 64
_MAGNIFY = 2**10


@dataclass(frozen=True)
class Natural:
    """The relaxation's value lies between ``lower`` and ``upper``. Both ends are rigorous."""

    lower: Fraction
    upper: Fraction

    @property
    def exact(self) -> Fraction | None:
        """The value, if the two ends meet."""
        return self.lower if self.lower == self.upper else None

    @property
    def value(self) -> float | None:
        """The value to seven digits, if the two ends agree that far."""
        tight = self.upper - self.lower <= _TIGHT * self.upper
        return float(show((self.lower + self.upper) / 2, 7)) if tight else None


def natural_relaxation(instance: Instance) -> Natural | None:
    """None unless every cost is a sum of convex curves of loads (for packing, concave ones).

    The value is exact for piecewise linear curves. When time runs out the interval so far stands,
    and UnfinishedError is raised if there is none yet.
    """
    curves = [list(_summands(family.function)) for family in instance.configuration_sets]
    if not all(is_relaxable(term, instance.sign) for own in curves for term in own):
        return None
    search = _Search(instance, curves)
    try:
        search.run()
    except UnfinishedError:
        if search.ends is None:
            raise
    assert search.ends is not None
    lower, upper = sorted(instance.sign * end for end in search.ends)
    return Natural(max(lower, ZERO), upper)


def _summands(function: SetFunction) -> Iterator[SetFunction]:
    if isinstance(function, Sum):
        for term in function.terms:
            yield from _summands(term)
    else:
        yield function


class _Search:
    """Minimises sign·f. ``ends`` are the best bound and the best feasible value so far."""

    def __init__(self, instance: Instance, curves: Sequence[Sequence[SetFunction]]) -> None:
        self.linear: dict[Item, Fraction] = defaultdict(Fraction)
        self.terms: list[Term] = []
        for index, (family, own) in enumerate(
            zip(instance.configuration_sets, curves, strict=True)
        ):
            for function in own:
                assert isinstance(function, Weighted)
                term = Term(function, family, index)
                if affine := function.curve.affine:
                    for item, weight in term.weights.items():
                        self.linear[item] += instance.sign * affine[1] * weight
                elif term.weights:
                    self.terms.append(term)
        self.decisions: Decisions = (
            StrategyShares(instance) if isinstance(instance, Allocation) else RowShares(instance)
        )
        self.ends: tuple[Fraction, Fraction] | None = None

    def run(self) -> None:
        size = sum(map(abs, self.linear.values())) + sum(t.function.ceiling for t in self.terms)
        model = self._model(size or ONE)
        for _ in range(_MOST_ROUNDS):
            grown = self._advance(model, model.solve())
            assert self.ends is not None
            bound, value = self.ends
            if bound == value:
                return
            # HiGHS's tolerances are absolute, so the unit follows the value down.
            if 0 < (size := abs(value or bound)) < model.unit / _RESCALE:
                model = self._model(size)
            elif not grown or value - bound <= _TARGET * abs(value):
                straight = all(term.straight for term in self.terms)
                if not straight or not self._advance(model, exact_optimum(model)):
                    return

    def _model(self, size: Fraction | int) -> Model:
        model = Model(unit_near(size), _MAGNIFY)
        footprints: dict[Item, dict[int, Fraction]] = defaultdict(dict)
        for term in self.terms:
            term.build(model, footprints)
        self.decisions.build(model, self.linear, footprints)
        return model

    def _advance(self, model: Model, point: Point) -> bool:
        """Improve both ends from ``point``, and add the columns that it lacks, if any."""
        columns, shares = len(model.costs), self.decisions.shares(point)
        value = sum((self.linear.get(item, ZERO) * x for item, x in shares.items()), ZERO)
        value += sum(term.reached(shares) for term in self.terms)
        gap = self.ends[1] - self.ends[0] if self.ends else model.unit
        precision = min(gap, abs(value) or gap) / (100 * len(self.terms) or 1)
        prices, bound = dict(self.linear), ZERO
        for term in self.terms:
            clock.tick()
            rate, floor = term.priced(point, precision)
            bound += floor
            for item, weight in term.weights.items():
                prices[item] = prices[item] + rate * weight if item in prices else rate * weight
        bound += self.decisions.least(point, prices)
        known = self.ends or (bound, value)
        self.ends = max(bound, known[0]), min(value, known[1])
        return len(model.costs) > columns
