"""The dual's constraints in order of slack: all of them, or the tightest of each kind."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from certify.views.problems.constraints import SHOWN_WHOLE, Constraint, Notes, PricedDual
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ZERO
from lp_models.optimum.candidate import Candidate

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
    total = dual.instance.count_dual_constraints()
    keep = SHOWN_WHOLE if isinstance(total, int) and total <= SHOWN_WHOLE else _EACH_KIND
    notes: Notes = {}
    shown: list[Constraint] = []
    for source in dual.tightest(best, keep, notes):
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
    unmatched = [(own.kind, own.lhs, own.rhs) for own in shown if own.status == "violated"]
    missing = []
    for found in dual.check.violations if dual.check else ():
        key = (found.family, found.lhs, found.rhs)
        if found.arrival is None and key in unmatched:
            unmatched.remove(key)
        else:
            missing.append(Constraint.failed(found))
    named = {own.where for own in missing}
    return [own for own in shown if own.where not in named] + missing
