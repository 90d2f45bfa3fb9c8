"""Statements with O(·). No single instance refutes one: a family must be seen to outgrow it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise

from certify.algorithms.protocol import PackingSetup
from certify.studies.audit.corpus import Case, generated, two_halves
from certify.studies.audit.study import StandIns, Study
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ONE, ZERO

_GROWTH = 1.5
"""ratio/bound must rise by this factor from each member of a family to the next."""


@dataclass(frozen=True)
class Member:
    """The ratio on one instance of a family, and the expression inside the statement's O(·)."""

    size: int
    ratio: float
    bound: float


@dataclass(frozen=True)
class GrowingSequence:
    """``words`` are those of a ``certify`` command that refutes the largest member."""

    name: str
    sizes: Sequence[int]
    case: Callable[[int], Case]
    ratio: Callable[[Study], Fraction]
    bound: Callable[[Study], float]
    words: str | None = None

    def members(self, stand_ins: StandIns) -> list[Member]:
        studies = {size: Study(self.case(size), stand_ins) for size in self.sizes}
        return [Member(size, float(self.ratio(s)), self.bound(s)) for size, s in studies.items()]


def outgrows(members: Sequence[Member]) -> bool:
    quotients = [member.ratio / member.bound for member in members]
    return all(later >= _GROWTH * earlier for earlier, later in pairwise(quotients))


def _algorithms_ratio(study: Study) -> Fraction:
    last = study.steps()[-1]
    values = last.value, study.optimum(last)
    worse, better = values if study.instance.sign > 0 else reversed(values)
    if last.violations or not better:
        raise UnfinishedError(f"the run on {study.case.name} has no finite ratio")
    return worse / better


def least_online_ratio(study: Study) -> Fraction:
    """The best that any feasible algorithm can promise for unit weights in one row.

    The values may turn to 0 after any arrival, so an algorithm with ratio r must always hold 1/r
    of the best value so far. It uses least room by buying each rise when it comes.
    """
    f = study.instance.configuration_sets[0].function
    best = accumulate(
        (f.value(frozenset([e])) for e in study.instance.resources), max, initial=ZERO
    )
    return sum(((new - old) / new for old, new in pairwise(best) if new), ZERO)


def _log_factor(study: Study) -> float:
    if not isinstance(study.setup, PackingSetup):
        raise TypeError("this bound is for packing")
    return study.setup.log_factor


def _theorem_6(study: Study) -> float:
    """A linear objective has (λ, μ) = (1, 0)."""
    return float(study.setup.theorem_ratio(ONE, ZERO) or math.inf)


def _many_rows(bound: Callable[[Study], float]) -> GrowingSequence:
    return GrowingSequence(
        "one resource in n rows",
        (4, 16, 64, 256),
        lambda rows: generated("many-rows", rows=rows),
        _algorithms_ratio,
        bound,
        "run FILE",
    )


THEOREM_6 = _many_rows(_theorem_6)
PROPOSITION_13 = _many_rows(_log_factor)
ANY_ALGORITHM = GrowingSequence(
    "the best online algorithm for n values 1, 10, 100, … in one row",
    (6, 16, 40, 100),
    lambda count: generated("rising-values", resources=count),
    least_online_ratio,
    _theorem_6,
)
PLATEAU = GrowingSequence(
    "one row of two loads n/2, with k = 2, M₁ = 1 and M₂ = n",
    (4, 16, 64, 256),
    two_halves,
    _algorithms_ratio,
    lambda study: (2 * math.log(2)) ** 2,
)
