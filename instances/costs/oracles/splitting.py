"""A rigorous floor for a sum of curves that is too large to enumerate.

Split each element's gain among the terms that it is in, and let every term choose its own best
set exactly. The least slacks add to a floor, whatever the split. ``split_proposals`` finds good
splits and a good set in floats, and nothing here trusts it.
"""

from collections.abc import Sequence
from fractions import Fraction

from instances.basics.numbers import ZERO
from instances.costs.oracles.answer import Best, Offers
from instances.costs.oracles.by_load import best_by_load
from instances.costs.oracles.split_proposals import proposals
from instances.costs.weighted import Weighted

_ROUNDS = (0, 30, 200)
_ROUNDS_WITH_GOAL = (*_ROUNDS, 600, 3000)
_RESOLUTION = 2**44


def best_by_splitting(
    terms: Sequence[Weighted], offers: Offers, denominator: int, sign: int, goal: Fraction | None
) -> Best:
    names = list(offers)
    position = {name: index for index, name in enumerate(names)}
    members = [[(position[e], w) for e, w in t.units.items() if e in position] for t in terms]
    gains = [Fraction(offers[name][0], denominator) for name in names]
    unit = max(*(term.ceiling for term in terms), *map(abs, gains))
    fine = denominator * -(-_RESOLUTION // (unit * denominator))
    grains = int(unit * fine)
    floor, slack, items = None, ZERO, tuple[int, ...]()
    rounds = _ROUNDS if goal is None else _ROUNDS_WITH_GOAL
    for shares, subset in proposals(terms, members, gains, unit, sign, rounds):
        chosen = frozenset(names[index] for index in subset)
        value = sign * sum(term.value(chosen) for term in terms) - sum(gains[i] for i in subset)
        if value < slack:
            slack, items = Fraction(value), tuple(offers[names[index]][1] for index in subset)
        left = [int(gain * fine) for gain in gains]
        last = {element: j for j, own in enumerate(members) for element, _ in own}
        total = ZERO
        for j, (term, own) in enumerate(zip(terms, members, strict=True)):
            options = []
            for (element, load), share in zip(own, shares[j], strict=False):
                # The last term takes what is left, so the shares add to the gain exactly.
                part = int(share * _RESOLUTION) * grains // _RESOLUTION
                part = left[element] if last[element] == j else part
                left[element] -= part
                options.append([(load, part, element)])
            total += best_by_load(term, options, fine, sign).floor
        total -= Fraction(sum(max(0, rest) for rest in left), fine)  # elements in no term
        floor = total if floor is None else max(floor, total)
        if floor == slack or (goal is not None and not floor < goal <= slack):
            break
    assert floor is not None
    return Best(items, slack, floor, frozenset(["relaxation"]))
