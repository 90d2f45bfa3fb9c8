"""Any linear program, revealed in steps."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, Self

from instances.basics import clock
from instances.basics.errors import InputError, located, quote, unknown
from instances.basics.frozen import assign, changed
from instances.basics.numbers import ZERO, Number, number, total
from instances.costs.configuration_set import ConfigurationSet
from instances.problems.any_problem import Fractional, Instance, Write
from instances.problems.lp_parts import (
    LPArrival,
    LPRow,
    LPVariable,
    Rows,
    Rule,
    Variables,
    plain_data,
    read_parts,
)
from instances.problems.validation import fill_names


@dataclass(frozen=True, init=False)
class OnlineLP(Instance):
    """Minimise or maximise ``constant`` + Σ cost·x. Each arrival brings variables, rows, or both.

    ``variables`` and ``rows`` are those known at the start. Each part is an object, or a mapping
    with the keys that it has in a file. Without ``arrivals``, everything is decided in one step.
    """

    problem = "online_lp"
    application = None

    sense: Literal["min", "max"]
    variables: tuple[LPVariable, ...]
    rows: tuple[LPRow, ...]
    arrivals: tuple[LPArrival, ...]
    constant: Fraction
    data: Any

    def __init__(
        self,
        sense: Literal["min", "max"],
        variables: Variables = (),
        rows: Rows = (),
        arrivals: Iterable[LPArrival | Mapping[str, Any]] | None = None,
        constant: Number = 0,
        data: Any = None,
    ) -> None:
        if sense not in ("min", "max"):
            raise InputError(unknown("sense", sense, ["min", "max"]), "sense")
        with located("constant"):
            assign(self, sense=sense, sign=1 if sense == "min" else -1, constant=number(constant))
        known = _ruled(read_parts(LPVariable, variables, "variables"), "rising")
        assign(self, variables=known, rows=read_parts(LPRow, rows, "rows"), data=plain_data(data))
        given = read_parts(LPArrival, [LPArrival()] if arrivals is None else arrivals, "arrivals")
        names = fill_names([arrival.name for arrival in given], "t", "arrivals")
        named = (
            changed(arrival, name=name, variables=_ruled(arrival.variables, "fixed"))
            for arrival, name in zip(given, names, strict=True)
        )
        assign(self, arrivals=tuple(named))
        self._require_order()

    def _require_order(self) -> None:
        """Every name is new where it is revealed, and is used only from then on."""
        variables: set[str] = set()
        rows: set[str] = set()
        for index, step in clock.ticking(enumerate([self, *self.arrivals], -1)):
            try:
                _reveal(step, variables, rows)  # type: ignore[arg-type]
            except InputError as error:
                arrival = f"arrivals[{index}] ({quote(self.arrival_names[index])})" * (index >= 0)
                raise InputError(error.cause, *filter(None, [arrival]), *error.place) from None

    @cached_property
    def arrival_names(self) -> Sequence[str]:
        return [arrival.name for arrival in self.arrivals]

    @cached_property
    def all_variables(self) -> Mapping[str, LPVariable]:
        """Every variable by name, in the order in which they are revealed."""
        later = (variable for arrival in self.arrivals for variable in arrival.variables)
        return {variable.name: variable for variable in (*self.variables, *later)}

    @cached_property
    def all_rows(self) -> Mapping[str, LPRow]:
        """Every row by name, as it is revealed. ``entries`` has all its coefficients."""
        later = (row for arrival in self.arrivals for row in arrival.rows)
        return {row.name: row for row in (*self.rows, *later)}

    @cached_property
    def entries(self) -> Mapping[str, Mapping[str, Fraction]]:
        """For each row, its coefficients other than 0 after the last arrival."""
        found = {
            name: {key: a for key, a in row.coefficients.items() if a}
            for name, row in self.all_rows.items()
        }
        for name, variable in self.all_variables.items():
            for row, a in variable.column.items():
                if a:
                    found[row][name] = a
        return found

    @cached_property
    def columns(self) -> Mapping[str, Mapping[str, Fraction]]:
        """``entries``, variable by variable."""
        found: dict[str, dict[str, Fraction]] = {name: {} for name in self.all_variables}
        for row, entries in self.entries.items():
            for name, a in entries.items():
                found[name][row] = a
        return found

    def direction(self, row: str) -> int:
        """s: −1 for a ≤ row when minimising and for a ≥ row when maximising, and otherwise 1."""
        return -1 if self.all_rows[row].relation == ("<=" if self.sign > 0 else ">=") else 1

    def completed(self, solution: Fractional) -> dict[str, Fraction]:
        """A value for every variable: one that is left out is where it started."""
        return {name: solution.get(name, own.start) for name, own in self.all_variables.items()}

    def prefix(self, arrivals: int) -> Self:
        part = object.__new__(type(self))
        assign(part, sense=self.sense, sign=self.sign, constant=self.constant, data=self.data)
        assign(part, variables=self.variables, rows=self.rows, arrivals=self.arrivals[:arrivals])
        return part

    @property
    def configuration_sets(self) -> Sequence[ConfigurationSet]:
        return ()

    @property
    def error(self) -> Fraction:
        return ZERO

    def value_of(self, solution: Fractional) -> Fraction:
        x = self.completed(solution)
        return self.constant + total(own.cost * x[name] for name, own in self.all_variables.items())

    def solution_to_json(self, solution: Fractional, write: Write) -> dict[str, Any]:
        return {name: write(x) for name, x in solution.items()}

    def count_plain_constraints(self) -> int:
        return len(self.all_variables)


def _ruled(variables: Iterable[LPVariable], default: Rule) -> tuple[LPVariable, ...]:
    return tuple(own if own.rule else changed(own, rule=default) for own in variables)


def _reveal(step: LPArrival, variables: set[str], rows: set[str]) -> None:
    """A column may name rows of its own step too, if their coefficients do not name it as well."""
    for key, names, seen in (
        ("variables", [own.name for own in step.variables], variables),
        ("rows", [own.name for own in step.rows], rows),
    ):
        for index, name in enumerate(names):
            if name in seen:
                raise InputError(f"the name {quote(name)} is used twice", f"{key}[{index}]")
            seen.add(name)
    own = {row.name: row.coefficients for row in step.rows}
    for index, variable in enumerate(step.variables):
        for row in variable.column:
            if row not in rows or variable.name in own.get(row, ()):
                fault = (
                    "has this variable already" if row in rows else "is not a row revealed so far"
                )
                place = f"variables[{index}] ({quote(variable.name)})"
                raise InputError(f"{quote(row)} {fault}", place, "column")
    for index, (row, coefficients) in enumerate(own.items()):
        for name in coefficients:
            if name not in variables:
                cause = f"{quote(name)} is not a variable revealed so far"
                raise InputError(cause, f"rows[{index}] ({quote(row)})", "coefficients")
