"""Find the best configuration: split the cost into independent parts, each with its method."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from instances.basics.errors import TooLargeError
from instances.basics.numbers import ZERO
from instances.basics.vectors import RationalVector
from instances.costs.function import SetFunction, Structure
from instances.costs.layout import Layout, Tabulation
from instances.costs.oracles.answer import Best
from instances.costs.oracles.by_load import best_by_load
from instances.costs.oracles.enumeration import Enumeration
from instances.costs.oracles.minimum_cut import best_by_minimum_cut
from instances.costs.oracles.splitting import best_by_splitting
from instances.costs.sum import Sum
from instances.costs.weighted import Weighted

_QUICK_WORK = 2**27
"""Configurations times terms that are enumerated in preference to a relaxation."""
_MOST_WORK = 2**33
"""The same, when a relaxation has left the question open."""
_TINY = 2**10


class _Part:
    """Groups of items that interact through ``terms``, and with no other group."""

    def __init__(self, terms: Sequence[SetFunction], layout: Layout) -> None:
        self.terms, self.layout, self.work = terms, layout, layout.count * len(terms)
        self._tabulation: Tabulation | None = None

    def enumerate(self, prices: RationalVector, sign: int) -> Best:
        if self.work > _MOST_WORK:
            raise TooLargeError(
                f"a cost of {len(self.layout.groups)} elements has no oracle, "
                "and too many configurations to enumerate"
            )
        if self._tabulation is None:
            self._tabulation = Sum(self.terms).tabulate(self.layout).remembered(self.layout)
        found = Enumeration(self.layout, self._tabulation, prices, sign).least()
        slack, index = found or (ZERO, 0)
        return Best.proved(self.layout.items(index), slack, "enumeration")


class Plan:
    """What does not depend on the prices: the linear share, and the independent parts."""

    def __init__(self, function: SetFunction, layout: Layout, sign: int) -> None:
        keys, groups, self.sign = layout.keys, layout.groups, sign
        structure = function.structure or Structure({}, ())
        self.opaque = function.structure is None
        self.linear = RationalVector.of(structure.linear.get(key, ZERO) for key in keys)
        terms: Sequence[SetFunction] = [function] if self.opaque else structure.curves
        group_of = {keys[item]: index for index, group in enumerate(groups) for item in group}
        named = (keys if term.elements is None else term.elements for term in terms)
        touched = [{group_of[key] for key in own if key in group_of} for own in named]
        leader = list(range(len(groups)))

        def find(group: int) -> int:
            while leader[group] != group:
                leader[group] = leader[leader[group]]
                group = leader[group]
            return group

        for members in touched:
            roots = {find(group) for group in members}
            lowest = min(roots, default=0)
            for root in roots:
                leader[root] = lowest
        terms_of, groups_of = defaultdict(list), defaultdict(list)
        for term, members in zip(terms, touched, strict=True):
            if members:
                terms_of[find(min(members))].append(term)
        for index, group in enumerate(groups):
            groups_of[find(index) if find(index) in terms_of else -1].append(group)
        self.free = groups_of[-1]
        self.parts = [_Part(own, Layout(keys, groups_of[root])) for root, own in terms_of.items()]

    def best(self, prices: RationalVector, goal: Fraction | None) -> Best:
        sign = self.sign
        prices = prices.plus(self.linear.times(-1)).reduced()
        gains = (sign * prices.numerators).tolist()
        free = [max(own, key=gains.__getitem__) if len(own) > 1 else own[0] for own in self.free]
        free = [item for item in free if gains[item] > 0]
        answers = [Best.proved(free, -sign * prices.total(free), "signs")] if self.free else []
        fixed = len(answers)
        for part in self.parts:
            if self.opaque:
                answers.append(part.enumerate(prices, sign))
            else:
                answers.append(_solve(part, prices, gains, sign, None))
        for index, part in enumerate(self.parts, fixed):
            total = Best.joined(answers)
            if goal is None or not total.floor < goal <= total.slack:
                break
            if not answers[index].exact:
                # This part alone would decide, if its floor rose to here.
                wanted = min(goal - total.floor + answers[index].floor, answers[index].slack)
                answers[index] = _solve(part, prices, gains, sign, wanted)
        return Best.joined(answers)


def _solve(
    part: _Part, prices: RationalVector, gains: list[int], sign: int, goal: Fraction | None
) -> Best:
    terms = [term for term in part.terms if isinstance(term, Weighted)]
    keys, groups = part.layout.keys, part.layout.groups
    if len(terms) == 1 and part.work > len(terms[0].curve.bends or ()) ** 1.5:
        units = terms[0].units
        options = [[(units.get(keys[i], 0), gains[i], i) for i in group] for group in groups]
        best = best_by_load(terms[0], options, prices.denominator, sign, goal)
    elif len(terms) == 1:
        return part.enumerate(prices, sign)
    else:
        # Several terms make a set function of names, and a group's items share one name.
        items = [max(group, key=gains.__getitem__) for group in groups]
        offers = {keys[item]: (gains[item], item) for item in items}
        if sign > 0 and part.work > _TINY and all(term.curve.affine for term in terms):
            return best_by_minimum_cut(terms, offers, prices.denominator)
        if part.work <= _QUICK_WORK:
            return part.enumerate(prices, sign)
        best = best_by_splitting(terms, offers, prices.denominator, sign, goal)
    undecided = goal is not None and best.floor < goal <= best.slack
    if not best.exact and part.work <= (_MOST_WORK if undecided else _QUICK_WORK // 64):
        return part.enumerate(prices, sign)
    return best
