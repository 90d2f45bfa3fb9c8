"""Reading a linear program as an online LP, in the order of arrival that the user asks for."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import Any

from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import assign
from instances.basics.notes import notify
from instances.formats.linear_model import LinearModel
from instances.formats.source import Options
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable
from instances.problems.online_lp import OnlineLP


def in_one_arrival(model: LinearModel) -> OnlineLP:
    """The variables come with the arrival, so each may take any value within its bounds."""
    variables, rows = [], []
    for own in clock.ticking(model.variables):
        with located(f"column {quote(own.name)}"):
            if own.lower is not None and own.upper is not None and own.lower > own.upper:
                raise InputError("no value lies within its bounds")
            variables.append(LPVariable(*own))
    for row in clock.ticking(model.rows):
        with located(*row.place):
            rows.append(LPRow(row.name, row.coefficients, relation=row.relation, rhs=row.rhs))
    arrival = LPArrival(None, variables, rows)
    return OnlineLP(model.sense, arrivals=[arrival], constant=model.constant)


def rearranged(instance: Any, options: Options) -> OnlineLP:
    """The instance under ``--arrivals`` and ``--relax``, of which at least one is given."""
    flag = "--arrivals" if options.arrivals else "--relax"
    with located(flag):
        lp = _AS_ONLINE_LP.get(instance.problem, _refuse)(instance)
    if options.relax:
        arrivals = [LPArrival(a.name, _relaxed(a), a.rows, a.data) for a in lp.arrivals]
        lp = OnlineLP(lp.sense, _relaxed(lp), lp.rows, arrivals, lp.constant, lp.data)
    if options.arrivals:
        if any(arrival.data is not None for arrival in lp.arrivals):
            notify("--arrivals makes new arrivals, so the data of the file's own is ignored")
        variables, rows, arrivals = _ORDERS[options.arrivals](lp)
        lp = OnlineLP(lp.sense, variables, rows, arrivals or None, lp.constant, lp.data)
    if instance.description:
        flags = [f"--arrivals {options.arrivals}"] * bool(options.arrivals)
        flags += ["--relax"] * options.relax
        assign(lp, description=f"{instance.description} (before {' '.join(flags)})")
    return lp


def _refuse(instance: Any) -> OnlineLP:
    raise InputError("applies only to a linear model, an online LP, or linear covering or packing")


def _of_rows(instance: Any) -> OnlineLP:
    function = instance.objective
    if function.structure is None or function.structure.curves:
        raise InputError("the objective is not linear, so this is no linear program")
    costs = function.structure.linear
    variables = [LPVariable(e, costs.get(e, 0), 0, 1, True) for e in instance.resources]
    covers = instance.sign > 0
    rows = [
        LPRow(row.name, row.coefficients, relation=">=" if covers else "<=", rhs=row.rhs)
        for row in instance.rows
    ]
    return OnlineLP("min" if covers else "max", arrivals=[LPArrival(None, variables, rows)])


def _relaxed(step: OnlineLP | LPArrival) -> list[LPVariable]:
    return [
        LPVariable(v.name, v.cost, v.lower, v.upper, False, v.column, v.rule)
        for v in step.variables
    ]


def _variables(lp: OnlineLP, with_columns: bool = False) -> Iterator[LPVariable]:
    """Each with the default rule of the place that it will have."""
    for name, own in clock.ticking(lp.all_variables.items()):
        column = lp.columns[name] if with_columns else None
        yield LPVariable(name, own.cost, own.lower, own.upper, own.integer, column)


def _rows(lp: OnlineLP, with_entries: bool = True) -> Iterator[LPRow]:
    for name, row in clock.ticking(lp.all_rows.items()):
        entries = lp.entries[name] if with_entries else None
        yield LPRow(name, entries, relation=row.relation, rhs=row.rhs)


_Parts = tuple[list[LPVariable], list[LPRow], list[LPArrival]]


def _by_rows(lp: OnlineLP) -> _Parts:
    """The two sides of a range arrive together."""
    rows = list(_rows(lp))
    groups = [rows[:1]] if rows else []
    for before, row in pairwise(rows):
        stem = before.name.removesuffix("_lower")
        is_range = (before.name, row.name) == (f"{stem}_lower", f"{stem}_upper")
        if is_range and before.coefficients == row.coefficients:
            groups[-1].append(row)
        else:
            groups.append([row])
    return list(_variables(lp)), [], [LPArrival(own[0].name, (), own) for own in groups]


def _by_columns(lp: OnlineLP) -> _Parts:
    arrivals = [LPArrival(own.name, [own]) for own in _variables(lp, with_columns=True)]
    return [], list(_rows(lp, with_entries=False)), arrivals


def _at_once(lp: OnlineLP) -> _Parts:
    return [], [], [LPArrival(None, _variables(lp), _rows(lp))]


_ORDERS: Mapping[str, Callable[[OnlineLP], _Parts]] = {
    "rows": _by_rows,
    "columns": _by_columns,
    "none": _at_once,
}
_AS_ONLINE_LP: Mapping[str, Callable[[Any], OnlineLP]] = {
    "covering": _of_rows,
    "packing": _of_rows,
    "online_lp": lambda lp: lp,
}
