"""From multiples of columns to an allocation on which greedy is seen to pay that much."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import product
from typing import TypeAlias

from certify.running.judgement import TOLERANCE
from certify.running.player import Player
from certify.running.problems import new_game
from certify.studies.worst_case.columns import Column, Columns
from instances.basics.digits import round_significant
from instances.basics.numbers import ONE, common_step, rational, total
from instances.costs.curve import Curve
from instances.costs.fixed_charge import FixedCharge
from instances.costs.piecewise import Piecewise
from instances.costs.plateau import Plateau
from instances.costs.powers import Power, Powers
from instances.problems.allocation import Allocation

Resources: TypeAlias = Mapping[Column, Fraction]

_DIGITS = 20
_LARGEST_WHOLE = 10**15


def costs_of(columns: Columns, resources: Resources) -> tuple[Fraction, Fraction] | None:
    """The least that greedy pays and the most that the optimum does; None if greedy may stray."""
    if min(resources.values()) <= 0 or max(_regrets(columns, resources)) > 0:
        return None
    entries = [(x, columns.entries(column, columns.error)) for column, x in resources.items()]
    return total(x * e.greedy for x, e in entries), total(x * e.optimum for x, e in entries)


def _regrets(columns: Columns, resources: Resources) -> list[Fraction]:
    each = (
        [x * r for r in columns.entries(c, columns.error).regrets] for c, x in resources.items()
    )
    return [total(own) for own in zip(*each, strict=True)]


def tidied(resources: Resources) -> Resources:
    """The same proportions: in whole numbers if those are short, and otherwise at most 1."""
    step, most = common_step(resources.values()), max(resources.values())
    unit = step if most < _LARGEST_WHOLE * step else most
    return {column: x / unit for column, x in sorted(resources.items())}


def rounded(columns: Columns, resources: Resources) -> Resources:
    """Short multiples. Where greedy might then stray, a slight resource makes that dearer."""
    short = {c: round_significant(x, _DIGITS, up=True) for c, x in tidied(resources).items()}
    singles = product(range(len(columns.curves)), range(len(columns.menu)))
    cost, curve, load = max((columns.values[k][columns.after[a, 0]], k, a) for k, a in singles)
    none = (0,) * columns.requests
    for request, regret in enumerate(_regrets(columns, short)):
        if regret > 0 and cost:
            toll = Column(curve, none, (*none[:request], load, *none[request + 1 :]))
            short[toll] = short.get(toll, 0) + round_significant(2 * regret / cost, 2, up=True)
    return short


def allocation_of(columns: Columns, resources: Resources) -> Allocation:
    """Greedy's strategy is listed first, which is where its ties go."""
    named = {f"e{number}": column for number, column in enumerate(resources, 1)}
    costs = {e: _times(columns.curves[c.curve], resources[c], columns) for e, c in named.items()}
    requests = []
    for i in range(columns.requests):
        first = {e: columns.menu[c.greedy[i]] for e, c in named.items() if c.greedy[i]}
        second = {e: columns.menu[c.optimum[i]] for e, c in named.items() if c.optimum[i]}
        requests.append([first] if first == second else [first, second])
    return Allocation(costs, requests)


def greedy_pays(instance: Allocation) -> Fraction:
    """By the very algorithm and rules of ``certify run``."""
    game = new_game(instance, Player("greedy", instance.problem), TOLERANCE)
    for _ in game:
        pass
    return total(game.costs())


def _times(curve: Curve, factor: Fraction, columns: Columns) -> Curve:
    """A multiple of the curve. One of the user's own is drawn through its values at every total."""
    if isinstance(curve, Powers):
        if len(curve.terms) == 1 and curve.scale == ONE:
            return Power(curve.terms[0][1], factor * curve.terms[0][0])
        return Powers([(factor * c, k) for c, k in curve.terms], curve.scale)
    if isinstance(curve, Plateau):
        ((coefficient, exponent),) = curve.power.terms
        return Plateau(exponent, curve.m1, curve.m2, factor * coefficient)
    if isinstance(curve, FixedCharge):
        return FixedCharge(factor * curve.charge, _times(curve.then, factor, columns))
    if isinstance(curve, Piecewise) and curve.monotone:
        return Piecewise((load, factor * cost) for load, cost in curve.points)
    return Piecewise((y, factor * rational(curve.value(y))) for y in sorted(columns.totals))
