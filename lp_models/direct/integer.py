"""Solutions of an online LP that keep its integer marks. HiGHS proposes the whole numbers, the
rest is solved exactly, and the branch and bound proves that nothing is better.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ONE, ZERO, total
from instances.basics.vectors import Floats
from instances.problems.any_problem import Fractional
from instances.problems.formulation import formulate
from instances.problems.online_lp import OnlineLP
from lp_models import optimum
from lp_models.direct.relaxation import named, relaxation_of
from lp_models.optimum.candidate import Candidate, better
from lp_models.results import OptimumResult
from lp_models.solving.highs import SolverError, Status
from lp_models.solving.simplex import Infeasible, Limits, Optimal

NO_WHOLE_SOLUTION = "the program is infeasible: it has solutions, but none keeps its integer marks"


def completed(lp: OnlineLP, x: Floats | Sequence[Fraction]) -> Candidate | None:
    """The best solution with the whole numbers nearest this point, if there is one."""
    pairs = zip(lp.all_variables.values(), x, strict=True)
    whole = {own.name: Fraction(round(value)) for own, value in pairs if own.integer}
    if any(lp.all_variables[name].clipped(value) != value for name, value in whole.items()):
        return None
    if len(whole) == len(x):
        return Candidate(lp.value_of(whole), whole) if meets_rows(lp, whole) else None
    return _best_within(lp, {name: (value, value) for name, value in whole.items()})


def meets_rows(lp: OnlineLP, x: Fractional) -> bool:
    return all(
        lp.all_rows[row].holds(total(a * x[name] for name, a in own.items() if x[name]))
        for row, own in lp.entries.items()
    )


def _best_within(lp: OnlineLP, bounds: Mapping[str, Limits]) -> Candidate | None:
    if isinstance(found := relaxation_of(lp, bounds).solve(), Infeasible):
        return None
    return Candidate(lp.value_of(x := named(lp, found.x)), x)


def _proposed(lp: OnlineLP) -> tuple[Candidate | None, bool]:
    """HiGHS's solution, checked exactly, and whether HiGHS calls it optimal."""
    whole = [j for j, own in enumerate(lp.all_variables.values()) if own.integer]
    with suppress(UnfinishedError):
        with clock.limit(clock.remaining() * 0.5):
            answer = relaxation_of(lp).in_floats(whole).solve_integer(whole, {})
        if answer.x is not None and all(map(math.isfinite, answer.x)):
            best = completed(lp, answer.x)
            return best, best is not None and answer.status is Status.OPTIMAL
    return None, False


def any_solution(lp: OnlineLP) -> Candidate | None:
    """None only if it is proved that there is none."""
    return _proposed(lp)[0] or _first_found(lp)


def _first_found(lp: OnlineLP) -> Candidate | None:
    """Branch and bound with every cost 0, against a pretended solution of cost 1."""
    program, found = formulate(lp).program, list[Candidate]()
    if any(lower > upper for lower, upper in program.limits):
        return None
    free = replace(program, sign=1, constant=ZERO, costs=[0] * len(program.costs))

    def decode(x: Floats) -> Candidate | None:
        found.extend(filter(None, [completed(lp, x)]))
        return Candidate(ZERO, None) if found else None

    searched = optimum.branch_and_bound(free, decode, Candidate(ONE, None))
    if searched.reason and not found:
        raise SolverError(f"no integer solution was found: {searched.reason}")
    return found[0] if found else None


def integer_optimum(
    lp: OnlineLP, relaxed: Optimal, start: Candidate | None = None
) -> OptimumResult | None:
    """``relaxed`` solves the relaxation. None if it is proved that no solution is whole."""
    bound, x = lp.constant + lp.sign * relaxed.value, named(lp, relaxed.x)
    if all(x[name].denominator == 1 for name, own in lp.all_variables.items() if own.integer):
        return OptimumResult(Candidate(bound, x), True, bound, "lp")
    proposed, called_optimal = _proposed(lp)
    try:
        if (best := proposed or start or _first_found(lp)) is None:
            return None
    except UnfinishedError as error:
        return OptimumResult(None, False, bound, "milp", reason=str(error))
    if (best := better(lp.sign, best, start)).value == bound:
        return OptimumResult(best, True, bound, "milp")
    try:
        found = optimum.branch_and_bound(formulate(lp).program, partial(completed, lp), best)
    except UnfinishedError as error:
        found = optimum.Searched(best, bound, reason=str(error))
    by_solver = called_optimal and found.reason is not None and found.best is proposed
    return OptimumResult(
        found.best, not found.reason, found.bound, "milp", by_solver, found.reason, found.branches
    )


def best_solution(lp: OnlineLP) -> Fractional | None:
    """The best that can be found in the time left; any at all if the LP is unbounded."""
    if isinstance(found := relaxation_of(lp).solve(), Infeasible):
        return None
    if not isinstance(found, Optimal):
        return named(lp, found.x)
    result = integer_optimum(lp, found)
    if result and result.best is None:
        raise SolverError(result.reason)
    return result.best.solution if result and result.best else None


def feasible_near(lp: OnlineLP, x: Fractional) -> Fractional:
    """An exactly feasible solution as near x as rounding explains; x itself if there is none."""
    if meets_rows(lp, x):
        return x
    simple = {name: lp.all_variables[name].clipped(v.limit_denominator()) for name, v in x.items()}
    if meets_rows(lp, simple) and all(abs(simple[k] - v) * 10**9 <= abs(v) for k, v in x.items()):
        return simple
    largest = max(map(abs, x.values()))
    for digits in (14, 11, 8, 5, 2):
        bounds: dict[str, Limits] = {}
        for name, own in lp.all_variables.items():
            reach = ZERO if own.integer else (abs(x[name]) + largest / 1000) / 10**digits
            bounds[name] = own.clipped(x[name] - reach), own.clipped(x[name] + reach)
        if (found := _best_within(lp, bounds)) is not None:
            return dict(found.solution)
    return x
