"""The best rigorous bound along a run's own prices."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from certify.kernel.concave import Tangent, climb
from certify.kernel.dual import easing
from certify.kernel.violation import DualCheck
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ONE, ZERO
from instances.costs.oracles.answer import Best
from instances.problems.duals import Duals
from instances.problems.pricing import Pricing, Proof


def best_bound(pricing: Pricing) -> Proof | None:
    """The best dual whose α and β are a multiple of the run's.

    Every multiple gives a valid bound, so when time runs out the best so far stands.
    """
    sign = pricing.instance.sign
    best: Proof | None = None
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


def checked_bound(pricing: Pricing, duals: Duals, check: DualCheck) -> Proof:
    """The rigorous bound that a ``check`` which holds has already proved. No oracle is asked.

    It is the objective of ``duals``, less what a tolerance may have forgiven.
    """
    t = easing(pricing.instance, check.tolerance)
    # A pricing has no box multipliers and no negative prices, so γ pays for both.
    owed = t * (duals.without_noise(check.tolerance).total("box") + pricing.raised)
    bests = [Best((), ZERO, floor - owed, frozenset(check.methods)) for floor in check.floors]
    return Proof(pricing, t, bests, "relaxation" in check.methods)
