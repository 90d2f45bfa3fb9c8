"""Facility location with linear serving costs: local search, and dual ascent.

If client j offers v_j, it pays each facility i what is left after connecting, (v_j − c_ij)⁺. Those
payments are prices of the configuration LP, whatever v is.
"""

import math
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from instances.applications.facilities import FacilityLocation
from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ONE, ZERO, parts
from instances.basics.vectors import Floats
from instances.costs.curve import Curve
from instances.problems.allocation import Allocation
from instances.problems.use_pricing import UsePricing
from lp_models.optimum.candidate import assigned
from lp_models.results import HeadStart
from lp_models.solving.scaling import scaled, unit_near

_GRID = 2**40
_FAR = 1e15
_MOST_CELLS = 2 * 10**7
_STEPS = 600
_OVERSHOOT = 1 + 1e-6
"""Steps aim past the target, to end within the optimal offers and not at their edge."""


def for_facilities(instance: Allocation, model: FacilityLocation) -> HeadStart | None:
    """None unless each facility costs a charge, and the same for every further client."""
    curves = [instance.resources[name] for name in model.opening]
    affine = [own.affine for own in curves if isinstance(own, Curve) and own.affine]
    if len(affine) < len(curves) or len(curves) * len(model.clients) > _MOST_CELLS:
        return None
    listed = [costs.values() for costs in model.clients.values()]
    nearest = sum((min(costs, key=_rough) for costs in clock.ticking(listed)), ZERO)
    unit = unit_near(nearest + min(charge + each for charge, each in affine) or 1)
    column = {name: i for i, name in enumerate(model.opening)}
    connecting = np.full((len(model.clients), len(column)), np.inf)
    for j, costs in enumerate(clock.ticking(model.clients.values())):
        connecting[j, [column[name] for name in costs]] = list(map(_rough, costs.values()))
    charges, each = np.minimum([[scaled(part, unit) for part in own] for own in affine], _FAR).T
    costs_of = np.minimum(connecting / float(unit), _FAR) + each
    with clock.limit(clock.remaining() / 8):
        first = np.arange(len(charges)) == (charges + costs_of.sum(axis=0)).argmin()
        opened = _local_search(charges, costs_of, first)
    with clock.limit(clock.remaining() / 5):
        offers = _raised_offers(charges, costs_of, _total(charges, costs_of, opened))
    with clock.limit(clock.remaining() / 8):
        unpaid = charges - np.maximum(offers[:, None] - costs_of, 0).sum(axis=0)
        other = _local_search(charges, costs_of, unpaid <= np.sort(unpaid)[opened.sum() - 1])
    opened = min(opened, other, key=lambda own: _total(charges, costs_of, own))
    chosen = np.where(opened, costs_of, np.inf).argmin(axis=1).tolist()
    names, assignment, beta = list(column), [], []
    step = _step(unit, [*chain.from_iterable(affine), *chain.from_iterable(listed)])
    above, below = parts(step)

    def in_steps(value: Fraction) -> int:
        top, bottom = parts(value)
        return top * below // (bottom * above)

    least = {name: in_steps(own[1]) for name, own in zip(names, affine, strict=True)}
    for j, costs in enumerate(model.clients.values()):
        among, name = instance.requests[j].strategies, names[chosen[j]]
        assignment.append((among.listing or ())[list(costs).index(name) if name in costs else 0])
        offer = round(Fraction(offers[j]) * unit / step)
        prices = (
            max(offer - in_steps(costs[e]), least[e]) if e in least else in_steps(load)
            for e, load in among.uses
        )
        beta.append(list(prices))
    best, proof = assigned(instance, assignment), UsePricing(instance, beta, step).prove()
    if proof.computed != best.value:
        return HeadStart(best, proof)
    pairs = sum(map(len, listed))
    return HeadStart(best, proof, best.value, (pairs + len(listed), pairs + len(names)))


def _step(unit: Fraction, costs: Iterable[Fraction]) -> Fraction:
    """A fine grid for prices. Decimal costs lie on it, so that the bound can meet the optimum."""
    finest, step = unit / _GRID, Fraction(1)
    for bottom in {bottom for _, bottom in map(parts, costs)}:
        if (step := Fraction(1, math.lcm(step.denominator, bottom))) < finest / 2**10:
            return finest
    return step * min(ONE, unit_near(finest / step))


def _rough(value: Fraction) -> float:
    top, bottom = parts(value)
    return top / bottom


def _total(charges: Floats, costs: Floats, opened: NDArray[np.bool_]) -> float:
    return float(charges[opened].sum() + costs[:, opened].min(axis=1, initial=4 * _FAR).sum())


def _local_search(charges: Floats, costs: Floats, opened: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Open a facility, close one, or do both, while that lowers the cost."""
    with suppress(UnfinishedError):
        while (found := _better(charges, costs, opened)) is not None:
            opened = found
    opened[costs[costs[:, opened].min(axis=1) >= _FAR].argmin(axis=1)] = True
    return opened


def _better(charges: Floats, costs: Floats, opened: NDArray[np.bool_]) -> NDArray[np.bool_] | None:
    bar = _total(charges, costs, opened) * (1 - 1e-9)
    for closed in [None, *np.flatnonzero(opened).tolist()]:
        clock.tick()
        rest: NDArray[np.bool_] = opened & (np.arange(len(opened)) != closed)
        if _total(charges, costs, rest) < bar:
            return rest
        now = costs[:, rest].min(axis=1, initial=4 * _FAR)
        totals = charges[rest].sum() + charges + np.minimum(costs, now[:, None]).sum(axis=0)
        if totals.min() < bar:
            rest[totals.argmin()] = True
            return rest
    return None


def _raised_offers(charges: Floats, costs: Floats, target: float) -> Floats:
    """Raise the offers of clients whom no paid-up facility serves, and lower those of clients
    whom several do, by Polyak's steps towards the cost of a known solution.
    """
    offers = best = costs.min(axis=1)
    highest, pace, idle, direction = -np.inf, 1.0, 0, np.zeros(len(costs))
    with suppress(UnfinishedError):
        for _ in range(_STEPS):
            clock.tick()
            payments = np.maximum(offers[:, None] - costs, 0)
            unpaid = charges - payments.sum(axis=0)
            if (bound := offers.sum() + np.minimum(unpaid, 0).sum()) > highest:
                best, highest, idle = offers, bound, 0
            elif (idle := idle + 1) == 15:
                pace, idle = pace / 2, 0
            unserved = 1 - (payments[:, unpaid < 0] > 0).sum(axis=1)
            if not unserved.any():  # each client pays for just one facility, which is optimal
                best = offers
                break
            if not (direction := 0.7 * direction + unserved).any():
                break
            gap = target * _OVERSHOOT - bound
            offers = offers + pace * gap / (direction @ direction) * direction
    return np.asarray(np.minimum(best, _FAR / _GRID * 2**20))
