"""Check a certificate from its instance alone: exactly, with no solver and no algorithm."""

import math
import os
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cache
from typing import Any, Literal

from pydantic import create_model

from certify.kernel.decoding import decode_solution, file_label, read_object
from certify.kernel.dual import check_dual
from certify.kernel.optimum import flaw_in_branches
from certify.kernel.primal import primal_violations
from certify.kernel.shapes import SHAPES, BranchShape, DualsShape, Value
from certify.kernel.violation import Violation
from certify.views.verification import Verification
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError, located
from instances.basics.numbers import ZERO, positive, rational, show, show_apart
from instances.formats.json_reader import from_json
from instances.formats.models import Model, validate
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance, Solution
from instances.problems.formulation import formulate

__all__ = ["Verification", "verify"]


class _Optimum(Model):
    value: Value
    solution: Any
    branches: list[BranchShape] | None = None


class _Certificate(Model):
    format: Any
    source: Literal["run", "lp"] = "run"
    bound: Value
    instance: Any
    solution: Any
    duals: Any
    optimum: _Optimum | None = None


@cache
def _model(problem: str) -> type[_Certificate]:
    solution, duals = SHAPES[problem]
    optimum = create_model("optimum", __base__=_Optimum, solution=(solution, ...))
    parts = {"solution": (solution, ...), "duals": (duals, ...), "optimum": (optimum | None, None)}
    return create_model(problem, __base__=_Certificate, **parts)  # type: ignore[call-overload, no-any-return]


def verify(
    certificate: str | os.PathLike[str] | Mapping[str, Any], *, time_limit: float | None = None
) -> Verification:
    """Whether the solution is feasible, and the duals are feasible and prove the stated bound;
    and whether the optimum, if one is stated, is proved.

    ``certificate`` is a path, or what ``Report.certificate()`` gives. Only one that is not well
    formed raises InputError: one whose contents are wrong is refuted.
    """
    seconds = math.inf if time_limit is None else float(positive(time_limit, "time limit"))
    with located(
        "the certificate" if isinstance(certificate, Mapping) else file_label(certificate)
    ):
        instance, stated = _read(read_object(certificate))
    with clock.limit(seconds):
        return _check(instance, stated)


def _read(data: Mapping[str, Any]) -> tuple[Instance, _Certificate]:
    if "instance" not in data:
        hint = "certify run FILE --certificate OUT writes one"
        raise InputError(f'this is not a certificate, since it has no key "instance"; {hint}')
    with located("instance"):
        instance = from_json(data["instance"])
    return instance, validate(_model(instance.problem), data)


def _check(instance: Instance, stated: _Certificate) -> Verification:
    bound = rational(stated.bound)
    faults: dict[str, str] = {}
    solution = proved = optimum = unfinished = None
    try:
        solution = _feasible_solution(instance, stated.solution)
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
            total, missed = show_apart(objective, bound)
            faults["bound"] = (
                f"The duals add up to {total}, which misses the stated bound "
                f"{missed} by {show(abs(bound - objective), 3)}."
            )
    try:
        optimum = _optimum(instance, stated.optimum, proved) if stated.optimum else None
    except InputError as error:
        faults["optimum"] = f"The optimum is not proved: {error}."
    except UnfinishedError as error:
        unfinished = unfinished or str(error)
    value, exact = (None, False) if solution is None else _value(instance, solution)
    undecided = [f"The check could not finish: {unfinished}."] if unfinished else []
    return Verification(
        problem=instance.problem,
        verdict="refuted" if faults else "undecided" if unfinished else "certified",
        failed=list(faults),
        reasons=[*faults.values(), *undecided],
        bound=None if proved is None or "bound" in faults else bound,
        value=value,
        value_is_exact=exact,
        optimum=optimum,
    )


def _optimum(instance: Instance, stated: _Optimum, dual_bound: Fraction | None) -> Fraction | None:
    """The stated value, if a solution has it, and the branches or the duals allow no better."""
    clock.progress("checking the optimum")
    if instance.error:
        raise InputError("a cost is irrational, so no value is exact")
    with located("its solution"):
        solution = _feasible_solution(instance, stated.solution)
        if isinstance(solution, Mapping) and any(x not in (0, 1) for x in solution.values()):
            raise InputError("it is not 0/1")
    value, claimed = _value(instance, solution)[0], rational(stated.value)
    if value is None:
        raise UnfinishedError("the time limit was reached")
    if value != claimed:
        raise InputError(
            "its solution has the value {}, not {}".format(*show_apart(value, claimed))
        )
    if stated.branches is None:
        if dual_bound not in (None, value):
            raise InputError("it has no branches, and the duals do not reach it")
        return dual_bound
    branches = [branch.build() for branch in stated.branches]
    if flaw := flaw_in_branches(formulate(instance).program, value, branches):
        raise InputError(flaw)
    return value


def _feasible_solution(instance: Instance, encoded: Any) -> Solution:
    solution = decode_solution(instance, encoded)
    _require_none(primal_violations(instance, solution, ZERO))
    return solution


def _dual_objective(instance: Instance, shape: DualsShape) -> tuple[Fraction, str | None]:
    """The objective of duals that fail no constraint, and why some were not checked, if so."""
    duals = shape.build()
    check = check_dual(instance, duals, ZERO)
    _require_none(check.violations)
    return duals.value, check.unfinished


def _require_none(violations: list[Violation]) -> None:
    for worst in violations[:1]:
        if worst.family == "request":
            raise InputError(worst.where)
        sides = (" > " if worst.relation == "<=" else " < ").join(show_apart(worst.lhs, worst.rhs))
        raise InputError(f"{sides}, by {show(worst.excess, 3)}", worst.where)


def _value(instance: Instance, solution: Solution) -> tuple[Fraction | None, bool]:
    """The value of a feasible solution, and whether it is exact. The verdict never rests on it."""
    with suppress(UnfinishedError):
        if isinstance(instance, Allocation):
            assert not isinstance(solution, Mapping)
            return instance.cost(solution), not instance.error
        assert isinstance(solution, Mapping)
        function, x = instance.objective, {name: v for name, v in solution.items() if v}
        linear = function.structure is not None and not function.structure.curves
        if linear or all(v == 1 for v in x.values()):
            return function.exact_expectation(x), not instance.error
        return rational(function.expectation({name: float(v) for name, v in x.items()})), False
    return None, False
