"""The rules of an online LP: after each arrival, every revealed row and bound holds."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from copy import copy, deepcopy
from dataclasses import replace
from fractions import Fraction
from typing import Any

from certify.algorithms.chance import Chance
from certify.algorithms.protocol import LPSetup
from certify.kernel.checker import NOISE
from certify.kernel.problems.online_lp import row_violation, size_of_objective, variable_violation
from certify.kernel.violation import DualCheck, Violation
from certify.running.game import Game
from certify.running.judgement import Terms
from certify.running.player import Player
from instances.basics import clock
from instances.basics.errors import InputError, located, printable, quote
from instances.basics.frozen import assign
from instances.basics.numbers import ONE, ZERO, is_floating, rational, show, total
from instances.problems.any_problem import Fractional
from instances.problems.lp_duals import LPDuals, proof_from
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable
from instances.problems.online_lp import OnlineLP
from instances.problems.pricing import Proof
from lp_models import direct

_LONG_COLUMN = 4
_LARGEST = 10**150
_HELPS = {">=": 1, "<=": -1, "=": 0}


def _plus(so_far: Fraction, a: Fraction, x: Fraction) -> Fraction:
    """so_far + a·x. Most loads are 0 and most entries 1, and fractions are slow."""
    term = x if a == 1 else a * x
    return so_far + term if so_far else term


class LPGame(Game[OnlineLP]):
    """Only the rows that an arrival may break are looked at, so a run takes linear time."""

    decided, gives_start = "variable", True

    def __init__(
        self, instance: OnlineLP, player: Player, tolerance: Fraction, chance: Chance
    ) -> None:
        super().__init__(instance, player, tolerance, chance)
        self.x: dict[str, Fraction] = {}
        self.value = instance.constant
        self.loads: dict[str, Fraction] = {}
        self.sizes: dict[str, Fraction] = {}
        """For each row, the total size of its terms that may carry rounding."""
        self.columns: dict[str, dict[str, Fraction]] = {}
        self.helpers: dict[str, dict[str, Fraction]] = defaultdict(dict)
        self.helped: dict[str, dict[str, None]] = defaultdict(dict)
        """Entries by row, and their rows by variable, that ``loads`` and ``columns`` leave out.

        A rising variable, such as ski rental's purchase, may be in every row, and break none.
        """
        self.fresh: dict[str, None] = {}
        """The variables that this arrival revealed or changed."""
        self.touched: dict[str, None] = {}
        self._largest = ZERO
        """Of the decisions in floating point."""
        self._failed: set[str] = set()
        self._unknown: dict[str, None] = {}
        """Rows whose earlier loads a recorded solution does not tell."""
        self._admit(instance)

    @staticmethod
    def setup_of(instance: OnlineLP) -> LPSetup:
        return LPSetup(instance.sense, instance.variables, instance.rows, deepcopy(instance.data))

    def _admit(self, step: OnlineLP | LPArrival) -> None:
        for variable in step.variables:
            self.x[variable.name], self.columns[variable.name] = ZERO, dict(variable.column)
        for row in step.rows:
            self.loads[row.name] = self.sizes[row.name] = ZERO
            self.touched[row.name] = None
            for name, a in row.coefficients.items():
                is_long = len(self.columns[name]) >= _LONG_COLUMN
                rises = is_long and self.instance.all_variables[name].rule == "rising"
                if rises and _HELPS[row.relation] * a.numerator > 0:
                    self.helpers[row.name][name], self.helped[name][row.name] = a, None
                    continue
                self.columns[name][row.name] = a
                if term := self.x[name] and a * self.x[name]:
                    self.loads[row.name] += term
                    self.sizes[row.name] += abs(term) if name in self.rounded else 0
        for variable in step.variables:
            self.fresh[variable.name] = None
            if variable.lower or variable.upper:
                self._move(variable, variable.start, False)

    def _move(self, variable: LPVariable, new: Fraction, rounded: bool) -> None:
        name, old = variable.name, self.x[variable.name]
        self.fresh[name] = None
        if not (change := new - old if old else new):
            return
        if change.numerator < 0 or (name in self.rounded and not rounded):
            self.touched |= self.helped.get(name, {})
        growth = (abs(new) if rounded else 0) - (abs(old) if name in self.rounded else 0)
        (self.rounded.add if rounded else self.rounded.discard)(name)
        self.x[name], self.value = new, _plus(self.value, variable.cost, change)
        for row, a in self.columns[name].items():
            self.loads[row] = _plus(self.loads[row], a, change)
            self.touched[row] = None
            if growth:
                self.sizes[row] += abs(a) * growth

    def _reveal(self, index: int) -> LPArrival:
        self._admit(arrival := self.instance.arrivals[index])
        if isinstance(arrival.data, dict | list):  # the algorithm may change its own copy
            assign(arrival := copy(arrival), data=deepcopy(arrival.data))
        return arrival

    def _apply(self, index: int, decisions: Mapping[str, Any]) -> None:
        revealed = set(self.fresh)
        for name, value in decisions.items():
            if name not in self.x:
                raise InputError(f"{quote(name)} is not a variable that has been revealed")
            variable = self.instance.all_variables[name]
            with located(quote(name)):
                self._set(index, variable, value, name in revealed)
        self._check(index + 1)

    def _set(self, index: int, variable: LPVariable, value: object, is_new: bool) -> None:
        name, new, old = variable.name, rational(value), self.x[variable.name]
        if abs(new.numerator) > _LARGEST * new.denominator:
            raise InputError(f"{show(new)} is out of range")
        self.floating |= (floating := is_floating(value))
        self._largest = max(self._largest, abs(new)) if floating else self._largest
        if rounded := floating and new.denominator != 1:
            # What misses a bound or a whole number by mere rounding is put there.
            whole = variable.integer or self.player.integral
            nearest = variable.clipped(Fraction(round(new)) if whole else new)
            new = nearest if abs(new - nearest) <= self.tolerance * max(abs(new), ONE) else new
        fixed = variable.rule == "fixed" and not is_new
        if (fixed and new != old) or (variable.rule == "rising" and new < old):
            if abs(new - old) <= self.tolerance * (abs(old) or ONE) and (
                rounded or name in self.rounded
            ):
                return  # rounding takes no decision back: the earlier one stands
            did = "changed after its arrival" if fixed else "lowered, though it may only rise"
            where, names = f"{name}, which was {did}", {"variable": name}
            broken = Violation("decision", where, names, new, ">=", old)
            self._note(replace(broken, relation="<=") if new > old else broken, index + 1)
        self._move(variable, new, rounded)

    def _check(self, arrival: int | None) -> None:
        variables, whole = self.instance.all_variables, self.player.integral
        for name in self.fresh:
            self._note(variable_violation(variables[name], self.x[name], whole), arrival)
        for name in self.fresh if self.player.final_only else ():
            if variables[name].rule != "fixed":
                self._unknown |= dict.fromkeys(self.instance.columns[name])
        now = [name for name in self.touched if name not in self._unknown]
        for name in now if arrival else [*now, *self._unknown]:
            row, load, size = self.instance.all_rows[name], self.loads[name], self.sizes[name]
            for key, a in self.helpers.get(name, {}).items():
                if term := self.x[key] and a * self.x[key]:
                    load, size = load + term, size + abs(term) if key in self.rounded else size
            missed = row_violation(row, load)
            if missed and missed.excess > self.tolerance * self._size(row, size):
                self._note(missed, arrival)
        self.fresh, self.touched = {}, {}

    def _size(self, row: LPRow, size: Fraction) -> Fraction:
        """What earns a row the tolerance. With a side of 0, every term may be a solver's noise."""
        if not size or row.rhs:
            return size and size + abs(row.rhs)
        entries = self.instance.entries[row.name].items()
        return size + NOISE * self._largest * total(abs(a) for k, a in entries if k in self.rounded)

    def _note(self, violation: Violation | None, arrival: int | None) -> None:
        if violation and violation.where not in self._failed:
            self._failed.add(violation.where)
            self.violations.append(replace(violation, arrival=arrival))

    def _finish(self) -> None:
        self._check(None)

    @property
    def solution(self) -> Fractional:
        return dict(self.x)

    def costs(self) -> Sequence[Fraction]:
        return [self.value]

    def exact_value(self) -> Fraction | None:
        return None if self.rounded else self.value

    @staticmethod
    def known_from(instance: OnlineLP) -> Mapping[str, int]:
        arrivals = enumerate(instance.arrivals)
        later = {own.name: index for index, arrival in arrivals for own in arrival.variables}
        return {name: later.get(name, 0) for name in instance.all_variables}

    @staticmethod
    def made_feasible(instance: OnlineLP, solution: Fractional) -> Fractional:
        return direct.feasible_near(instance, solution)

    @staticmethod
    def terms(instance: OnlineLP, solution: Fractional, duals: LPDuals | None) -> Terms:
        size = total(abs(instance.all_variables[name].cost * x) for name, x in solution.items())
        size += size_of_objective(instance, duals) if duals else 0
        return Terms(instance.constant, size + abs(instance.constant))

    @staticmethod
    def require_solvable(instance: OnlineLP, violations: Sequence[Violation]) -> None:
        if violations or len(instance.arrivals) > 1:
            first = min((v.arrival or len(instance.arrivals) for v in violations), default=1)
            direct.require_feasible_prefixes(instance, first)
        if violations and not instance.arrivals:
            cause = f"nothing arrives, so no decision can mend {printable(violations[0].where)}"
            raise InputError(f"{cause}. Leave the key out to decide all in one step", "arrivals")

    @staticmethod
    def reference(instance: OnlineLP) -> Proof | None:
        return direct.optimal_dual(instance)

    @staticmethod
    def own_bound(instance: OnlineLP, duals: LPDuals, check: DualCheck | None) -> Proof | None:
        if check is not None and check.holds and check.reference is not None:
            return check.reference
        with clock.unlimited():
            return proof_from(instance, duals.rows)

    @staticmethod
    def dual_values(instance: OnlineLP) -> Callable[[LPDuals, int], Fraction]:
        return _RunningObjective(instance)


class _RunningObjective:
    """The dual objective of the revealed LP, updated by what changed since it was last asked.

    It is linear in y and z. Each lower bound moves its variable's terms to the right-hand sides.
    """

    def __init__(self, instance: OnlineLP) -> None:
        self._lp, self._value, self._arrivals = instance, instance.constant, 0
        self._weights: dict[str, dict[str, Fraction]] = {"rows": {}, "upper": {}}
        self._before: Mapping[str, Mapping[str, Any]] = {"rows": {}, "upper": {}}
        self._admit(instance)

    def _admit(self, step: OnlineLP | LPArrival) -> None:
        lp, weights = self._lp, self._weights["rows"]
        for row in step.rows:
            lowers = ((a, lp.all_variables[name].lower) for name, a in row.coefficients.items())
            least = total(a * lower for a, lower in lowers if lower)
            weights[row.name] = lp.direction(row.name) * (row.rhs - least)
        for own in step.variables:
            lower = own.lower or ZERO
            self._weights["upper"][own.name] = lp.sign * (lower - (own.upper or ZERO))
            self._value += lower and lower * own.cost
            for name, a in own.column.items() if lower else ():
                weights[name] -= (moved := lp.direction(name) * a * lower)
                self._value -= moved * rational(self._before["rows"].get(name, 0))

    def __call__(self, duals: LPDuals, arrivals: int) -> Fraction:
        for arrival in self._lp.arrivals[self._arrivals : arrivals]:
            self._admit(arrival)
        self._arrivals = arrivals
        for kind, now in duals.given.items():
            before, weights = self._before[kind], self._weights[kind]
            changed = [name for name, value in now.items() if before.get(name) is not value]
            if len(now) - sum(name not in before for name in changed) < len(before):
                changed += before.keys() - now.keys()
            for name in changed:
                if name in weights:
                    change = rational(now.get(name, 0)) - rational(before.get(name, 0))
                    self._value += weights[name] * change
                else:
                    raise InputError(f"{quote(name)} has not been revealed", kind)
        self._before = duals.given
        return self._value
