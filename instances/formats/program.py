"""A linear program as a modeller wrote it, and the 0/1 covering or packing problem that it is."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

from instances.costs.curve import Curve
from instances.costs.powers import Linear
from instances.errors import InputError, located, quote
from instances.numbers import ONE, ZERO, show
from instances.selection import Covering, Packing, Row

Bound = Fraction | float
"""A float is always infinite."""


class _Interval:
    lower: Bound
    upper: Bound

    def relate(self, sense: int, limit: Bound) -> None:
        """Hold this ≥, = or ≤ ``limit``, for ``sense`` 1, 0 or −1."""
        if sense >= 0:
            self.lower = limit
        if sense <= 0:
            self.upper = limit


@dataclass
class Column(_Interval):
    lower: Bound = ZERO
    upper: Bound = math.inf
    integer: bool = False


@dataclass
class Constraint(_Interval):
    """lower ≤ Σ coefficients[name]·name ≤ upper. ``place`` says where it is, for messages."""

    name: str | None
    place: tuple[str, ...]
    lower: Bound = -math.inf
    upper: Bound = math.inf
    coefficients: dict[str, Fraction] = field(default_factory=dict)


@dataclass
class Program:
    """Columns and rows arrive in the order in which they are kept here."""

    maximise: bool = False
    objective: dict[str, Fraction] = field(default_factory=dict)
    constant: Fraction = ZERO
    columns: dict[str, Column] = field(default_factory=dict)
    rows: list[Constraint] = field(default_factory=list)


def to_instance(program: Program, cost: Curve | None) -> Covering | Packing:
    """The problem that the program is, or an error that names what does not fit."""
    # PuLP pads an empty objective or row with this variable.
    padding = {"__dummy"} if program.columns.get("__dummy") == Column(ZERO, ZERO) else set()
    names = [name for name in program.columns if name not in padding]
    for name in names:
        with located(f"column {quote(name)}"):
            _require_binary(program.columns[name])
    if program.constant:
        cause = f"it has the constant {show(program.constant)}, which no ratio allows for"
        raise InputError(f"{cause}: remove it", "the objective")
    costs = {name: program.objective.get(name, ZERO) for name in names}
    sides = []
    for row in program.rows:
        with located(*row.place):
            sides.append(_one_side(row, padding))
    first = next((side[0] for side in sides if side), not program.maximise)
    covering = _is_covering(costs, program.maximise, first)
    rows = []
    for row, side in zip(program.rows, sides, strict=True):
        if side is None:
            continue
        covers, coefficients, rhs = side
        with located(*row.place):
            if covers == covering:
                rows.append(_row(covers, coefficients, rhs, row.name))
            elif covers or len(coefficients) > 1 or sum(coefficients.values()) > rhs:
                raise InputError(_mismatch(covering, any(costs.values())))
    objective = (cost or Linear()).of({name: abs(value) for name, value in costs.items()})
    return (Covering if covering else Packing)(names, objective, rows)


def _require_binary(column: Column) -> None:
    if column.integer and -ONE < column.lower <= 0 and ONE <= column.upper < 2:
        return
    kind = "an integer" if column.integer else "continuous"
    ends = (
        str(end) if isinstance(end, float) else show(end) for end in (column.lower, column.upper)
    )
    raise InputError(f"it is {kind} from {' to '.join(ends)}, and every variable must be 0/1")


def _one_side(
    row: Constraint, padding: set[str]
) -> tuple[bool, dict[str, Fraction], Fraction] | None:
    """Whether the row covers, its positive coefficients and its limit; None if it asks nothing."""
    terms = {name: a for name, a in row.coefficients.items() if a and name not in padding}
    lower, upper = row.lower, row.upper
    if negative := [name for name, a in terms.items() if a < 0]:
        if len(negative) < len(terms):
            positive = next(name for name, a in terms.items() if a > 0)
            raise InputError(
                f"its coefficients have both signs (+ for {quote(positive)}, − for "
                f"{quote(negative[0])}), so it is neither a covering nor a packing row"
            )
        terms, lower, upper = {name: -a for name, a in terms.items()}, -upper, -lower
    if upper < 0 or lower == math.inf or (lower > 0 and not terms):
        raise InputError("no 0/1 values satisfy it")
    if lower > 0 and upper < math.inf:
        kind = "an equality" if lower == upper else "limited on both sides"
        raise InputError(f"it is {kind}, so it is neither a covering nor a packing row")
    if lower > 0:
        return True, terms, Fraction(lower)
    return (False, terms, Fraction(upper)) if terms and upper < math.inf else None


def _is_covering(costs: dict[str, Fraction], maximise: bool, default: bool) -> bool:
    rising = [name for name, value in costs.items() if value > 0]
    falling = [name for name, value in costs.items() if value < 0]
    if rising and falling:
        odd, usual = (name for name, *_ in sorted((falling, rising), key=len))
        raise InputError(
            f"its objective coefficient is {show(costs[odd])} and that of {quote(usual)} is "
            f"{show(costs[usual])}, but in covering and packing all have one sign",
            f"column {quote(odd)}",
        )
    return bool(rising) != maximise if rising or falling else default


def _row(covers: bool, coefficients: dict[str, Fraction], rhs: Fraction, name: str | None) -> Row:
    if not rhs:
        raise InputError("a packing row needs a positive limit: remove the variables that it fixes")
    if covers and (most := sum(coefficients.values(), ZERO)) < rhs:
        raise InputError(
            f"nothing can cover it: all its columns together give {show(most, 17)} "
            f"and it needs {show(rhs, 17)}"
        )
    return Row(coefficients, rhs, name)


def _mismatch(covering: bool, by_objective: bool) -> str:
    kinds = ["a packing row (≤)", "a covering row (≥)"]
    if not by_objective:
        return f"it is {kinds[not covering]}, but an earlier one is {kinds[covering]}"
    aim = "minimises a cost" if covering else "maximises a value"
    return f"it is {kinds[not covering]}, but the model {aim}, so each must be {kinds[covering]}"
