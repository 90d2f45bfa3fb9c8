"""Solutions and dual variables as JSON values, for reports and certificates alike."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from instances.basics.numbers import to_json
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance, Solution
from instances.problems.duals import AllocationDuals, CoveringDuals, Duals

Write: TypeAlias = Callable[[Fraction], Any]
"""How a number is written: as a float in a report, as "p/q" in a certificate."""


def encode_solution(instance: Instance, solution: Solution, write: Write) -> Any:
    """{resource: x}, or each request's strategy: its number, its loads, or null if it has none."""
    if isinstance(solution, Mapping):
        return {name: write(x) for name, x in solution.items()}
    assert isinstance(instance, Allocation)
    encoded: list[Any] = []
    for request, choice in zip(instance.requests, solution, strict=False):
        shown = request.strategies.shown(choice) if request.strategies.allows(choice) else None
        encoded.append(
            {e: to_json(w) for e, w in shown.items()} if isinstance(shown, dict) else shown
        )
    return encoded


def encode_duals(duals: Duals, write: Write) -> dict[str, Any]:
    def named(values: Mapping[str, Fraction]) -> dict[str, Any]:
        return {name: write(value) for name, value in values.items()}

    if isinstance(duals, AllocationDuals):
        beta = [
            {"request": request, "resource": resource, "load": to_json(load), "value": write(value)}
            for (request, resource, load), value in duals.beta.items()
        ]
        return {"alpha": named(duals.alpha), "beta": beta, "gamma": named(duals.gamma)}
    shared = {"beta": named(duals.beta), "gamma": write(duals.gamma)}
    if isinstance(duals, CoveringDuals):
        alpha = [
            {"row": row, "given": sorted(given), "value": write(value)}
            for (row, given), value in duals.alpha.items()
        ]
        return {"alpha": alpha, **shared}
    return {"alpha": named(duals.alpha), "box": named(duals.box), **shared}
