"""Rows, uses and configurations of an instance file."""

from fractions import Fraction
from itertools import product

from tests.brute_force.costs import number, subsets, tabulate


def rows_of(data):
    """{row name: {resource: positive coefficient}}, divided by the right-hand side."""
    return {
        row["name"]: {
            e: number(a) / number(row.get("rhs", 1))
            for e, a in row["coefficients"].items()
            if number(a)
        }
        for row in data["rows"]
    }


def table_of(data):
    return tabulate(data["objective"], data["resources"])


def cover_row(row, given):
    """The knapsack-cover coefficients b, or None when the given resources cover the row."""
    residual = Fraction(1) - sum(a for e, a in row.items() if e in given)
    if residual <= 0:
        return None
    return {e: min(a, residual) / residual for e, a in row.items() if e not in given}


def cover_rows(data):
    found = (cover_row(row, given) for row in rows_of(data).values() for given in subsets(row))
    return [b for b in found if b is not None]


def strategies_of(data):
    """{request name: [{resource: load}]}."""
    return {
        request["name"]: [{e: number(w) for e, w in s.items()} for s in request["strategies"]]
        for request in data["requests"]
    }


def configurations(data, resource):
    """Every {request: load} that takes at most one use of each request."""
    options = [
        [None, *{(name, s[resource]) for s in strategies if resource in s}]
        for name, strategies in strategies_of(data).items()
    ]
    return [dict(use for use in pick if use) for pick in product(*options)]
