"""Which problem a linear model is."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from instances import formats
from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.notes import listed, notify
from instances.basics.numbers import ONE, parts, show, total
from instances.costs.curve import Curve
from instances.costs.linear import Linear
from instances.formats.linear_model import LinearModel, LinearRow, Variable
from instances.formats.source import Options
from instances.problems.any_problem import Instance
from instances.problems.row_problems import Covering, Packing, Row


class NotCoveringOrPackingError(InputError):
    """The model is read and well formed, but of a more general kind."""


class _Side(NamedTuple):
    """One inequality of ``row``, with positive coefficients: ≥ if it ``covers``, else ≤."""

    covers: bool
    terms: Mapping[str, Fraction]
    rhs: Fraction
    row: LinearRow


def instance_of(model: LinearModel, options: Options) -> Instance:
    """Covering or packing if the model is one, and else an online LP with one arrival."""
    if options.arrivals or options.relax:
        if options.cost is not None:
            raise InputError("does not apply to an online LP, whose costs are linear", "--cost")
        return formats.arrivals.in_one_arrival(model)
    try:
        return classify(model, options.cost)
    except NotCoveringOrPackingError as error:
        if options.cost is not None:
            cause = f"applies only to 0/1 covering and packing, and this model is neither: {error}"
            raise InputError(cause, "--cost") from None
        lp = formats.arrivals.in_one_arrival(model)
        if any(variable.integer for variable in lp.all_variables.values()):  # else no surprise
            notify(f"read as a general LP, since it is not 0/1 covering or packing ({error})")
        return lp


def classify(model: LinearModel, cost: Curve | None) -> Instance:
    """The 0/1 covering or packing problem that has the model's solutions and their values.

    Any other model raises NotCoveringOrPackingError, which names what does not fit.
    """
    try:
        return _covering_or_packing(model, cost or Linear())
    except InputError as error:
        raise NotCoveringOrPackingError(error.cause, *error.place) from None


def _covering_or_packing(model: LinearModel, curve: Curve) -> Instance:
    variables, rows = _without_slacks(model)
    fixed = _fixed_values(variables, rows)
    if model.constant:
        raise InputError(f"it has the constant {show(model.constant)}", "the objective")
    # What is fixed and adds nothing to the objective moves to the right-hand sides.
    costs = {v.name: v.cost for v in variables if v.name not in fixed or v.cost * fixed[v.name]}
    sides = [side for row in clock.ticking(rows) for side in _sides(row, fixed, costs)]
    first = next((side.covers for side in sides if _asks_something(side)), model.sense == "min")
    covering = _is_covering(costs, model.sense == "max", first)
    chosen = {name: ONE for name in costs if name in fixed}
    kept = [Row({name: ONE}, ONE, f"{name} is fixed") for name in chosen if covering]
    for side in clock.ticking(sides):
        with located(*side.row.place):
            if side.covers == covering:
                kept += _row(side, chosen)
            elif _asks_something(side, chosen):
                raise InputError(_mismatch(side, sides, any(costs.values())))
    if chosen and not covering and not curve.monotone:
        cause = "it is fixed at 1, which packing allows only if the value never falls"
        raise InputError(cause, f"column {quote(next(iter(chosen)))}")
    weights = {name: -c if c.numerator < 0 else c for name, c in costs.items()}
    instance = (Covering if covering else Packing)(costs, curve.of(weights), kept)
    if gone := [v.name for v in variables if v.name not in instance.position]:
        notify(f"left out, since the model leaves them no choice: {listed(gone)}")
    if chosen:
        how = "each gets a row that arrives first" if covering else "their room is set aside"
        notify(f"fixed at 1, so {how}: {listed(chosen)}")
    return instance


def _without_slacks(model: LinearModel) -> tuple[Sequence[Variable], Sequence[LinearRow]]:
    """CPLEX, Gurobi and GLPK write a range as an equality with a variable of its own."""
    idle = {v.name: v for v in model.variables if not v.integer and not v.cost}
    if not idle:
        return model.variables, model.rows
    uses = Counter(name for row in model.rows for name in row.coefficients if name in idle)
    rows, slacks = [], set()
    for row in model.rows:
        own = [idle[name] for name in row.coefficients if uses[name] == 1]
        if row.relation != "=" or len(own) != 1 or len(row.coefficients) == 1:
            rows.append(row)
            continue
        slack, terms = own[0], dict(row.coefficients)
        slacks.add(slack.name)
        a = terms.pop(slack.name)
        for end, at_most in ((slack.lower, a > 0), (slack.upper, a < 0)):
            if end is not None:
                side = row._replace(coefficients=terms, rhs=row.rhs - a * end)
                rows.append(side._replace(relation="<=" if at_most else ">="))
    return [v for v in model.variables if v.name not in slacks], rows


def _fixed_values(variables: Sequence[Variable], rows: Sequence[LinearRow]) -> dict[str, Fraction]:
    """What bounds, or equalities in one variable, leave no choice in. The rest must be 0/1."""
    pinned = {
        name: row.rhs / a
        for row in rows
        if len(row.coefficients) == 1
        for name, a in row.coefficients.items()
        if row.relation == "="
    }
    fixed = {}
    for name, cost, lower, upper, integer in clock.ticking(variables):
        if integer and lower == 0 and upper == 1 and name not in pinned:
            continue
        least = -math.inf if lower is None else math.ceil(lower) if integer else lower
        most = math.inf if upper is None else math.floor(upper) if integer else upper
        value = pinned.get(name, Fraction(least) if least == most else None)
        place = f"column {quote(name)}"
        if least > most or not (value is None or least <= value <= most):
            raise InputError("no value lies within its bounds", place)
        if value is not None and integer and value.denominator != 1:
            raise InputError(f"it is an integer, and must equal {show(value)}", place)
        if value is not None and (value in (0, 1) or not cost):
            fixed[name] = value
        elif value is not None or not integer or (least, most) != (0, 1):
            ends = "-inf" if lower is None else show(lower), "inf" if upper is None else show(upper)
            kind = f"{'an integer' if integer else 'continuous'} from {' to '.join(ends)}"
            kind = kind if value is None else f"fixed at {show(value)}"
            raise InputError(f"it is {kind}, and every variable must be 0/1", place)
    return fixed


def _sides(
    row: LinearRow, fixed: Mapping[str, Fraction], kept: Mapping[str, Fraction]
) -> Iterator[_Side]:
    terms, rhs = row.coefficients, row.rhs
    if fixed:
        rhs -= sum(a * fixed[name] for name, a in terms.items() if name not in kept)
        terms = {name: a for name, a in terms.items() if name in kept}
    if negative := [name for name, a in terms.items() if parts(a)[0] < 0]:
        if len(negative) < len(terms):
            positive = next(name for name, a in terms.items() if a > 0)
            raise InputError(
                f"its coefficients have both signs (+ for {quote(positive)}, − for "
                f"{quote(negative[0])}), so it is neither a covering nor a packing row",
                *row.place,
            )
        terms, rhs = {name: -a for name, a in terms.items()}, -rhs
    for covers in (True, False) if row.relation == "=" else (row.relation == ">=",):
        side = _Side(covers != bool(negative), terms, rhs, row)
        if (rhs > 0 and not terms) if side.covers else rhs < 0:
            raise InputError("no 0/1 values satisfy it", *row.place)
        if terms:
            yield side


def _asks_something(side: _Side, chosen: Collection[str] = ()) -> bool:
    """Whether some 0/1 values break it, when those of ``chosen`` are 1."""
    if side.covers:
        return _left_after(side, chosen) > 0
    return total(side.terms.values()) > side.rhs


def _left_after(side: _Side, chosen: Collection[str]) -> Fraction:
    return side.rhs - total(a for e, a in side.terms.items() if e in chosen) if chosen else side.rhs


def _is_covering(costs: Mapping[str, Fraction], maximise: bool, default: bool) -> bool:
    rising = [name for name, value in costs.items() if value.numerator > 0]
    falling = [name for name, value in costs.items() if value.numerator < 0]
    if rising and falling:
        odd, usual = (name for name, *_ in sorted((falling, rising), key=len))
        raise InputError(
            f"its objective coefficient is {show(costs[odd])} and that of {quote(usual)} is "
            f"{show(costs[usual])}, but in covering and packing all have one sign",
            f"column {quote(odd)}",
        )
    return bool(rising) != maximise if rising or falling else default


def _row(side: _Side, chosen: Collection[str]) -> list[Row]:
    name = side.row.written_name
    if not side.covers:
        if (room := _left_after(side, chosen)) < 0:
            raise InputError("no 0/1 values satisfy it, with those that are fixed at 1")
        rest = {e: a for e, a in side.terms.items() if e not in chosen} if chosen else side.terms
        return [Row(rest, room, name)] if rest else []
    first = next(iter(side.terms.values()))
    if first < side.rhs and (most := total(side.terms.values())) < side.rhs:
        raise InputError(
            f"nothing can cover it: all its columns together give {show(most, 17)} "
            f"and it needs {show(side.rhs, 17)}"
        )
    return [Row(side.terms, side.rhs, name)] if side.rhs > 0 else []


def _mismatch(side: _Side, sides: Sequence[_Side], by_objective: bool) -> str:
    twins = (s for s in sides if s.terms == side.terms and s.row.place == side.row.place)
    if other := next((s for s in twins if s.covers != side.covers and _asks_something(s)), None):
        kind = "an equality" if other.rhs == side.rhs else "limited on both sides"
        return f"it is {kind}, so it is neither a covering nor a packing row"
    kinds = ["a packing row (≤)", "a covering row (≥)"]
    own, wanted = kinds[side.covers], kinds[not side.covers]
    if not by_objective:
        return f"it is {own}, but an earlier one is {wanted}"
    aim = "maximises a value" if side.covers else "minimises a cost"
    return f"it is {own}, but the model {aim}, so each must be {wanted}"
