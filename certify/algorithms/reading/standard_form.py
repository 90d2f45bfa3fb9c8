"""An online LP rewritten one way, however its rows were scaled, turned round or filled in."""

from collections.abc import Mapping, Sequence
from copy import copy
from fractions import Fraction

from certify.algorithms.protocol import LPSetup
from instances.basics.frozen import assign
from instances.basics.numbers import ONE
from instances.problems.lp_duals import LPDuals
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable, Relation
from instances.problems.online_lp import OnlineLP


class StandardForm:
    """Each inequality is ≥ when minimising and ≤ when maximising, and begins with 1 or −1.

    A row holds all the coefficients that it has when it is revealed, but those that are 0. So a
    variable's ``column`` names only earlier rows. ``variables`` and ``rows`` are the start's.
    """

    def __init__(self, setup: LPSetup | OnlineLP) -> None:
        self._relation: Relation = ">=" if setup.sense == "min" else "<="
        self._divisors: dict[str, Fraction] = {}
        self._turned: set[str] = set()
        self.variables, self.rows = self._rewritten(setup.variables, setup.rows)

    @classmethod
    def read(cls, lp: OnlineLP) -> OnlineLP:
        """A whole instance, rewritten."""
        form, whole = cls(lp), lp.prefix(0)
        arrivals = tuple(map(form.reveal, lp.arrivals))
        assign(whole, variables=form.variables, rows=form.rows, arrivals=arrivals)
        return whole

    def reveal(self, arrival: LPArrival) -> LPArrival:
        variables, rows = self._rewritten(arrival.variables, arrival.rows)
        assign(rewritten := copy(arrival), variables=variables, rows=rows)
        return rewritten

    def duals(
        self, y: Mapping[str, Fraction], upper: Mapping[str, Fraction] | None = None
    ) -> LPDuals:
        """The LP's multipliers, from those of the rewritten rows."""
        scaled = {
            row: y[row] / (-divisor if row in self._turned else divisor)
            for row, divisor in self._divisors.items()
            if row in y
        }
        return LPDuals({**y, **scaled}, upper)

    def _rewritten(
        self, variables: Sequence[LPVariable], rows: Sequence[LPRow]
    ) -> tuple[tuple[LPVariable, ...], tuple[LPRow, ...]]:
        entries = {row.name: dict(row.coefficients) for row in rows}
        kept = []
        for variable in variables:
            column = {}
            for row, a in variable.column.items():
                if row in entries:
                    entries[row][variable.name] = a
                elif a:
                    column[row] = a / self._divisors[row] if row in self._divisors else a
            assign(own := copy(variable), column=column)
            kept.append(own)
        return tuple(kept), tuple(self._row(row, entries[row.name]) for row in rows)

    def _row(self, row: LPRow, entries: Mapping[str, Fraction]) -> LPRow:
        first = next(filter(None, [*entries.values(), row.rhs]), ONE)
        if turned := row.relation not in ("=", self._relation):
            self._turned.add(row.name)
        divisor = -abs(first) if turned or (row.relation == "=" and row.rhs < 0) else abs(first)
        if divisor != 1:
            self._divisors[row.name] = divisor
        divided = {name: a if divisor == 1 else a / divisor for name, a in entries.items() if a}
        relation: Relation = "=" if row.relation == "=" else self._relation
        return LPRow.computed(row.name, divided, relation, row.rhs / divisor)
