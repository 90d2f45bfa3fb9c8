"""One online run: the arrivals in order, the decisions, and any that break the rules."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np

from certify.algorithms.protocol import RequestArrival, ResourceArrival, Setup
from certify.kernel.primal import primal_violations, row_violation, unserved
from certify.kernel.violation import Violation
from certify.running.nudge import nudge
from certify.running.player import Player
from certify.running.setups import setup_of
from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.numbers import ONE, ZERO, is_floating, rational, show
from instances.costs.curve import Curve
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance, Solution
from instances.problems.row_problems import Covering, Packing
from instances.problems.strategies import Choice

_FAR_OUT = 2


class Game(ABC):
    """The state of a run. Iterating plays it, yielding each arrival's number from 1."""

    instance: Instance
    names: Sequence[str]
    """The arrivals, in order."""

    def __init__(self, player: Player, tolerance: Fraction) -> None:
        self.player, self.tolerance = player, tolerance
        self.violations: list[Violation] = []
        self.floating = False
        """Whether any decision was given in floating point."""
        self.rounded: set[str] = set()
        """The decisions that may carry rounding. Only these earn a constraint the tolerance."""

    @cached_property
    def setup(self) -> Setup:
        return setup_of(self.instance)

    def __iter__(self) -> Iterator[int]:
        self.player.start(self.setup)
        for index in range(len(self.names)):
            clock.tick()
            decisions = self.player.arrive(self._reveal(index), index + 1)
            with located(quote(self.player.name), f"arrival {index + 1}"):
                self._apply(index, decisions)
            yield index + 1
        self._finish()

    @abstractmethod
    def _reveal(self, index: int) -> object: ...

    @abstractmethod
    def _apply(self, index: int, decisions: Mapping[str, Any]) -> None: ...

    @abstractmethod
    def _finish(self) -> None: ...

    @property
    @abstractmethod
    def solution(self) -> Solution:
        """A copy of the decisions so far."""

    @abstractmethod
    def costs(self) -> Sequence[Fraction]:
        """The online value so far, family by family."""

    def exact_value(self) -> Fraction | None:
        """The online value so far, if no rounding enters it."""
        return None if self.instance.error else sum(self.costs(), ZERO)


class _AllocationGame(Game):
    instance: Allocation

    def __init__(self, instance: Allocation, player: Player, tolerance: Fraction) -> None:
        super().__init__(player, tolerance)
        self.instance, self.names = instance, [request.name for request in instance.requests]
        self.choices: dict[str, Choice] = {}
        self.requests = dict(zip(self.names, instance.requests, strict=True))
        self.load = dict.fromkeys(instance.resources, ZERO)
        self.cost = dict.fromkeys(instance.resources, ZERO)
        self.users: dict[str, list[str]] = {name: [] for name in instance.resources}

    def _marginal(self, request: str, resource: str, load: Fraction) -> Fraction:
        cost = self.instance.resources[resource]
        if isinstance(cost, Curve):
            after = rational(cost.value(self.load[resource] + rational(load)))
        else:
            after = cost.checked(frozenset([*self.users[resource], request]))
        marginal = after - self.cost[resource]
        if marginal.numerator < 0:
            cause = f"the theorem needs a cost that never falls, but {quote(request)} lowers it"
            raise InputError(cause, f"resources[{quote(resource)}]")
        return marginal

    def _reveal(self, index: int) -> RequestArrival:
        name = self.names[index]
        return RequestArrival(name, self.requests[name].strategies, partial(self._marginal, name))

    def _apply(self, index: int, decisions: Mapping[str, Any]) -> None:
        request = self.instance.requests[index]
        for name, strategy in decisions.items():
            if name != request.name and name not in self.choices:
                raise InputError(f"{quote(name)} is not a request that has arrived")
            if (
                name in self.choices
                and self.requests[name].strategies.find(strategy) != self.choices[name]
            ):
                where = f"request {name}, whose strategy was taken back"
                taken_back = Violation("decision", where, {"request": name}, ZERO, ">=", ONE)
                self.violations.append(replace(taken_back, arrival=index + 1))
        strategy = decisions.get(request.name)
        choice = None if strategy is None else request.strategies.find(strategy)
        if choice is None:
            self.violations.append(unserved(request.name, index + 1))
        self.choices[request.name] = choice or ()
        for resource, load in request.strategies.loads(choice or ()).items():
            self.cost[resource] += self._marginal(request.name, resource, load)
            self.load[resource] += load
            self.users[resource].append(request.name)

    def _finish(self) -> None:
        self.violations = self.violations or primal_violations(self.instance, self.solution)

    @property
    def solution(self) -> Solution:
        return list(self.choices.values())

    def costs(self) -> Sequence[Fraction]:
        return list(self.cost.values())


class _SelectionGame(Game):
    instance: Covering | Packing

    def __init__(self, instance: Covering | Packing, player: Player, tolerance: Fraction) -> None:
        super().__init__(player, tolerance)
        self.instance = instance
        self.x = dict.fromkeys(instance.resources, ZERO)

    def _set(self, index: int, name: str, value: object, may_rise: bool) -> None:
        with located(f"x of {quote(name)}"):
            new, old = rational(value), self.x[name]
            if abs(new) > 10**100:
                raise InputError(f"{show(new)} is out of range")
        self.floating |= (floating := is_floating(value))
        rounded = floating and (new.denominator != 1 or self.player.rounds_to_whole)
        forbidden = new < old or (new > old and not may_rise)
        noise = self.tolerance * (abs(old) or ONE) if rounded or name in self.rounded else ZERO
        if forbidden and abs(new - old) <= noise:
            return  # rounding takes no decision back: the earlier one stands
        if rounded:
            self.rounded.add(name)
        elif new != old:
            self.rounded.discard(name)
        self.x[name] = new
        names = {"resource": name}
        if new < old:
            where = f"x of {name}, which was lowered"
            self.violations.append(Violation("decision", where, names, new, ">=", old, index + 1))
        elif new > old and not may_rise:
            where = f"x of {name}, which was raised after its arrival"
            self.violations.append(Violation("decision", where, names, new, "<=", old, index + 1))

    def _note_row(self, index: int, row: str, load: Fraction) -> None:
        named = self.instance.row_named[row]
        violation = row_violation(named, load, self.instance.sign, ZERO)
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
        missed = primal_violations(self.instance, self.x)
        at_end = [violation for violation in missed if not self._forgives(violation)]
        if missed and not at_end and not self.violations:
            rows = [self.instance.row_named[v.names["row"]] for v in missed if v.family == "row"]
            self.x = nudge(self.instance, self.x, rows)
        first = {v.where: v for v in reversed(self.violations)}
        for violation in at_end:
            earlier = first.get(violation.where, violation)
            first[violation.where] = replace(violation, arrival=earlier.arrival)
        self.violations = sorted(first.values(), key=lambda v: (-v.excess, v.arrival or 0))

    @property
    def solution(self) -> Solution:
        return dict(self.x)

    def exact_value(self) -> Fraction | None:
        if self.rounded or self.instance.error or any(not 0 <= v <= 1 for v in self.x.values()):
            return None
        return self.instance.objective.exact_expectation(self.x)

    def costs(self) -> Sequence[Fraction]:
        if (exact := self.exact_value()) is not None:
            return [exact]
        # An x outside its box is refuted; clipping only keeps the value finite.
        x = {name: max(-_FAR_OUT, min(_FAR_OUT, float(v))) for name, v in self.x.items() if v}
        return [rational(self.instance.objective.expectation(x))]


class _CoveringGame(_SelectionGame):
    def __init__(self, instance: Covering, player: Player, tolerance: Fraction) -> None:
        super().__init__(instance, player, tolerance)
        self.names = [row.name for row in instance.rows]

    def _reveal(self, index: int) -> object:
        return self.instance.rows[index]

    def _apply(self, index: int, decisions: Mapping[str, Any]) -> None:
        for name, value in decisions.items():
            if name not in self.x:
                raise InputError(f"{quote(name)} is not a resource")
            self._set(index, name, value, may_rise=True)
        self._note_row(index, self.names[index], self.instance.rows[index].load(self.x))


class _PackingGame(_SelectionGame):
    def __init__(self, instance: Packing, player: Player, tolerance: Fraction) -> None:
        super().__init__(instance, player, tolerance)
        self.names = instance.resources
        self.arrived: set[str] = set()
        self.loads = {row.name: ZERO for row in instance.rows}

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
            self._require_arrived(name)
            old = self.x[name]
            self._set(index, name, value, may_rise=name == self.names[index])
            change = self.x[name] - old
            for row, b in self.instance.columns[name].items() if change else ():
                self.loads[row] += b * change
                if self.loads[row] > 1:
                    self._note_row(index, row, self.loads[row])


def new_game(instance: Instance, player: Player, tolerance: Fraction) -> Game:
    if isinstance(instance, Allocation):
        return _AllocationGame(instance, player, tolerance)
    if isinstance(instance, Covering):
        return _CoveringGame(instance, player, tolerance)
    return _PackingGame(instance, player, tolerance)
