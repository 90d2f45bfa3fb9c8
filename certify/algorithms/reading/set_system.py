"""An online LP as a set cover: each variable is a set, and each row an element."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from certify.algorithms.protocol import LPSetup
from certify.algorithms.reading.revealed import RevealedLP, divided_relation, spans_unit
from instances.basics.errors import InputError, quote
from instances.problems.lp_duals import LPDuals
from instances.problems.lp_parts import LPArrival, LPVariable
from instances.problems.online_lp import OnlineLP


class Element(NamedTuple):
    """A row that says Σ x ≥ 1 over ``sets``: the oldest first, and among those the dearest."""

    name: str
    sets: list[LPVariable]


class SetSystem:
    """Reads min Σ cost·x under rows Σ x ≥ 1, which may be multiplied by any number but 0."""

    def __init__(self, setup: LPSetup | OnlineLP) -> None:
        self._lp = RevealedLP(setup)
        self._rank: dict[str, tuple[int, bool, Fraction, int]] = {}
        self._scales: dict[str, Fraction] = {}
        self._step = 0

    @classmethod
    def read(cls, lp: OnlineLP) -> list[Element] | None:
        """Every element of a whole instance, or None if it is no set cover."""
        if lp.sense != "min" or lp.constant < 0:
            return None
        system = cls(lp)
        try:
            return [element for arrival in lp.arrivals for element in system.reveal(arrival)]
        except InputError:
            return None

    def reveal(self, arrival: LPArrival) -> list[Element]:
        """The new elements. Each of their sets can still be raised to 1."""
        variables, rows = self._lp.reveal(arrival)
        self._step += 1
        new_rows, arrived = {row.name for row in rows}, {own.name for own in arrival.variables}
        for index, own in enumerate(variables):
            late = not new_rows.issuperset(self._lp.columns[own.name])
            if late or own.cost < 0 or not spans_unit(own):
                raise InputError("is not a set of a set cover", quote(own.name))
            step = self._step if own.name in arrived else 0
            self._rank[own.name] = step, own.rule == "fixed", -own.cost, index
        elements, new = [], {own.name for own in variables}
        for row in rows:
            entries = self._lp.entries[row.name]
            sets = [self._lp.variables[key] for key in sorted(entries, key=self._rank.__getitem__)]
            stuck = any(own.rule == "fixed" and own.name not in new for own in sets)
            if stuck or divided_relation(row) != ">=" or set(entries.values()) != {row.rhs}:
                raise InputError("is not an element of a set cover", quote(row.name))
            if abs(row.rhs) != 1:
                self._scales[row.name] = abs(row.rhs)
            elements.append(Element(row.name, sets))
        return elements

    def duals(self, y: Mapping[str, Fraction]) -> LPDuals:
        """The LP's multipliers, from the y of each element's row Σ x ≥ 1."""
        scaled = {name: y[name] / scale for name, scale in self._scales.items() if name in y}
        return LPDuals({**y, **scaled})
