"""The rules of an allocation: a request is given one strategy as it arrives, for good."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from certify.algorithms.chance import Chance
from certify.algorithms.protocol import AllocationSetup, RequestArrival
from certify.kernel.problems.allocation import Strategy, unserved
from certify.kernel.violation import Violation
from certify.running.game import Game
from certify.running.player import Player
from instances.basics.errors import InputError, quote
from instances.basics.numbers import ONE, ZERO, rational
from instances.costs.curve import Curve
from instances.formats.models import Name
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Solution
from instances.problems.strategies import Choice


class AllocationGame(Game[Allocation]):
    step_shape, decided, gives_start = dict[Name, Strategy], "request", True

    def __init__(
        self, instance: Allocation, player: Player, tolerance: Fraction, chance: Chance
    ) -> None:
        super().__init__(instance, player, tolerance, chance)
        self.choices: dict[str, Choice] = {}
        self.requests = dict(zip(self.names, instance.requests, strict=True))
        self.load = dict.fromkeys(instance.resources, ZERO)
        self.cost = dict.fromkeys(instance.resources, ZERO)
        curves = ((e, own) for e, own in instance.resources.items() if isinstance(own, Curve))
        lines = ((e, own.affine) for e, own in curves if own.monotone and not own.error)
        self.lines = {e: (own[0] or None, own[1], own[1] == 1) for e, own in lines if own}
        """The charge and the slope of each cost that has no more than those, and if that is 1."""
        self.users: dict[str, list[str]] = {name: [] for name in instance.resources}

    @staticmethod
    def setup_of(instance: Allocation) -> AllocationSetup:
        opening = instance.application.opening_charges if instance.application else {}
        return AllocationSetup(tuple(instance.resources), opening=opening)

    def _marginal(self, request: str, resource: str, load: Fraction) -> Fraction:
        cost = self.instance.resources[resource]
        if (line := self.lines.get(resource)) and type(load) is Fraction and load.numerator > 0:
            charge, slope, is_one = line
            own = load if is_one else slope if load is ONE else slope * load
            if charge is None or self.load[resource]:
                return own
            return own + charge if own else charge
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
        self._take(index, choice or ())

    def _take(self, index: int, choice: Choice) -> None:
        request = self.instance.requests[index]
        for resource, load in request.strategies.loads(choice).items():
            self.cost[resource] += self._marginal(request.name, resource, load)
            self.load[resource] += load
            self.users[resource].append(request.name)

    def _finish(self) -> None:
        self.violations = self.violations or self.checker.primal_violations(self.solution)

    @property
    def solution(self) -> Solution:
        return list(self.choices.values())

    def costs(self) -> Sequence[Fraction]:
        return list(self.cost.values())

    @classmethod
    def steps_to(cls, instance: Allocation, solution: Any) -> list[dict[str, Any]]:
        chosen = dict(zip(instance.arrival_names, solution, strict=False))
        return [{name: chosen.get(name)} for name in instance.arrival_names]

    @staticmethod
    def end_of(instance: Allocation, last: Mapping[str, Any]) -> Any:
        return [last.get(name) for name in instance.arrival_names]

    @staticmethod
    def decides(decision: Any) -> bool:
        return decision is not None
