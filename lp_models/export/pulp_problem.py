"""A program as a named PuLP problem, by the calls that PuLP 3 and PuLP 4 share."""

from typing import Any

import pulp

from lp_models.export.names import Names
from lp_models.export.terms import Terms, objective
from lp_models.solving.linear_program import LinearProgram


def to_pulp(program: LinearProgram) -> Any:
    """A ``pulp.LpProblem`` with the names of the .lp and .mps files, and the nearest floats."""
    problem = pulp.LpProblem(program.name, pulp.LpMinimize if program.sign > 0 else pulp.LpMaximize)
    name_of = Names()
    variables = [
        problem.add_variable(name_of(label), None if free else 0)
        for label, _, free in program.variables()
    ]

    def total(terms: Terms) -> Any:
        return pulp.lpSum(float(value) * variables[column] for column, value in terms)

    problem += total(objective(program)), "objective"
    for label, terms, relation, rhs in program.constraints():
        left, right = total(terms), float(rhs)
        row = left == right if relation == "=" else left <= right
        problem += left >= right if relation == ">=" else row, name_of(label)
    return problem
