"""The pair with the best ratio that makes one run's dual feasible.

With t = 1/λ and s = μ/λ the configuration constraints read s·cost ≥ −least slack(t·prices), for
the run's unscaled prices. That is a linear program in t and s, solved here as a search over t.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from certify.algorithms.protocol import AllocationSetup, CoveringSetup, Setup
from certify.kernel.concave import Tangent, climb
from certify.smoothness.parameters import Parameters
from instances.basics.errors import InputError
from instances.basics.numbers import ONE, ZERO, round_significant
from instances.basics.vectors import RationalVector
from instances.costs.configuration_set import ConfigurationSet
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance
from instances.problems.duals import AllocationDuals, Duals, resource_prices
from instances.problems.pricing import item_prices, margin

_DIGITS = 10
_SHORT = 10**6
_LEAST_T = Fraction(1, 10**9)
"""Where the best ratio is only approached as λ grows without bound, 1/λ stops here."""


@dataclass(frozen=True)
class PricedFamily:
    """A family, its prices at λ = 1, and what the run spent on it."""

    family: ConfigurationSet
    prices: RationalVector
    cost: Fraction


def priced_families(
    instance: Instance, unscaled: Duals, costs: Sequence[Fraction]
) -> list[PricedFamily]:
    """The families of a run whose duals at λ = 1 are ``unscaled``."""
    if isinstance(instance, Allocation) and isinstance(unscaled, AllocationDuals):
        prices = item_prices(instance, unscaled.use_prices(instance))
    elif isinstance(instance, Allocation) or isinstance(unscaled, AllocationDuals):
        raise InputError(f"these are duals of {unscaled.problem}, and this is {instance.problem}")
    else:
        prices = [resource_prices(instance, unscaled.beta)]
    factor = 1 / margin(instance)
    return [
        PricedFamily(family, own.times(factor), cost * factor)
        for family, own, cost in zip(instance.configuration_sets, prices, costs, strict=True)
    ]


def least_s(families: Sequence[PricedFamily], t: Fraction) -> tuple[Fraction, Tangent]:
    """The least μ/λ that the families with a cost allow at t = 1/λ, and a line below it."""
    needed, line = ZERO, Tangent(ZERO, ZERO, True)
    for own in families:
        if own.cost > 0:
            best = own.family.best(own.prices.times(t))
            needed = max(needed, -best.floor / own.cost)
            if -best.slack / own.cost > line.at(t):
                slope = own.family.sign * own.prices.total(best.items) / own.cost
                line = Tangent(-best.slack / own.cost - slope * t, slope, True)
    return needed, line._replace(exact=line.at(t) == needed)


def allowed_t(families: Sequence[PricedFamily], t: Fraction) -> Fraction | None:
    """The nearest t′ that the families without a cost allow, where γ = 0 cannot help."""
    for own in families:
        if own.cost > 0:
            continue
        for _ in range(200):
            best = own.family.best(own.prices.times(t), ZERO)
            if best.floor >= 0:
                break
            price = own.prices.total(best.items)
            if best.slack >= 0:  # the relaxation alone objects
                t = t / 2 if own.family.sign > 0 else t * 2
            elif price > 0 and (value := own.family.value(best.items)):
                t = value / price
            else:
                return None
        else:
            return None
    return t


def fitted_parameters(families: Sequence[PricedFamily], setup: Setup) -> Parameters | None:
    """None when no pair gives a finite ratio."""
    # The ratio falls as gain·t − weight·s rises.
    if isinstance(setup, AllocationSetup):
        gain, weight = ONE, ONE
    elif isinstance(setup, CoveringSetup):
        gain, weight = ONE, 4 * Fraction(setup.log_factor)
    else:
        gain, weight = -2 * Fraction(setup.log_factor), ONE
    merits: dict[Fraction, Fraction] = {}

    def probe(t: Fraction) -> Tangent:
        s, line = least_s(families, t)
        merits[t] = gain * t - weight * s
        return Tangent(-weight * line.intercept, gain - weight * line.slope, line.exact)

    if any(own.cost > 0 for own in families):
        climb(probe, (ONE, ZERO))
    best = max(merits, key=merits.__getitem__, default=ONE)
    t = allowed_t(families, best or _LEAST_T)
    if t is None:
        return None
    lam = _short(1 / t, up=gain > 0)
    mu = _short(least_s(families, 1 / lam)[0] * lam, up=True)
    return None if gain > 0 and weight * mu >= 1 else Parameters(lam, mu, "fitted")


def _short(value: Fraction, *, up: bool) -> Fraction:
    return value if value.denominator <= _SHORT else round_significant(value, _DIGITS, up=up)
