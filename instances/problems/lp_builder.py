"""Writing an online LP as on paper, arrival by arrival."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, Self

from instances.basics.errors import InputError, located, quote
from instances.basics.numbers import ZERO, Number
from instances.problems.lp_expressions import Algebra, Comparison, Expression, Term
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable, Relation, Rule, plain_data
from instances.problems.online_lp import OnlineLP


@dataclass(eq=False)
class OpenRow:
    """A row of a builder. ``row += 2 * x`` adds to its left side."""

    name: str
    relation: Relation
    rhs: Fraction
    step: int
    builder: "LPBuilder" = field(repr=False)
    terms: dict[str, Fraction] = field(default_factory=dict)

    def __iadd__(self, terms: Term) -> Self:
        self.builder.add(self, terms)
        return self

    def __isub__(self, terms: Term) -> Self:
        return self.__iadd__(-self.builder.sum([terms]))


class LPBuilder:
    """Builds an ``OnlineLP``. What comes before the first ``arrive`` is known at the start.

    Expressions are written as in PuLP, and their numbers stay exact. Names may be any text.
    """

    def __init__(self, sense: Literal["min", "max"], data: Any = None) -> None:
        self._sense, self._algebra = OnlineLP(sense).sense, Algebra()
        self._steps: list[tuple[str | None, Any]] = [(None, plain_data(data))]
        self._variables: dict[str, tuple[int, LPVariable]] = {}
        self._rows: dict[str, OpenRow] = {}
        self._costs: dict[str, Fraction] = {}
        self._constant = ZERO

    @property
    def _now(self) -> int:
        return len(self._steps) - 1

    def arrive(self, name: str | None = None, data: Any = None) -> None:
        """Begin an arrival, which brings the variables and rows that follow."""
        self._steps.append((name, plain_data(data)))

    def variable(
        self,
        name: str,
        cost: Number = 0,
        lower: Number | None = 0,
        upper: Number | None = None,
        integer: bool = False,
        column: Mapping[Any, Number] | None = None,
        rule: Rule | None = None,
    ) -> Expression:
        """Reveal a variable. ``column`` maps rows, or their names, to its entries in them."""
        with located(f"variable {quote(name)}"):
            entries = column
            if isinstance(column, Mapping):
                entries = {self._row(row).name: a for row, a in column.items()}
            own = LPVariable(name, cost, lower, upper, integer, entries, rule)
            if name in self._variables:
                raise InputError("the name is used twice")
        self._variables[name], self._costs[name] = (self._now, own), own.cost
        for row, a in own.column.items():
            self._rows[row].terms[name] = a
        return self._algebra.variable(name)

    def row(self, name: str, comparison: Comparison) -> OpenRow:
        """Reveal a row. Variables move to its left side, and numbers to its right."""
        with located(f"row {quote(name)}"):
            left, relation = self._algebra.comparison(comparison)
            rhs = LPRow(name, relation=relation, rhs=-left.constant).rhs
            if name in self._rows:
                raise InputError("the name is used twice")
        self._rows[name] = OpenRow(name, relation, rhs, self._now, self, dict(left.terms))
        return self._rows[name]

    def add(self, row: OpenRow | str, terms: Term) -> None:
        """Add to a row's left side. An earlier row takes only this arrival's variables."""
        own = self._row(row)
        with located(f"row {quote(own.name)}"):
            added = self._algebra.read(terms)
            old = [quote(name) for name in added.terms if self._variables[name][0] < self._now]
            if own.step < self._now and (old or added.constant):
                cause = "it was revealed earlier, so it takes only this arrival's variables"
                raise InputError(f"{cause}, not {old[0] if old else 'a number'}")
        own.rhs -= added.constant
        for name, a in added.terms.items():
            own.terms[name] = own.terms.get(name, ZERO) + a

    def cost(self, terms: Term) -> None:
        """Add to the objective. A variable's whole cost is revealed with the variable."""
        with located("the objective"):
            added = self._algebra.read(terms)
        self._constant += added.constant
        for name, a in added.terms.items():
            self._costs[name] += a

    def sum(self, terms: Iterable[Term] = ()) -> Expression:
        """The sum of the terms, or of a mapping's values: an expression even if there are none."""
        return self._algebra.sum(terms)

    def build(self) -> OnlineLP:
        """The LP so far. The builder can go on."""
        variables: list[list[dict[str, Any]]] = [[] for _ in self._steps]
        rows: list[list[dict[str, Any]]] = [[] for _ in self._steps]
        columns: dict[str, dict[str, Fraction]] = {name: {} for name in self._variables}
        for row in self._rows.values():
            known: dict[str, Fraction] = {}
            for name, a in row.terms.items():
                if a and self._variables[name][0] > row.step:
                    columns[name][row.name] = a
                elif a:
                    known[name] = a
            keys = {"name": row.name, "relation": row.relation, "rhs": row.rhs}
            rows[row.step].append(keys | {"coefficients": known})
        for name, (step, own) in self._variables.items():
            variables[step].append(vars(own) | {"cost": self._costs[name], "column": columns[name]})
        start, *arrivals = (
            LPArrival(name, new_variables, new_rows, data)
            for (name, data), new_variables, new_rows in zip(
                self._steps, variables, rows, strict=True
            )
        )
        return OnlineLP(
            self._sense, start.variables, start.rows, arrivals or None, self._constant, start.data
        )

    def _row(self, row: OpenRow | str) -> OpenRow:
        name = row.name if isinstance(row, OpenRow) else row
        if name not in self._rows or (isinstance(row, OpenRow) and row.builder is not self):
            raise InputError(f"{quote(name)} is not a row revealed so far")
        return self._rows[name]
