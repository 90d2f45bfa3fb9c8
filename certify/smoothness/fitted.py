"""The pair with the best ratio that makes one run's dual feasible.

With t = 1/λ and s = μ/λ the configuration constraints read s·cost ≥ −least slack(t·prices), for
the run's unscaled prices. That is a linear program in t and s, solved here as a search over t.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from certify.algorithms.protocol import Setup
from certify.kernel.concave import Tangent, climb
from certify.smoothness.parameters import Parameters
from certify.smoothness.problems import DEFINITIONS
from instances.basics.digits import round_significant
from instances.basics.errors import InputError
from instances.basics.numbers import ONE, ZERO
from instances.basics.vectors import RationalVector
from instances.costs.configuration_set import ConfigurationSet
from instances.problems.any_problem import Instance
from instances.problems.duals import Duals
from instances.problems.pricing import margin

_DIGITS = 10
_SHORT = 10**6
_LEAST_T = Fraction(1, 10**9)
"""Where the best ratio is only approached as λ grows without bound, 1/λ stops here."""


@dataclass(frozen=True)
class PricedCost:
    """A cost, the prices of its items at λ = 1, and what the run spent on it."""

    configurations: ConfigurationSet
    prices: RationalVector
    spent: Fraction


def priced_costs(
    instance: Instance, unscaled: Duals, costs: Sequence[Fraction]
) -> list[PricedCost]:
    """Each cost of a run whose duals at λ = 1 are ``unscaled``, and which spent ``costs``."""
    if unscaled.problem != instance.problem:
        raise InputError(f"these are duals of {unscaled.problem}, and this is {instance.problem}")
    prices = DEFINITIONS[instance.problem].prices(instance, unscaled)
    factor = 1 / margin(instance)
    return [
        PricedCost(cost, own.times(factor), spent * factor)
        for cost, own, spent in zip(instance.configuration_sets, prices, costs, strict=True)
    ]


def least_s(priced: Sequence[PricedCost], t: Fraction) -> tuple[Fraction, Tangent]:
    """The least μ/λ that the costs with spending allow at t = 1/λ, and a line below it."""
    needed, line = ZERO, Tangent(ZERO, ZERO, True)
    for own in priced:
        if own.spent > 0:
            best = own.configurations.best(own.prices.times(t))
            needed = max(needed, -best.floor / own.spent)
            if -best.slack / own.spent > line.at(t):
                slope = own.configurations.sign * own.prices.total(best.items) / own.spent
                line = Tangent(-best.slack / own.spent - slope * t, slope, True)
    return needed, line._replace(exact=line.at(t) == needed)


def allowed_t(priced: Sequence[PricedCost], t: Fraction) -> Fraction | None:
    """The nearest t′ that the costs without spending allow, where γ = 0 cannot help."""
    for own in priced:
        if own.spent > 0:
            continue
        for _ in range(200):
            best = own.configurations.best(own.prices.times(t), ZERO)
            if best.floor >= 0:
                break
            price = own.prices.total(best.items)
            if best.slack >= 0:  # the relaxation alone objects
                t = t / 2 if own.configurations.sign > 0 else t * 2
            elif price > 0 and (value := own.configurations.value(best.items)):
                t = value / price
            else:
                return None
        else:
            return None
    return t


def fitted_parameters(priced: Sequence[PricedCost], setup: Setup) -> Parameters | None:
    """None when no pair gives a finite ratio."""
    gain, weight = DEFINITIONS[setup.problem].ratio_weights(setup)
    merits: dict[Fraction, Fraction] = {}

    def probe(t: Fraction) -> Tangent:
        s, line = least_s(priced, t)
        merits[t] = gain * t - weight * s
        return Tangent(-weight * line.intercept, gain - weight * line.slope, line.exact)

    if any(own.spent > 0 for own in priced):
        climb(probe, (ONE, ZERO))
    best = max(merits, key=merits.__getitem__, default=ONE)
    t = allowed_t(priced, best or _LEAST_T)
    if t is None:
        return None
    lam = _short(1 / t, up=gain > 0)
    mu = _short(least_s(priced, 1 / lam)[0] * lam, up=True)
    return None if gain > 0 and weight * mu >= 1 else Parameters(lam, mu, "fitted")


def _short(value: Fraction, *, up: bool) -> Fraction:
    return value if value.denominator <= _SHORT else round_significant(value, _DIGITS, up=up)
