"""The rules of covering and packing: x never falls, and in packing is set only on arrival."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import numpy as np

from certify.algorithms.chance import Chance
from certify.algorithms.protocol import CoveringSetup, PackingSetup, ResourceArrival
from certify.kernel.problems.rows import forbidden_violations, row_violation
from certify.kernel.violation import Violation
from certify.running.game import Game
from certify.running.player import Player
from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.numbers import ONE, ZERO, is_floating, parts, rational, show
from instances.problems.any_problem import Solution
from instances.problems.cover_rows import separate
from instances.problems.repair import repaired
from instances.problems.row_problems import RowProblem

_FAR_OUT = 2
_LARGEST = 10**100
_LAST_PLACES = Fraction(1, 10**11)
"""A float x is moved by up to this share of itself, if it then meets its rows exactly."""
_read_float = lru_cache(4096)(rational)
"""Resources that are alike get the same x."""


class _RowGame(Game[RowProblem]):
    def __init__(
        self, instance: RowProblem, player: Player, tolerance: Fraction, chance: Chance
    ) -> None:
        super().__init__(instance, player, tolerance, chance)
        self.x = dict.fromkeys(instance.resources, ZERO)

    def _set(self, index: int, name: str, value: object, may_rise: bool) -> None:
        try:
            new = _read_float(value) if type(value) is float else rational(value)
            (top, bottom), old = parts(new), self.x[name]
            if abs(top) > _LARGEST * bottom:
                raise InputError(f"{show(new)} is out of range")
        except InputError as error:
            raise InputError(error.cause, f"x of {quote(name)}") from None
        self.floating |= (floating := type(value) is float or is_floating(value))
        rounded = floating and (bottom != 1 or self.player.rounds_to_whole)
        old_top, old_bottom = parts(old)
        rise = top * old_bottom - old_top * bottom
        forbidden = rise < 0 or (rise and not may_rise)
        noisy = forbidden and (rounded or name in self.rounded)
        if noisy and abs(new - old) <= self.tolerance * (abs(old) or ONE):
            return  # rounding takes no decision back: the earlier one stands
        if rounded:
            self.rounded.add(name)
        elif rise:
            self.rounded.discard(name)
        self.x[name] = new
        if self.steps is not None and new != old:
            self.steps[index][name] = min(ONE, max(ZERO, new))
        names = {"resource": name}
        if self.player.integral and new.denominator != 1:
            where, whole = f"x of {name}, which is not whole", Fraction(math.floor(new))
            self.violations.append(Violation("integer", where, names, new, "<=", whole, index + 1))
        if rise < 0:
            where = f"x of {name}, which was lowered"
            self.violations.append(Violation("decision", where, names, new, ">=", old, index + 1))
        elif rise and not may_rise:
            where = f"x of {name}, which was raised after its arrival"
            self.violations.append(Violation("decision", where, names, new, "<=", old, index + 1))

    def _note_row(self, index: int, row: str, load: Fraction) -> None:
        named = self.instance.row_named[row]
        violation = row_violation(named, load, self.instance.sign)
        if violation and not self._forgives(violation):
            self.violations.append(replace(violation, arrival=index + 1))

    def _forgives(self, violation: Violation) -> bool:
        """Whether a row or a box is missed within the tolerance, and by a rounded decision."""
        if violation.excess > self.tolerance * violation.rhs:
            return False
        if violation.family == "box":
            return violation.names["resource"] in self.rounded
        row = self.instance.row_named[violation.names["row"]]
        return any(self.x[name] for name in row.normalised if name in self.rounded)

    def _finish(self) -> None:
        missed = self.checker.primal_violations(self.x)
        at_end = [violation for violation in missed if not self._forgives(violation)]
        if missed and not at_end and not self.violations:
            rows = [self.instance.row_named[v.names["row"]] for v in missed if v.family == "row"]
            near = repaired(self.instance, self.x, rows)
            moved = ((near[name], x) for name, x in self.x.items() if near[name] is not x)
            if all(abs(new - x) <= _LAST_PLACES * x for new, x in moved):
                self.x = near
        first = {v.where: v for v in reversed(self.violations)}
        for violation in at_end:
            earlier = first.get(violation.where, violation)
            first[violation.where] = replace(violation, arrival=earlier.arrival)
        self.violations = sorted(first.values(), key=lambda v: (-v.excess, v.arrival or 0))

    @property
    def solution(self) -> Solution:
        return dict(self.x)

    @staticmethod
    def made_feasible(instance: RowProblem, solution: Solution) -> Solution:
        return repaired(instance, solution)

    def exact_value(self) -> Fraction | None:
        if self.rounded or self.instance.error or any(not 0 <= v <= 1 for v in self.x.values()):
            return None
        return self.instance.value_of(self.x)

    def costs(self) -> Sequence[Fraction]:
        if (exact := self.exact_value()) is not None:
            return [exact]
        # An x outside its box is refuted; clipping only keeps the value finite.
        x = {name: max(-_FAR_OUT, min(_FAR_OUT, float(v))) for name, v in self.x.items() if v}
        return [rational(self.instance.objective.expectation(x))]


class CoveringGame(_RowGame):
    @staticmethod
    def setup_of(instance: RowProblem) -> CoveringSetup:
        return CoveringSetup(instance.resources, instance.objective, instance.row_sparsity)

    @staticmethod
    def known_from(instance: RowProblem) -> Mapping[str, int]:
        return dict.fromkeys(instance.resources, 0)

    @staticmethod
    def is_in_lp(instance: RowProblem, solution: Solution, tolerance: Fraction) -> bool | None:
        """Whether x satisfies every knapsack-cover row; None if that could not be decided."""
        complete = True
        for row in instance.rows:
            clock.tick()
            found = separate(row, solution, tolerance)
            if found.given is not None:
                return False
            complete &= found.complete
        return complete or None

    def _reveal(self, index: int) -> object:
        return self.instance.rows[index]

    def _apply(self, index: int, decisions: Mapping[str, Any]) -> None:
        for name, value in decisions.items():
            if name not in self.x:
                raise InputError(f"{quote(name)} is not a resource")
            self._set(index, name, value, may_rise=True)
        self._note_row(index, self.names[index], self.instance.rows[index].load(self.x))


class PackingGame(_RowGame):
    def __init__(
        self, instance: RowProblem, player: Player, tolerance: Fraction, chance: Chance
    ) -> None:
        super().__init__(instance, player, tolerance, chance)
        self.arrived: set[str] = set()
        self.loads = {row.name: ZERO for row in instance.rows}

    @staticmethod
    def setup_of(instance: RowProblem) -> PackingSetup:
        return PackingSetup(
            rows=tuple(row.name for row in instance.rows),
            box=ONE if instance.objective.monotone else Fraction(2, 3),
            d=instance.row_sparsity,
            rho=_widest(list(row.normalised.values()) for row in instance.rows),
            column_sparsity=1 + max(map(len, instance.columns.values()), default=0),
            value_spread=_value_spread(instance),
        )

    @staticmethod
    def known_from(instance: RowProblem) -> Mapping[str, int]:
        return {**dict.fromkeys(instance.forbidden, 0), **instance.position}

    def _seen(self, x: Mapping[str, float]) -> Mapping[str, float]:
        # A linear gradient reads no x, and checking one would make a long run quadratic.
        for name in x if self.instance.objective.degree != 1 else ():
            self._require_arrived(name)
        return x

    def _require_arrived(self, name: str) -> None:
        if name not in self.arrived:
            raise InputError(f"{quote(name)} is not a resource that has arrived")

    def _gradient(self, name: str, x: Mapping[str, float]) -> float:
        return float(self.instance.objective.gradient(self._seen(x), [name])(np.zeros(1))[0])

    def _expectation(self, x: Mapping[str, float]) -> float:
        for name in x:
            self._require_arrived(name)
        return self.instance.objective.expectation(x)

    def _reveal(self, index: int) -> ResourceArrival:
        name = self.names[index]
        self.arrived.add(name)
        column = dict(self.instance.columns[name])
        return ResourceArrival(name, column, partial(self._gradient, name), self._expectation)

    def _apply(self, index: int, decisions: Mapping[str, Any]) -> None:
        for name, value in decisions.items():
            if name in self.instance.forbidden:
                with located(f"x of {quote(name)}"):
                    found = forbidden_violations(self.instance, {name: rational(value)})
                self.violations += [replace(own, arrival=index + 1) for own in found]
                continue
            self._require_arrived(name)
            old = self.x[name]
            self._set(index, name, value, may_rise=name == self.names[index])
            change = self.x[name] - old
            for row, b in self.instance.columns[name].items() if change else ():
                self.loads[row] += b * change
                if self.loads[row] > 1:
                    self._note_row(index, row, self.loads[row])


def _value_spread(instance: RowProblem) -> Fraction | None:
    structure = instance.objective.structure
    if instance.objective.degree != 1 or structure is None:
        return None
    values = structure.linear
    return _widest(
        [values[name] / b for name, b in row.normalised.items() if values.get(name)]
        for row in instance.rows
    )


def _widest(rows: Iterable[list[Fraction]]) -> Fraction:
    return max((max(row) / min(row) for row in rows if row), default=ONE)
