"""Weak duality written out: from the dual's objective to the cost of one feasible solution."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from certify.views.walkthrough.constraints import Constraint, PricedDual
from certify.views.walkthrough.symbols import number, rounded, set_text
from instances.basics.numbers import ZERO
from instances.problems.allocation import Allocation
from instances.problems.allocation_duals import AllocationDuals
from instances.problems.row_duals import PackingDuals
from lp_models.optimum.candidate import Candidate
from lp_models.results import OptimumResult

_MOST_CONSTRAINTS = 8


@dataclass(frozen=True)
class Line:
    """One line of the chain: how it follows from the last, and the constraints that it adds up."""

    relation: str
    formula: str
    value: Fraction
    reason: str
    constraints: Sequence[Constraint] = ()
    more: int = 0
    """How many constraints are left out. Violated ones are the last to go."""
    broken: bool = False


@dataclass(frozen=True)
class Duality:
    introduction: str
    lines: Sequence[Line]
    conclusion: str


def weak_duality(dual: PricedDual, optimum: OptimumResult) -> Duality | None:
    """None if no offline solution is known."""
    instance, best = dual.instance, optimum.best
    if best is None:
        return None
    whose = "the run's dual" if dual.check else "the LP's optimal dual, as the run gave none"
    which = "an optimal offline solution" if optimum.optimal else "the best offline solution found"
    if isinstance(instance, Allocation):
        lines = _allocation(dual, best)
    else:
        names = [instance.resources[item] for item in best.configurations[0]]
        which, lines = f"{which}, S = {set_text(names)}", _selection(dual, names, best)
    introduction = f"Take {whose}, and any feasible solution: here {which}."
    return Duality(introduction, lines, _conclusion(dual, lines))


def _line(
    dual: PricedDual, formula: str, value: Fraction, reason: str, used: Sequence[Constraint]
) -> Line:
    broken = any(own.status == "violated" for own in used)
    shown = list(used)
    if len(shown) > _MOST_CONSTRAINTS:
        shown.sort(key=lambda own: (own.status != "violated", len(own.left) < 2, len(own.left)))
        del shown[_MOST_CONSTRAINTS // 2 :]
    relation = "?" if broken else "≤" if dual.instance.sign > 0 else "≥"
    return Line(relation, formula, value, reason, shown, len(used) - len(shown), broken)


def _allocation(dual: PricedDual, best: Candidate) -> list[Line]:
    assert isinstance(dual.duals, AllocationDuals)
    served = [dual.strategy(index, choice) for index, choice in enumerate(best.solution)]
    used = [dual.configuration(index, items) for index, items in enumerate(best.configurations)]
    middle = sum((own.lhs for own in used), ZERO)
    first = "each request's α is at most the β of the strategy that this solution gives it"
    second = "each resource's γ and β come to at most its cost in this solution"
    return [
        Line("", "Σ α + Σ γ", dual.duals.value, "the dual objective"),
        _line(dual, "Σ β + Σ γ", middle, first, served),
        _line(dual, "Σ f", best.value, second, used),
    ]


def _selection(dual: PricedDual, names: Sequence[str], best: Candidate) -> list[Line]:
    assert not isinstance(dual.duals, AllocationDuals)
    resources = [dual.resource(name) for name in names]
    whole = dual.configuration(0, best.configurations[0])
    loads = sum((own.lhs for own in resources), dual.duals.gamma)
    boxed = isinstance(dual.duals, PackingDuals) and any(dual.duals.box.values())
    box = " + Σ box" if boxed else ""
    rows = (
        "S covers every row, so its b in a row add to at least 1"
        if dual.instance.sign > 0
        else "S fits every row, so its b in a row add to at most 1"
    )
    negative = list(dual.negative_multipliers())
    return [
        Line("", f"Σ α{box} + γ", dual.duals.value, "the dual objective"),
        _line(dual, f"Σ b·α{box} over S + γ", loads, rows + ", and α ≥ 0", negative),
        _line(dual, "Σ β over S + γ", whole.lhs, "the constraint of each resource in S", resources),
        _line(dual, "f(S)", best.value, "the constraint of the configuration S", [whole]),
    ]


def _conclusion(dual: PricedDual, lines: Sequence[Line]) -> str:
    value = number(dual.duals.value)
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
    value = rounded(dual.duals.value, up=dual.instance.sign < 0)
    claim = "costs less" if dual.instance.sign > 0 else "is worth more"
    within = f", within a tolerance of {float(dual.tolerance):g}" if dual.tolerance else ""
    return (
        f"The same steps hold for every feasible solution, so none {claim} than {value}"
        f"{within if dual.check else ''}."
    )
