"""The natural relaxation: each curve is applied to a fractional load, with no configurations.

    allocation   min Σ f_e(load of e), each request split among its strategies
    covering     min f(x), under the rows as given and 0 ≤ x ≤ 1      (packing: max)

HiGHS mixes points of each curve. Its solution, made exactly feasible, gives one end of an
interval, and its prices give the other by Lagrangian duality.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any, cast

from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ONE, ZERO
from instances.costs.function import SetFunction
from instances.costs.sum import Sum
from instances.costs.weighted import Weighted
from instances.problems.any_problem import Instance
from instances.problems.formulation import Item
from lp_models.natural.curves import CurveTerm, is_relaxable
from lp_models.natural.decisions import Shares
from lp_models.results import Natural
from lp_models.solving.growing_lp import GrowingLP, Point
from lp_models.solving.refinement import exact_optimum
from lp_models.solving.scaling import unit_near

_TARGET = Fraction(1, 10**9)
_MOST_ROUNDS = 100
_RESCALE = 64
_MAGNIFY = 2**10


def relax(instance: Instance, shares: Callable[[Any], Shares]) -> Natural | None:
    """An interval that holds the relaxation's value, or None if some cost has no relaxation."""
    curves = [list(_summands(cost.function)) for cost in instance.configuration_sets]
    if not all(is_relaxable(term, instance.sign) for own in curves for term in own):
        return None
    search = _Search(instance, cast(list[list[Weighted]], curves), shares(instance))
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

    def __init__(
        self, instance: Instance, curves: Sequence[Sequence[Weighted]], decisions: Shares
    ) -> None:
        self.decisions = decisions
        self.linear: dict[Item, Fraction] = defaultdict(Fraction)
        self.terms: list[CurveTerm] = []
        for index, cost in enumerate(instance.configuration_sets):
            for function in curves[index]:
                term = CurveTerm(function, cost, index)
                if affine := function.curve.affine:
                    for item, weight in term.weights.items():
                        self.linear[item] += instance.sign * affine[1] * weight
                elif term.weights:
                    self.terms.append(term)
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

    def _model(self, size: Fraction | int) -> GrowingLP:
        model = GrowingLP(unit_near(size), _MAGNIFY)
        footprints: dict[Item, dict[int, Fraction]] = defaultdict(dict)
        for term in self.terms:
            term.build(model, footprints)
        self.decisions.build(model, self.linear, footprints)
        return model

    def _advance(self, model: GrowingLP, point: Point) -> bool:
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
