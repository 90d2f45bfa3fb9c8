"""The pieces that the applications' instance files share."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from instances.basics.numbers import to_json
from instances.problems.row_problems import Row


def compact(problem: str, application: str, **keys: object) -> dict[str, Any]:
    """A whole instance file."""
    return {"format": 1, "problem": problem, "application": application, **keys}


def amounts_json(values: Mapping[str, Fraction]) -> dict[str, int | float | str]:
    return {name: to_json(value) for name, value in values.items()}


def row_json(row: Row) -> dict[str, Any]:
    coefficients = amounts_json(row.coefficients)
    return {"name": row.name, "coefficients": coefficients, "rhs": to_json(row.rhs)}
