"""The default for an online LP: the best solution that the rules allow, at each arrival."""

from collections.abc import Mapping
from fractions import Fraction

from certify.algorithms.protocol import LPSetup
from instances.basics import clock
from instances.basics.numbers import ZERO
from instances.problems.lp_duals import LPDuals
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable
from instances.problems.online_lp import OnlineLP
from lp_models import direct


class MyopicAlgorithm:
    """It offers the exact duals of the revealed LP, and claims no ratio.

    Each step solves only for what can still move, under the rows that can still hold it back.
    """

    name = "myopic"
    problem = "online_lp"

    def start(self, setup: LPSetup) -> None:
        self.setup = setup
        self.arrivals: list[LPArrival] = []
        self.x: dict[str, Fraction] = {}
        self.movable: dict[str, LPVariable] = {}
        self.rows: dict[str, LPRow] = {}
        self.entries: dict[str, dict[str, Fraction]] = {}
        """For each row, the coefficients of its variables that can still move."""
        self.settled: dict[str, Fraction] = {}
        """For each row, the load of the others."""
        self.live: dict[str, None] = {}
        self.new: list[LPVariable] = []
        self._admit(setup)

    def _admit(self, step: LPSetup | LPArrival) -> None:
        self.new += step.variables
        for variable in step.variables:
            self.x[variable.name], self.movable[variable.name] = variable.start, variable
        for row in step.rows:
            self.rows[row.name], self.live[row.name] = row, None
            self.entries[row.name], self.settled[row.name] = dict(row.coefficients), ZERO
        for variable in step.variables:
            for name, a in variable.column.items():
                self.entries[name][variable.name], self.live[name] = a, None

    def arrive(self, arrival: LPArrival) -> Mapping[str, Fraction]:
        self.arrivals.append(arrival)
        self._admit(arrival)
        rows = [self._remaining(name) for name in self.live]
        names = [*(own.name for own in self.new), *(name for r in rows for name in r.coefficients)]
        step = OnlineLP(self.setup.sense, map(self._allowed, dict.fromkeys(names)), rows)
        with clock.limit(clock.remaining() * 0.4):
            decisions = direct.best_solution(step)
        self.x |= decisions or {}
        for variable in self.new:
            if variable.rule == "fixed":
                del self.movable[variable.name]
        self.new = []
        self.live = {name: None for name in self.live if not decisions or self._can_fail(name)}
        return decisions or {}

    def _remaining(self, name: str) -> LPRow:
        row, entries = self.rows[name], self.entries[name]
        for key in [key for key in entries if key not in self.movable]:
            self.settled[name] += entries.pop(key) * self.x[key]
        return LPRow.computed(name, dict(entries), row.relation, row.rhs - self.settled[name])

    def _allowed(self, name: str) -> LPVariable:
        own = self.movable[name]
        return own.within(self.x[name] if own.rule == "rising" else own.lower, own.upper)

    def _can_fail(self, name: str) -> bool:
        """Whether a row that holds can be broken by the variables that it has now."""
        helps = {">=": 1, "<=": -1, "=": 0}[self.rows[name].relation]
        return any(
            self.movable[key].rule == "free" or helps * a <= 0
            for key, a in self.entries[name].items()
            if a and key in self.movable
        )

    def duals(self) -> LPDuals:
        revealed = OnlineLP(self.setup.sense, self.setup.variables, self.setup.rows, self.arrivals)
        proof = direct.optimal_dual(revealed)
        return LPDuals({}) if proof is None else proof.duals
