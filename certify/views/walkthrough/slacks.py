"""The dual's constraints in order of slack: all of them, or the tightest of each kind."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from certify.kernel.configurations import ALWAYS_ENUMERATED
from certify.views.report.counting import count_constraints
from certify.views.walkthrough.constraints import Constraint, PricedDual
from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ZERO
from instances.costs.oracles.enumeration import Enumeration
from instances.problems.allocation import Allocation
from lp_models.optimum.candidate import Candidate

_ALL = 250
"""A dual with up to this many constraints is shown whole."""
_EACH_KIND = 60
_ORDER = {"violated": 0, "tight": 1, "slack": 2}


@dataclass(frozen=True)
class Slacks:
    """Violated constraints come first, the worst at the top. ``notes`` say what is left out."""

    constraints: Sequence[Constraint]
    notes: Sequence[str]
    whole: bool

    def having(self, status: str) -> list[Constraint]:
        return [own for own in self.constraints if own.status == status]


def least_slacks(dual: PricedDual, best: Candidate | None) -> Slacks:
    """Every violation that the checker named is among the result, whatever else is left out."""
    total = count_constraints(dual.instance)
    keep = _ALL if isinstance(total, int) and total <= _ALL else _EACH_KIND
    notes: dict[str, None] = {}
    shown: list[Constraint] = []
    for source in (_linear(dual, keep, notes), _configurations(dual, best, keep, notes)):
        found: list[Constraint] = []
        try:
            found.extend(source)
        except UnfinishedError as error:
            notes[f"The search for the tightest stopped early: {error}."] = None
        shown += heapq.nsmallest(keep, found, key=lambda own: (_idle(own), _rank(own)))
    whole = len(shown) == total and not notes
    shown += heapq.nsmallest(keep, dual.negative_multipliers(), key=_rank)
    shown = _with_checked(dual, shown)
    if not whole:
        count = f" of {total:,}" if isinstance(total, int) and total > len(shown) else ""
        sample = (
            f"This is a sample: {len(shown):,} constraints{count}. They are the tightest found "
            "of each kind, passing over those with 0 on both sides."
        )
        notes = {sample: None} | notes
    if dual.check and dual.check.unfinished:
        notes["The check did not finish, so a constraint that is not shown may fail."] = None
    return Slacks(sorted(shown, key=_rank), list(notes), whole)


def _rank(constraint: Constraint) -> tuple[int, Fraction]:
    return _ORDER[constraint.status], ZERO if constraint.status == "tight" else constraint.slack


def _idle(constraint: Constraint) -> bool:
    """0 ≤ 0 is tight, but a sample that is full of it teaches nothing."""
    return not constraint.lhs and not constraint.rhs


def _with_checked(dual: PricedDual, shown: list[Constraint]) -> list[Constraint]:
    """Add the checker's violations, unless as many with the same two sides are there already."""
    unmatched = [(own.family, own.lhs, own.rhs) for own in shown if own.status == "violated"]
    missing = []
    for found in dual.check.violations if dual.check else ():
        key = (found.family, found.lhs, found.rhs)
        if found.arrival is None and key in unmatched:
            unmatched.remove(key)
        else:
            missing.append(Constraint.failed(found))
    named = {own.where for own in missing}
    return [own for own in shown if own.where not in named] + missing


def _linear(dual: PricedDual, keep: int, notes: dict[str, None]) -> Iterator[Constraint]:
    """The constraints that come before the configurations: of strategies, or of resources."""
    instance = dual.instance
    if not isinstance(instance, Allocation):
        for name in instance.resources:
            clock.tick()
            yield dual.resource(name)
        return
    for index, (request, beta) in enumerate(zip(instance.requests, dual.beta, strict=True)):
        clock.tick()
        choices = request.strategies.listing
        if choices is None:
            notes["A request with too many strategies to list shows only its cheapest."] = None
            choices = [request.strategies.cheapest([max(price, ZERO) for price in beta])]
        for choice in heapq.nsmallest(keep, choices, key=lambda c: sum(beta[use] for use in c)):
            yield dual.strategy(index, choice)


def _configurations(
    dual: PricedDual, best: Candidate | None, keep: int, notes: dict[str, None]
) -> Iterator[Constraint]:
    families = dual.instance.configuration_sets
    each = keep if keep == _ALL else max(1, 4 * keep // max(1, len(families)))
    for index, (family, prices) in enumerate(zip(families, dual.prices, strict=True)):
        clock.tick()
        if family.layout.count <= ALWAYS_ENUMERATED:
            above_all = family.tabulation.ceiling + sum(map(abs, prices.fractions())) + 1
            enumeration = Enumeration(family.layout, family.tabulation, prices, family.sign)
            sets = [family.layout.items(k) for _, k in enumeration.below(above_all, each)[1]]
        else:
            least = family.best(prices)
            sets = [least.items, (), tuple(best.configurations[index]) if best else ()]
            notes[
                "Where a cost has too many configurations to list, three are tried: the one of "
                "least slack, the empty one, and that of the best offline solution."
            ] = None
            if not least.exact:
                notes["A relaxation guided the search, so a tighter constraint may exist."] = None
        for items in dict.fromkeys(tuple(sorted(items)) for items in sets):
            yield dual.configuration(index, items)
