"""Statements with O(·). No single instance refutes one: a family must be seen to outgrow it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from certify.studies.audit.cases import Case
from certify.studies.audit.study import AnyStudy, StandIns
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import competitive_ratio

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
    ratio: Callable[[AnyStudy], Fraction]
    bound: Callable[[AnyStudy], float]
    words: str | None = None

    def members(self, stand_ins: StandIns) -> list[Member]:
        studies = {size: AnyStudy(self.case(size), stand_ins) for size in self.sizes}
        return [Member(size, float(self.ratio(s)), self.bound(s)) for size, s in studies.items()]


def outgrows(members: Sequence[Member]) -> bool:
    quotients = [member.ratio / member.bound for member in members]
    return all(later >= _GROWTH * earlier for earlier, later in pairwise(quotients))


def algorithms_ratio(study: AnyStudy) -> Fraction:
    last = study.steps()[-1]
    ratio = competitive_ratio(last.value, study.optimum(last), study.instance.sign)
    if last.violations or ratio is None:
        raise UnfinishedError(f"the run on {study.case.name} has no finite ratio")
    return ratio
