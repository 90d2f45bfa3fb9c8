"""What checks are made of. Each comparison gives a Failure, or None when it holds."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from certify.kernel.dual import check_dual
from certify.kernel.violation import Violation
from certify.smoothness.frontier import Point
from certify.smoothness.witnesses import failure, short, witness_of
from certify.studies.audit.study import AnyStudy, Step
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import show
from instances.problems.duals import Duals


@dataclass(frozen=True)
class Failure:
    """``words`` are those of a ``certify`` command that shows it too, other than the audit."""

    text: str
    words: str | None = None


Comparisons: TypeAlias = Iterable[Failure | None]
Check: TypeAlias = Callable[[AnyStudy], Comparisons]
"""It makes no comparison on an instance that does not meet the statement's hypothesis."""


def at_most(step: Step, what: str, lhs: Fraction | float, rhs: Fraction | float) -> Failure | None:
    """``what`` names the two sides, as "A exceeds B"."""
    low, high = Fraction(lhs), Fraction(rhs)
    if low - high <= step.tolerance * (abs(low) + abs(high)):
        return None
    return Failure(f"after arrival {step.arrival}, {what}: {show(low, 7)} > {show(high, 7)}")


def _violated(step: Step, found: Violation, words: str | None, start: str = "") -> Failure:
    sides = f"{show(found.lhs, 7)} {'>' if found.relation == '<=' else '<'} {show(found.rhs, 7)}"
    return Failure(f"{start}after arrival {step.arrival}, {found.where}: {sides}", words)


def primal_feasible(step: Step, words: str | None = None) -> Failure | None:
    return _violated(step, step.violations[0], words) if step.violations else None


def dual_feasible(
    step: Step, duals: Duals, words: str | None = None, start: str = ""
) -> Failure | None:
    check = check_dual(step.instance, duals, step.tolerance)
    if check.violations:
        return _violated(step, check.violations[0], words, start)
    if check.unfinished:
        raise UnfinishedError(check.unfinished)
    return None


def _options(pair: Point) -> str:
    lam, mu = (short(v) if Fraction(short(v)) == v else str(v) for v in pair)
    return f"--lambda {lam} --mu {mu}"


def named(pair: Point) -> str:
    return f"({short(pair[0])}, {short(pair[1])})"


def duals_feasible(study: AnyStudy, pair: Point | None, start: str = "") -> Comparisons:
    """The algorithm's own duals at ``pair``, after every arrival."""
    if pair is not None:
        words = f"run FILE {_options(pair)} --every-step"
        start += f"with (λ, μ) = {named(pair)}, "
        for step in study.steps(pair):
            if step.duals is not None:
                yield dual_feasible(step, step.duals, words, start)


def dual_is_feasible(study: AnyStudy) -> Comparisons:
    """Lemmas 7, 9 and 11, each at a pair on the instance's own frontier."""
    return duals_feasible(study, study.pair)


def smooth(study: AnyStudy, pair: Point) -> Failure | None:
    """The instance's definition of smoothness, over all sets and points."""
    if (case := study.frontier.violation(*pair)) is None:
        return None
    text = f"with (λ, μ) = {named(pair)}, {failure(witness_of(case, *pair))}"
    return Failure(text, f"smoothness FILE {_options(pair)}")
