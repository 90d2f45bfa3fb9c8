"""An online LP's programs. A bound other than x ≥ 0 is written as a row, and the objective's
constant as a variable that a row holds at 1.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple, cast

from instances.basics import clock
from instances.basics.errors import InputError, TooLargeError, UnfinishedError
from instances.basics.numbers import ONE, ZERO
from instances.basics.vectors import Floats
from instances.problems.any_problem import Solution
from instances.problems.formulation import Formulated
from instances.problems.lp_duals import LPDuals
from instances.problems.online_lp import OnlineLP
from instances.problems.pricing import Proof
from lp_models.direct.integer import NO_WHOLE_SOLUTION, completed, integer_optimum, meets_rows
from lp_models.direct.prefixes import require_bounded_prefixes, require_feasible_prefixes
from lp_models.direct.relaxation import bad_input, proof_of, relaxation_of
from lp_models.optimum.candidate import Candidate
from lp_models.problems.interface import Programs
from lp_models.results import HeadStart, LPMode, LPResult, OptimumResult
from lp_models.solving.linear_program import Label, Labels, LinearProgram, Relation
from lp_models.solving.simplex import Infeasible, Optimal


class _Row(NamedTuple):
    label: Label
    multiplier: str
    entries: Mapping[int, Fraction]
    relation: Relation
    rhs: Fraction


class OnlineLPPrograms(Programs):
    instance: OnlineLP

    def _variables(self) -> list[tuple[Label, Fraction, bool]]:
        """Each with its cost, and whether it is free."""
        lp, variables = self.instance, self.instance.all_variables.items()
        own = [(Label("", (name,)), v.cost, v.lower != 0) for name, v in variables]
        return own + [(Label("constant"), lp.constant, True)] * bool(lp.constant)

    def _rows(self) -> Iterator[_Row]:
        lp = self.instance
        position = {name: j for j, name in enumerate(lp.all_variables)}
        for name, row in lp.all_rows.items():
            entries = {position[key]: a for key, a in lp.entries[name].items()}
            yield _Row(Label("", (name,)), "y", entries, row.relation, row.rhs)
        for name, own in lp.all_variables.items():
            if own.upper is not None:
                yield _Row(Label("upper", (name,)), "z", {position[name]: ONE}, "<=", own.upper)
            if own.lower:
                yield _Row(Label("lower", (name,)), "r", {position[name]: ONE}, ">=", own.lower)
        if lp.constant:
            yield _Row(Label("one"), "constant", {len(position): ONE}, "=", ONE)

    def _direction(self, row: _Row) -> int:
        return -1 if row.relation == ("<=" if self.instance.sign > 0 else ">=") else 1

    def _empty(self, side: str, sign: int, most: int) -> LinearProgram:
        if (size := len(self.instance.all_variables) + len(self.instance.all_rows)) > most:
            raise TooLargeError(f"the LP has {size:,} variables and rows, over {most:,}")
        return LinearProgram(f"online_LP_{side}", sign, kind="linear relaxation")

    def primal(self, most: int) -> LinearProgram:
        program = self._empty("primal", self.instance.sign, most)
        for label, cost, free in self._variables():
            program.add_variables(_only(label), [cost], free)
        for row in clock.ticking(self._rows()):
            index = program.add_rows(_only(row.label), row.relation, [row.rhs])
            for j, a in row.entries.items():
                program.put(index, j, a)
        return program

    def dual(self, most: int) -> LinearProgram:
        sign = self.instance.sign
        program = self._empty("dual", -sign, most)
        for label, cost, free in self._variables():
            relation: Relation = "=" if free else "<=" if sign > 0 else ">="
            program.add_rows(_only(label), relation, [cost])
        for row in clock.ticking(self._rows()):
            s, label = self._direction(row), Label(row.multiplier, row.label.names)
            index = program.add_variables(_only(label), [s * row.rhs], row.relation == "=")
            for j, a in row.entries.items():
                program.put(j, index, s * a)
        return program

    def multipliers(self, primal: LinearProgram, proof: Proof) -> list[Fraction]:
        duals = cast(LPDuals, proof.duals)
        values = {
            "y": lambda name: duals.rows.get(name, ZERO),
            "z": lambda name: duals.upper.get(name, ZERO),
            "r": duals.slack,
            "constant": lambda: self.instance.constant,
        }
        return [self._direction(r) * values[r.multiplier](*r.label.names) for r in self._rows()]  # type: ignore[operator]

    def solve_offline(
        self,
        mode: LPMode,
        start: Solution | None,
        proof: Proof | None,
        ahead: HeadStart | None = None,
    ) -> tuple[LPResult, OptimumResult]:
        lp, size = self.instance, (len(self.instance.all_rows), len(self.instance.all_variables))
        known = Candidate(lp.value_of(start), start) if start and meets_rows(lp, start) else None
        try:
            relaxed = self._relaxed()
        except UnfinishedError as error:
            value, reason = known.value if known else None, str(error)
            stopped = LPResult("bounded", "explicit", value, False, proof, size, reason=reason)
            return stopped, OptimumResult(known, False, None, "milp", reason=reason)
        value = lp.constant + lp.sign * relaxed.value
        with clock.unlimited():
            result = LPResult("optimal", "explicit", value, True, proof_of(lp, relaxed.y), size)
        assert result.proof is not None and result.proof.bound == value
        if (optimum := integer_optimum(lp, relaxed, known)) is None:
            raise InputError(NO_WHOLE_SOLUTION)
        return result if mode != "off" else LPResult("skipped", reason="it was turned off"), optimum

    def _relaxed(self) -> Optimal:
        """Bad input if the LP has no optimum, or lacks one after some arrival."""
        lp = self.instance
        found = relaxation_of(lp).solve()
        with suppress(UnfinishedError), clock.limit(clock.remaining() / 3):
            if isinstance(found, Infeasible):
                require_feasible_prefixes(lp, min(1, len(lp.arrivals)))
            else:
                require_bounded_prefixes(lp, isinstance(found, Optimal))
        if not isinstance(found, Optimal):
            raise bad_input(lp, found, lp)
        return found

    def can_enumerate(self) -> bool:
        return True

    def enumerate_optimum(self, best: Candidate | None = None) -> Candidate:
        """There is nothing to enumerate, but a small LP is solved as quickly."""
        found = self.solve_offline("off", None, None)[1]
        if not found.optimal or found.best is None:
            raise UnfinishedError(found.reason)
        return found.best

    def decode(self, formulated: Formulated, x: Floats) -> Candidate | None:
        return completed(self.instance, x)


def _only(label: Label) -> Labels:
    return lambda: [label]
