"""Weak duality written out: from the dual's objective to the cost of one feasible solution."""

from collections.abc import Sequence
from dataclasses import dataclass

from certify.views.problems.constraints import ChainLine, PricedDual
from certify.views.symbols import number, safe_number
from lp_models.results import OptimumResult


@dataclass(frozen=True)
class Duality:
    introduction: str
    lines: Sequence[ChainLine]
    conclusion: str


def weak_duality(dual: PricedDual, optimum: OptimumResult, expected: bool) -> Duality | None:
    """None if no offline solution is known. ``expected`` says that the run drew by chance."""
    if (best := optimum.best) is None:
        return None
    whose = "the run's expected dual" if expected else "the run's dual"
    if not dual.check:
        whose = (
            f"the LP's optimal dual, as the run gave {'no expected one' if expected else 'none'}"
        )
    which = "an optimal offline solution" if optimum.optimal else "the best offline solution found"
    which, lines = ", ".join(filter(None, [which, dual.solution_text(best)])), dual.chain(best)
    introduction = f"Take {whose}, and any feasible solution: here {which}."
    return Duality(introduction, lines, _conclusion(dual, lines))


def _conclusion(dual: PricedDual, lines: Sequence[ChainLine]) -> str:
    value = number(dual.objective)
    if any(line.broken for line in lines):
        return f"The step marked ? rests on a violated constraint, so {value} bounds nothing."
    if dual.check and dual.check.violations:
        if dual.check.violations[0].arrival is not None:
            return "Each step holds here, but the dual was infeasible after an earlier arrival."
        return (
            "Each step holds for this solution, but the argument must hold for every solution, "
            f"and a constraint fails elsewhere. So {value} is not a proved bound."
        )
    if dual.check and not dual.check.holds:
        return f"Not every constraint could be checked, so {value} is not a proved bound."
    value = safe_number(dual.objective, up=dual.instance.sign < 0)
    claim = "costs less" if dual.instance.sign > 0 else "is worth more"
    tolerance = float(dual.tolerance) if dual.check else 0
    within = f", within a tolerance of {tolerance:g}" if tolerance else ""
    return f"The same steps hold for every feasible solution, so none {claim} than {value}{within}."
