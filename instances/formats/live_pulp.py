"""A live ``pulp.LpProblem``, of PuLP 3 or 4. It is read by its attributes: PuLP is not imported."""

import math
from fractions import Fraction
from typing import Any

from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import distinct_names
from instances.basics.numbers import number
from instances.formats.classification import instance_of
from instances.formats.linear_model import Draft, DraftColumn, DraftRow, Limit, LinearModel
from instances.formats.source import Options
from instances.problems.any_problem import Instance

_MAXIMISE = -1


def read(problem: Any, options: Options) -> Instance:
    return instance_of(parse(problem), options)


def parse(problem: Any) -> LinearModel:
    """Variables arrive in order of first use, since the two versions list them differently."""
    if problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2:
        raise InputError("a model with special ordered sets is not linear")
    distinct_names([variable.name for variable in problem.variables()], "variables")
    draft = Draft(maximise=problem.sense == _MAXIMISE)
    if problem.objective is not None:
        with located("the objective"):
            draft.objective = _terms(problem.objective, draft)
            draft.constant = number(problem.objective.constant)
    for position, constraint in enumerate(clock.ticking(problem.constraints()), 1):
        name = constraint.name or f"_C{position}"
        row = DraftRow(name, (f"row {quote(name)}",))
        with located(*row.place):
            row.coefficients = _terms(constraint, draft)
            moved = constraint.constant
            row.relate(constraint.sense, -moved if abs(moved) == math.inf else -number(moved))
        draft.rows.append(row)
    return draft.finish()


def _terms(expression: Any, draft: Draft) -> dict[str, Fraction]:
    terms = {}
    for variable, coefficient in expression.items():
        with located(f"column {quote(variable.name)}"):
            terms[variable.name] = number(coefficient)
            if variable.name not in draft.columns:
                ends = _bound(variable.lowBound, -math.inf), _bound(variable.upBound, math.inf)
                draft.columns[variable.name] = DraftColumn(*ends, variable.cat != "Continuous")
    return terms


def _bound(value: Any, absent: float) -> Limit:
    return absent if value is None or value == absent else number(value)
