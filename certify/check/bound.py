"""The best rigorous bound along a run's own prices."""

from contextlib import suppress
from fractions import Fraction

from certify.check.concave import Tangent, climb
from instances.errors import UnfinishedError
from instances.numbers import ONE, ZERO
from instances.pricing import Pricing, Proof


def best_bound(pricing: Pricing) -> Proof | None:
    """The best dual whose α and β are a multiple of the run's.

    Every multiple gives a valid bound, so when time runs out the best so far stands.
    """
    sign = pricing.instance.sign
    best: Proof | None = None

    def probe(t: Fraction) -> Tangent:
        nonlocal best
        proof = pricing.prove(t)
        if proof.beats(best):
            best = proof
        pairs = zip(pricing.prices, proof.bests, strict=True)
        spent = sum(prices.total(found.items) for prices, found in pairs)
        values = sum((found.slack for found in proof.bests), sign * t * spent)
        return Tangent(values, sign * (pricing.constant - spent), not proof.relaxed)

    with suppress(UnfinishedError):
        climb(probe, (ONE, ZERO))
    return best
