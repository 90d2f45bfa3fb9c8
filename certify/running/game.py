"""One online run: the arrivals in order, the decisions, and any that break the rules."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Generic, cast

from certify.algorithms.chance import Chance
from certify.algorithms.protocol import Setup
from certify.kernel.bound import own_bound
from certify.kernel.checker import P, checker_of
from certify.kernel.shapes import Values
from certify.kernel.violation import DualCheck, Violation
from certify.running.judgement import Terms
from certify.running.player import Player
from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import changed
from instances.basics.numbers import ZERO, is_floating, rational
from instances.problems.any_problem import Solution
from instances.problems.pricing import Proof


class Game(ABC, Generic[P]):
    """The state of a run. Iterating plays it, yielding each arrival's number from 1."""

    step_shape: ClassVar[Any] = Values
    """The JSON type of one arrival's decisions in a solution file."""
    decided: ClassVar[str] = "resource"
    """What a decision is about."""
    gives_start: ClassVar[bool] = False
    """Whether a solution that broke no rule is integral, so that the optimum may start from it."""

    def __init__(self, instance: P, player: Player, tolerance: Fraction, chance: Chance) -> None:
        self.instance, self.player = instance, player
        self.tolerance, self.chance = tolerance, chance
        self.names, self.checker = instance.arrival_names, checker_of(instance)
        self.violations: list[Violation] = []
        self.invariants: dict[str, Violation | None] = {}
        """The lemmas that the algorithm has stated, each with its first failure."""
        self.floating = False
        """Whether any decision was given in floating point."""
        self.rounded: set[str] = set()
        """The decisions that may carry rounding. Only these earn a constraint the tolerance."""
        self.steps: list[dict[str, Fraction]] | None = None
        """If it is to be rounded: for each arrival, the x that changed, held within [0, 1]."""

    @staticmethod
    @abstractmethod
    def setup_of(instance: P) -> Setup:
        """What an algorithm is told in advance."""

    @cached_property
    def setup(self) -> Setup:
        return changed(self.setup_of(self.instance), random=self.chance)

    def __iter__(self) -> Iterator[int]:
        self.begin()
        return self.arrivals()

    def begin(self) -> None:
        self.player.start(self.setup)

    def arrivals(self) -> Iterator[int]:
        who = quote(self.player.name)
        for index in range(len(self.names)):
            clock.tick()
            decisions = self.player.arrive(self._reveal(index), index + 1)
            with located(who, f"arrival {index + 1}"):
                self._apply(index, decisions)
                if self.player.has("invariants"):
                    self._check_invariants(index + 1)
            yield index + 1
        self._finish()

    def _check_invariants(self, arrival: int) -> None:
        with located("invariants()"):
            for name, *sides in self.player.invariants():
                lhs, rhs = map(rational, sides)
                rounded = self.floating or self.instance.error or any(map(is_floating, sides))
                allowed = self.tolerance * (abs(lhs) + abs(rhs)) if rounded else ZERO
                if not self.invariants.setdefault(name) and lhs - rhs > allowed:
                    where, names = f"invariant {name}", {"invariant": name}
                    self.invariants[name] = Violation(
                        "invariant", where, names, lhs, "<=", rhs, arrival
                    )

    @property
    def broken_invariants(self) -> list[Violation]:
        return sorted(filter(None, self.invariants.values()), key=lambda own: own.arrival or 0)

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
        """The online value so far, cost by cost."""

    def exact_value(self) -> Fraction | None:
        """The online value so far, if no rounding enters it."""
        return None if self.instance.error else sum(self.costs(), ZERO)

    @staticmethod
    def made_feasible(instance: P, solution: Solution) -> Solution:
        """The solution of a run that broke no rule, moved so that it needs no tolerance."""
        return solution

    @staticmethod
    def terms(instance: P, solution: Solution, duals: Any) -> Terms:
        """Nothing, where the online value has no constant and no terms that cancel."""
        return Terms()

    @staticmethod
    def require_solvable(instance: P, violations: Sequence[Violation]) -> None:
        """Refuse the instance, if no algorithm could have avoided these violations.

        There are none if a final solution does not show that each prefix is feasible.
        """

    @staticmethod
    def reference(instance: P) -> Proof | None:
        """The LP's own best dual, if the checker of this problem may ask for it."""
        return None

    @staticmethod
    def own_bound(instance: P, duals: Any, check: DualCheck | None) -> Proof | None:
        """The best feasible dual along these."""
        return own_bound(cast(Any, checker_of(instance)), duals, check)

    @staticmethod
    def dual_values(instance: P) -> Callable[[Any, int], Fraction]:
        """Gives the objective of the duals after each number of arrivals in turn."""
        return lambda duals, arrivals: duals.against(instance.prefix(arrivals)).value

    @staticmethod
    def is_in_lp(instance: P, solution: Solution, tolerance: Fraction) -> bool | None:
        """Whether the solution meets the rows that only the LP has; None if there are none."""
        return None

    @staticmethod
    def known_from(instance: P) -> Mapping[str, int]:
        """For each name, the first arrival, from 0, at which a decision about it may be made."""
        return {name: index for index, name in enumerate(instance.arrival_names)}

    @classmethod
    def steps_to(cls, instance: P, solution: Any) -> list[dict[str, Any]]:
        """Steps that end at the solution in a file, and break no rule that it does not force."""
        steps: list[dict[str, Any]] = [{} for _ in instance.arrival_names]
        known = cls.known_from(instance)
        if not steps and any(map(rational, solution.values())):
            raise InputError("nothing arrives, so nothing can have been decided")
        for name, value in solution.items() if steps else ():
            steps[known[name]][name] = value
        return steps

    @staticmethod
    def end_of(instance: P, last: Mapping[str, Any]) -> Any:
        """The solution, as a file holds it, that these last decisions make."""
        return last

    @staticmethod
    def decides(decision: Any) -> bool:
        """Whether a decision in a file is more than what holds before any is made."""
        return bool(rational(decision))
