"""The best rigorous bound along a run's own prices."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from certify.kernel.concave import Tangent, climb
from certify.kernel.configurations import ConfigurationChecker, easing
from certify.kernel.violation import DualCheck
from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ONE, ZERO
from instances.costs.oracles.answer import Best
from instances.problems.duals import Duals
from instances.problems.pricing import PricedProof, Pricing


def own_bound(
    checker: ConfigurationChecker[Any], duals: Duals, check: DualCheck | None
) -> PricedProof | None:
    """The best bound along the run's prices. A dual that passed gives one, however late it is."""
    pricing = checked = found = None
    if check is not None and check.holds:
        with clock.unlimited():
            checked = checked_bound(pricing := checker.pricing(duals), duals, check)
    with suppress(UnfinishedError):
        clock.tick()
        found = best_bound(pricing or checker.pricing(duals))
    return checked if checked is not None and checked.beats(found) else found


def best_bound(pricing: Pricing) -> PricedProof | None:
    """The best dual whose α and β are a multiple of the run's.

    Every multiple gives a valid bound, so when time runs out the best so far stands.
    """
    sign = pricing.instance.sign
    best: PricedProof | None = None
    hoped: list[Fraction] = []  # what exact oracles might have proved, where there were none

    def probe(t: Fraction) -> Tangent:
        nonlocal best
        proof = pricing.prove(t)
        if proof.beats(best):
            best = proof
        pairs = zip(pricing.prices, proof.bests, strict=True)
        spent = sum(prices.total(found.items) for prices, found in pairs)
        values = sum((found.slack for found in proof.bests), sign * t * spent)
        tangent = Tangent(values, sign * (pricing.constant - spent), not proof.relaxed)
        if proof.relaxed:
            hoped.append(tangent.at(t))
        return tangent

    with suppress(UnfinishedError):
        climb(probe, (ONE, ZERO))
    if best is not None and any(hope > sign * best.computed for hope in hoped):
        return replace(best, by_relaxation=True)
    return best


def checked_bound(pricing: Pricing, duals: Duals, check: DualCheck) -> PricedProof:
    """The rigorous bound that a ``check`` which holds has already proved. No oracle is asked.

    It is the objective of ``duals``, less what a tolerance may have forgiven.
    """
    t = easing(pricing.instance, check.tolerance)
    # A pricing has no box multipliers and no negative prices, so γ pays for both.
    owed = t * (duals.without_noise(check.tolerance).total("box") + pricing.raised)
    bests = [Best((), ZERO, floor - owed, frozenset(check.methods)) for floor in check.floors]
    return PricedProof(pricing, t, bests, "relaxation" in check.methods)
