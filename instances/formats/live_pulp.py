"""A live ``pulp.LpProblem``, of PuLP 3 or 4. It is read by its attributes: PuLP is not imported."""

import math
from fractions import Fraction
from typing import Any

from instances.errors import InputError, located, quote
from instances.formats.program import Bound, Column, Constraint, Program, to_instance
from instances.formats.source import Options
from instances.frozen import distinct_names
from instances.numbers import number
from instances.problems import Instance

_MAXIMISE = -1


def read(problem: Any, options: Options) -> Instance:
    """Variables arrive in order of first use, since the two versions list them differently."""
    if problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2:
        raise InputError("a model with special ordered sets is not 0/1 covering or packing")
    distinct_names([variable.name for variable in problem.variables()], "variables")
    program = Program(maximise=problem.sense == _MAXIMISE)
    if problem.objective is not None:
        with located("the objective"):
            program.objective = _terms(problem.objective, program)
            program.constant = number(problem.objective.constant)
    for position, constraint in enumerate(problem.constraints(), 1):
        name = constraint.name or f"_C{position}"
        row = Constraint(name, (f"row {quote(name)}",))
        with located(*row.place):
            row.coefficients = _terms(constraint, program)
            row.relate(constraint.sense, -number(constraint.constant))
        program.rows.append(row)
    return to_instance(program, options.cost)


def _terms(expression: Any, program: Program) -> dict[str, Fraction]:
    terms = {}
    for variable, coefficient in expression.items():
        with located(f"column {quote(variable.name)}"):
            terms[variable.name] = number(coefficient)
            if variable.name not in program.columns:
                ends = _bound(variable.lowBound, -math.inf), _bound(variable.upBound, math.inf)
                program.columns[variable.name] = Column(*ends, variable.cat != "Continuous")
    return terms


def _bound(value: Any, absent: float) -> Bound:
    return absent if value is None or value == absent else number(value)
