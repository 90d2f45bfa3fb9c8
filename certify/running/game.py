"""One online run: the arrivals in order, the decisions, and any that break the rules."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Generic

from certify.algorithms.protocol import (
    Setup,
)
from certify.kernel.checker import P, checker_of
from certify.kernel.shapes import Values
from certify.kernel.violation import Violation
from certify.running.player import Player
from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.numbers import (
    ZERO,
    rational,
)
from instances.problems.any_problem import Solution


class Game(ABC, Generic[P]):
    """The state of a run. Iterating plays it, yielding each arrival's number from 1."""

    step_shape: ClassVar[Any] = Values
    """The JSON type of one arrival's decisions in a solution file."""
    decided: ClassVar[str] = "resource"
    """What a decision is about."""
    gives_start: ClassVar[bool] = False
    """Whether a solution that broke no rule is integral, so that the optimum may start from it."""

    def __init__(self, instance: P, player: Player, tolerance: Fraction) -> None:
        self.instance, self.player, self.tolerance = instance, player, tolerance
        self.names, self.checker = instance.arrival_names, checker_of(instance)
        self.violations: list[Violation] = []
        self.floating = False
        """Whether any decision was given in floating point."""
        self.rounded: set[str] = set()
        """The decisions that may carry rounding. Only these earn a constraint the tolerance."""

    @staticmethod
    @abstractmethod
    def setup_of(instance: P) -> Setup:
        """What an algorithm is told in advance."""

    @cached_property
    def setup(self) -> Setup:
        return self.setup_of(self.instance)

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
        """The online value so far, cost by cost."""

    def exact_value(self) -> Fraction | None:
        """The online value so far, if no rounding enters it."""
        return None if self.instance.error else sum(self.costs(), ZERO)

    @staticmethod
    def made_feasible(instance: P, solution: Solution) -> Solution:
        """The solution of a run that broke no rule, moved so that it needs no tolerance."""
        return solution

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
