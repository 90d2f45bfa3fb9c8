"""From the outcome of a run to its certificate, as JSON or for VIPR."""

import math
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from certify.running.judgement import Judgement
from certify.running.outcome import Outcome
from certify.running.problems import GAMES
from instances.basics import clock, numbers
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ratio_text, rational
from instances.formats.writing import to_json
from instances.problems.any_problem import Instance, Solution
from instances.problems.integer_program import Branch
from instances.problems.pricing import Proof
from lp_models.export.vipr import vipr_lines
from lp_models.problems import programs_of

_SECONDS_FOR_BRANCHES = 10


def certificate_of(outcome: Outcome) -> dict[str, Any]:
    """The strongest feasible dual that was found, whatever the verdict, and the solution."""
    source, proof = _strongest(outcome)
    optimum = _optimum(outcome, proof)
    with clock.unlimited():
        return {
            "format": 1,
            "source": source,
            "bound": ratio_text(proof.bound),
            "instance": to_json(outcome.judgement.instance),
            "solution": _solution(outcome.judgement),
            "duals": _with_exact_loads(proof.duals_json(ratio_text)),
        } | ({"optimum": optimum} if optimum else {})


def _optimum(outcome: Outcome, proof: Proof) -> dict[str, Any] | None:
    """A proved optimum with its branches, unless the duals reach it. Missing ones are found now."""
    instance, optimum = outcome.judgement.instance, outcome.optimum
    if not optimum.optimal or optimum.best is None or instance.error:
        return None
    branches = optimum.branches
    reached = proof.bound == optimum.best.value
    if branches is None and not reached:
        with clock.limit(_SECONDS_FOR_BRANCHES):
            proved = programs_of(instance).prove_optimum(optimum.best, for_certificate=True)
        branches = proved.branches
    with clock.unlimited():
        solution = _encoded(instance, optimum.best.solution)
    stated = {"value": ratio_text(optimum.best.value), "solution": solution}
    if reached or branches is None:
        return stated if reached else None
    return stated | {"branches": [_branch(branch) for branch in branches]}


def _branch(branch: Branch) -> dict[str, Any]:
    steps = []
    for weight, rows in branch.steps:
        common = math.gcd(weight, *rows.values()) or 1
        short = {str(row): str(Decimal(y // common)) for row, y in rows.items() if y}
        steps.append({"weight": str(Decimal(weight // common)), "rows": short})
    split = branch.split and [branch.split[0], numbers.to_json(Fraction(branch.split[1]))]
    return {"steps": steps} | ({"split": split} if split else {})


def vipr_of(outcome: Outcome) -> Iterator[str]:
    """The lines of a VIPR file that proves the same bound."""
    return vipr_lines(_strongest(outcome)[1])


def _strongest(outcome: Outcome) -> tuple[str, Proof]:
    """A run that drew by chance keeps its expected dual, which no single draw would show."""
    if (proof := outcome.strongest) is None:
        raise UnfinishedError("there is no certificate: neither the run nor the LP gave a bound")
    own = None if outcome.borrowed else outcome.proof
    if own and (outcome.judgement.random or proof is own):
        return "run", own
    return "lp", proof


def _solution(run: Judgement) -> Any:
    instance, solution = run.instance, run.solution
    if solution is None:
        raise UnfinishedError("there is no certificate: the algorithm did not finish")
    if not run.violations:  # what passed within the run's tolerance has to pass with none
        solution = GAMES[instance.problem].made_feasible(instance, solution)
    return _encoded(instance, solution)


def _encoded(instance: Instance, solution: Solution) -> Any:
    encoded = instance.solution_to_json(solution, ratio_text)
    if not isinstance(encoded, list):
        return encoded
    return [
        {name: _exact(load) for name, load in own.items()} if isinstance(own, dict) else own
        for own in encoded
    ]


def _with_exact_loads(duals: dict[str, Any]) -> dict[str, Any]:
    for entry in duals["beta"] if isinstance(duals.get("beta"), list) else ():
        entry["load"] = _exact(entry["load"])
    return duals


def _exact(load: object) -> str:
    return ratio_text(rational(load))
