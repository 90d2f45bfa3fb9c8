"""Each problem that ``hardness`` takes, written as an online LP."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import combinations
from typing import Any

from instances.basics.errors import InputError
from instances.basics.numbers import total
from instances.problems.any_problem import Instance
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable
from instances.problems.online_lp import OnlineLP
from instances.problems.row_problems import Covering, Packing, RowProblem

_MOST_TRIED = 12
"""An objective that does not say that it is linear is tried on every set of so many resources."""


def as_online_lp(instance: Instance) -> OnlineLP:
    if instance.problem not in _WRITERS:
        raise InputError(
            f"hardness takes online LPs, covering and packing, and this is {instance.problem}; "
            "for greedy's ratio, see certify worst-case"
        )
    return _WRITERS[instance.problem](instance)


def _covering(instance: Covering) -> OnlineLP:
    variables = [LPVariable(e, cost, upper=1) for e, cost in _values(instance).items()]
    arrivals = (
        LPArrival(row.name, rows=[LPRow(row.name, row.coefficients, relation=">=", rhs=row.rhs)])
        for row in instance.rows
    )
    return OnlineLP("min", variables, (), arrivals)


def _packing(instance: Packing) -> OnlineLP:
    arrivals = (
        LPArrival(e, [LPVariable(e, value, upper=1, column=instance.columns[e])])
        for e, value in _values(instance).items()
    )
    rows = [LPRow(row.name, relation="<=", rhs=1) for row in instance.rows]
    return OnlineLP("max", (), rows, arrivals)


def _values(instance: RowProblem) -> dict[str, Fraction]:
    f, names = instance.objective, instance.resources
    values = {e: f.value(frozenset([e])) for e in names}
    sets = (own for size in range(2, len(names) + 1) for own in combinations(names, size))
    linear = f.degree == 1 or (
        len(names) <= _MOST_TRIED
        and all(f.value(frozenset(own)) == total(values[e] for e in own) for own in sets)
    )
    if f.error or not linear:
        raise InputError("hardness needs a linear objective, with rational values", "objective")
    return values


_WRITERS: Mapping[str, Callable[[Any], OnlineLP]] = {
    "online_lp": lambda instance: instance,
    "covering": _covering,
    "packing": _packing,
}
