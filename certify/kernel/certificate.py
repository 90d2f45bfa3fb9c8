"""Check a certificate from its instance alone: exactly, with no solver and no algorithm."""

import math
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any, Literal

from pydantic import create_model

from certify.kernel.checker import Checker, checker_of
from certify.kernel.dual import check_dual
from certify.kernel.shapes import Value, Whole, file_label, read_object
from certify.kernel.violation import Violation
from instances import basics
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError, located
from instances.basics.numbers import ZERO, positive, rational, show
from instances.formats.json_reader import from_json
from instances.formats.models import Model, validate
from instances.problems.any_problem import Instance, Solution


@dataclass(frozen=True)
class Findings:
    """What checking a certificate established. What was not recomputed or proved is None."""

    problem: str
    verdict: str
    """Certified, refuted or undecided, in lower case."""
    failed: list[str]
    """Which of "primal", "dual", "bound" and "optimum" fail."""
    reasons: list[str]
    bound: Fraction | None
    """The stated bound, if the duals prove it."""
    value: Fraction | None
    """The solution's value, if it is feasible."""
    value_is_exact: bool
    """False for a value in floating point, or of irrational costs."""
    optimum: Fraction | None = None
    """The offline optimum, if the certificate proves it."""
    sign: int = field(default=1, repr=False)
    """1 when the instance minimises, and −1 when it maximises."""


class _Step(Model):
    weight: Whole
    rows: dict[Whole, Whole]


class _Branch(Model):
    steps: list[_Step] = []  # noqa: RUF012 - pydantic copies it
    split: tuple[Whole, Whole] | None = None


class _Optimum(Model):
    value: Value
    solution: Any
    branches: list[_Branch] | None = None


class _Certificate(Model):
    format: Any
    source: Literal["run", "lp"] = "run"
    bound: Value
    instance: Any
    solution: Any
    duals: Any
    optimum: _Optimum | None = None


@cache
def _model(solution: Any, duals: Any) -> type[_Certificate]:
    optimum = create_model("optimum", __base__=_Optimum, solution=(solution, ...))
    parts = {"solution": (solution, ...), "duals": (duals, ...), "optimum": (optimum | None, None)}
    return create_model("certificate", __base__=_Certificate, **parts)  # type: ignore[call-overload, no-any-return]


def check_certificate(
    certificate: str | os.PathLike[str] | Mapping[str, Any], time_limit: float | None
) -> Findings:
    """One that is not well formed raises InputError. One whose contents are wrong is refuted."""
    seconds = math.inf if time_limit is None else float(positive(time_limit, "time limit"))
    with located(
        "the certificate" if isinstance(certificate, Mapping) else file_label(certificate)
    ):
        checker, stated = _read(read_object(certificate))
    with clock.limit(seconds):
        return _check(checker, stated)


def _read(data: Mapping[str, Any]) -> tuple[Checker[Instance], _Certificate]:
    if "instance" not in data:
        hint = "certify run FILE --certificate OUT writes one"
        raise InputError(f'this is not a certificate, since it has no key "instance"; {hint}')
    with located("instance"):
        checker = checker_of(from_json(data["instance"]))
    return checker, validate(_model(checker.solution_shape, checker.duals_shape), data)


def _check(checker: Checker[Instance], stated: _Certificate) -> Findings:
    instance, bound = checker.instance, rational(stated.bound)
    faults: dict[str, str] = {}
    solution = proved = optimum = unfinished = None
    try:
        solution = _feasible_solution(checker, stated.solution)
    except InputError as error:
        faults["primal"] = f"The solution fails: {error}."
    except UnfinishedError as error:
        unfinished = str(error)
    clock.progress("checking the dual")
    try:
        objective, unchecked = _dual_objective(instance, stated.duals)
    except InputError as error:
        faults["dual"] = f"The dual fails: {error}."
    else:
        proved, unfinished = None if unchecked else objective, unfinished or unchecked
        if instance.sign * (bound - objective) > 0:
            total, missed = basics.terminal.show_apart(objective, bound)
            faults["bound"] = (
                f"The duals add up to {total}, which misses the stated bound "
                f"{missed} by {show(abs(bound - objective), 3)}."
            )
    try:
        optimum = _optimum(checker, stated.optimum, proved) if stated.optimum else None
    except InputError as error:
        faults["optimum"] = f"The optimum is not proved: {error}."
    except UnfinishedError as error:
        unfinished = unfinished or str(error)
    value, exact = (None, False) if solution is None else _value(checker, solution)
    undecided = [f"The check could not finish: {unfinished}."] if unfinished else []
    return Findings(
        problem=instance.problem,
        verdict="refuted" if faults else "undecided" if unfinished else "certified",
        failed=list(faults),
        reasons=[*faults.values(), *undecided],
        bound=None if proved is None or "bound" in faults else bound,
        value=value,
        value_is_exact=exact,
        optimum=optimum,
        sign=instance.sign,
    )


def _optimum(
    checker: Checker[Instance], stated: _Optimum, dual_bound: Fraction | None
) -> Fraction | None:
    """The stated value, if a solution has it, and the branches or the duals allow no better."""
    clock.progress("checking the optimum")
    if checker.instance.error:
        raise InputError("a cost is irrational, so no value is exact")
    with located("its solution"):
        solution = _feasible_solution(checker, stated.solution)
        if not checker.is_integral(solution):
            raise InputError("it is not integral")
    value, claimed = _value(checker, solution)[0], rational(stated.value)
    if value is None:
        raise UnfinishedError("the time limit was reached")
    if value != claimed:
        raise InputError(
            "its solution has the value {}, not {}".format(
                *basics.terminal.show_apart(value, claimed)
            )
        )
    if stated.branches is None:
        if dual_bound not in (None, value):
            raise InputError("it has no branches, and the duals do not reach it")
        return dual_bound
    # Most certificates have no branches, and then rest on none of this.
    from certify.kernel.optimum import flaw_in_branches
    from instances.problems.formulation import formulate
    from instances.problems.integer_program import Branch, Multipliers

    branches = [
        Branch([Multipliers(step.weight, step.rows) for step in branch.steps], branch.split)
        for branch in stated.branches
    ]
    if flaw := flaw_in_branches(formulate(checker.instance).program, value, branches):
        raise InputError(flaw)
    return value


def _feasible_solution(checker: Checker[Instance], encoded: Any) -> Solution:
    solution = checker.read_solution(encoded)
    _require_none(checker.primal_violations(solution))
    return solution


def _dual_objective(instance: Instance, shape: Any) -> tuple[Fraction, str | None]:
    """The objective of duals that fail no constraint, and why some were not checked, if so."""
    duals = checker_of(instance).read_duals(shape).against(instance)
    check = check_dual(instance, duals, ZERO)
    _require_none(check.violations)
    return duals.value, check.unfinished


def _require_none(violations: list[Violation]) -> None:
    for worst in violations[:1]:
        if worst.family == "request":
            raise InputError(worst.where)
        sides = (" > " if worst.relation == "<=" else " < ").join(
            basics.terminal.show_apart(worst.lhs, worst.rhs)
        )
        raise InputError(f"{sides}, by {show(worst.excess, 3)}", worst.where)


def _value(checker: Checker[Instance], solution: Solution) -> tuple[Fraction | None, bool]:
    with suppress(UnfinishedError):
        return checker.value(solution)
    return None, False
