"""Solve a large LP through its symmetry, and check the answer against the whole of it.

Colour refinement groups the variables, and the rows, that nothing tells apart. Some optimum is
constant on each group (Grohe, Kersting, Mladenov and Selman, "Dimension Reduction via Colour
Refinement", ESA 2014). The groups come from hashes, so they only propose.
"""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from instances.basics import clock
from lp_models.solving.highs import SolverError
from lp_models.solving.linear_program import Exact
from lp_models.solving.simplex import BoundedLP, Infeasible, Limits, Optimal, Unbounded


def solve_checked(lp: BoundedLP) -> Optimal | Infeasible:
    """For an LP that is not unbounded. The answer has passed ``is_proved``."""
    for solve in (_solve_folded, BoundedLP.solve):
        if not isinstance(answer := solve(lp), Unbounded) and is_proved(lp, answer):
            return answer
    raise SolverError("the answer failed its exact check")


def is_proved(lp: BoundedLP, answer: Optimal | Infeasible) -> bool:
    """Whether x is feasible and y shows that nothing is cheaper; or y, that nothing is feasible."""
    if isinstance(answer, Infeasible):
        bound = _dual_bound(lp, [0] * len(lp.costs), answer.y)
        return bound is not None and bound > 0
    unit = math.lcm(*{value.denominator for value in answer.x})
    x = [value.numerator * (unit // value.denominator) for value in answer.x]
    loads = (sum([a * x[j] for j, a in row.items()]) for row in lp.rows)
    for load, (least, most) in clock.ticking(
        zip(chain(x, loads), chain(lp.bounds, lp.sides), strict=True)
    ):
        if (least is not None and load < least * unit) or (most is not None and load > most * unit):
            return False
    value = Fraction(sum(cost * own for cost, own in zip(lp.costs, x, strict=True))) / unit
    return value == answer.value == _dual_bound(lp, lp.costs, answer.y)


def _dual_bound(lp: BoundedLP, costs: Sequence[Exact], y: Mapping[int, Fraction]) -> Exact | None:
    """Weak duality: costs·x = y·(rows·x) + reduced·x, and each term has a least value."""
    unit = math.lcm(*{value.denominator for value in y.values()})
    reduced = [cost * unit for cost in costs]
    terms: list[tuple[Exact, Limits]] = []
    for i, value in clock.ticking(y.items()):
        whole = value.numerator * (unit // value.denominator)
        terms.append((whole, lp.sides[i]))
        for j, a in lp.rows[i].items():
            reduced[j] -= a * whole
    bound: Exact = 0
    for factor, limits in chain(terms, zip(reduced, lp.bounds, strict=True)):
        if factor:
            if (end := limits[factor < 0]) is None:
                return None
            bound += factor * end
    return Fraction(bound) / unit


def _solve_folded(lp: BoundedLP) -> Optimal | Infeasible | Unbounded:
    of_row, of_column = _groups(lp)
    first_rows, row_counts = np.unique(of_row, return_index=True, return_counts=True)[1:]
    firsts, counts = np.unique(of_column, return_index=True, return_counts=True)[1:]
    rows: list[dict[int, Exact]] = []
    for i in clock.ticking(first_rows.tolist()):
        row: dict[int, Exact] = {}
        for j, a in lp.rows[i].items():
            row[of_column[j]] = row.get(of_column[j], 0) + a
        rows.append({group: a for group, a in row.items() if a})
    costs = [lp.costs[j] * count for j, count in zip(firsts, counts.tolist(), strict=True)]
    bounds, sides = [lp.bounds[j] for j in firsts], [lp.sides[i] for i in first_rows]
    clock.progress(f"solving an LP of {len(rows):,} rows and {len(costs):,} variables")
    if isinstance(answer := BoundedLP(costs, bounds, rows, sides).solve(), Unbounded):
        return answer
    shares = {group: value / int(row_counts[group]) for group, value in answer.y.items()}
    y = {i: shares[group] for i, group in enumerate(of_row) if group in shares}
    if isinstance(answer, Infeasible):
        return Infeasible(y)
    return Optimal(answer.value, [answer.x[group] for group in of_column], y)


def _groups(lp: BoundedLP) -> tuple[list[int], list[int]]:
    """The group of each row, and of each variable, numbered in the order of their first members."""
    at_row = np.repeat(np.arange(len(lp.rows)), [len(row) for row in lp.rows])
    at_column = np.fromiter(chain.from_iterable(lp.rows), np.intp)
    entries = _colours(chain.from_iterable(row.values() for row in lp.rows))
    rows, columns = _colours(lp.sides), _colours(zip(lp.costs, lp.bounds, strict=True))
    before = -1
    while before < (count := len(np.unique(rows)) + len(np.unique(columns))):
        clock.tick()
        before, rows, columns = count, _mixed(rows), _mixed(columns)
        np.add.at(rows, at_row, _mixed(columns[at_column] ^ entries))
        np.add.at(columns, at_column, _mixed(rows[at_row] ^ entries))
    return _numbered(rows.tolist()), _numbered(columns.tolist())


def _numbered(items: Iterable[Hashable]) -> list[int]:
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(item, len(numbers)) for item in items]


def _colours(items: Iterable[Hashable]) -> Any:
    return _mixed(np.array(_numbered(items), np.uint64))


def _mixed(words: Any) -> Any:
    """The output function of SplitMix64, which is meant to wrap."""
    words = words + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        words = (words ^ (words >> np.uint64(shift))) * np.uint64(factor)
    return words ^ (words >> np.uint64(31))
