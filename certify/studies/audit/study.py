"""One instance under audit: what several checks need of it, computed once."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Generic, TypeAlias, TypeVar, cast

from certify.algorithms import DEFAULT
from certify.algorithms.protocol import Setup
from certify.kernel.violation import Violation
from certify.running.judgement import TOLERANCE
from certify.running.player import AlgorithmLike, Player
from certify.running.problems import new_game, setup_of
from certify.smoothness.frontier import Frontier, Point
from certify.smoothness.problems import frontier_of
from certify.studies.audit.cases import Case
from instances.basics.errors import TooLargeError
from instances.basics.numbers import ONE, ZERO
from instances.problems.any_problem import Instance
from lp_models.problems import programs_of

StandIns = Mapping[str, AlgorithmLike]
"""Algorithms to audit in place of the built-in ones of these names."""
InstanceT = TypeVar("InstanceT", bound=Instance)
SetupT = TypeVar("SetupT", bound=Setup)


@dataclass(frozen=True)
class Step:
    """A run just after an arrival. ``instance`` is what has arrived.

    ``solution`` and ``duals`` have the problem's own types; ``tolerance`` is for comparisons.
    """

    arrival: int
    instance: Instance
    solution: Any
    value: Fraction
    violations: list[Violation]
    duals: Any
    claimed: Fraction | None
    tolerance: Fraction


class Study(Generic[InstanceT, SetupT]):
    """A check names its problem's types, since it is given only that problem's instances."""

    def __init__(self, case: Case, stand_ins: StandIns, tolerance: Fraction = TOLERANCE) -> None:
        self.case, self._stand_ins = case, stand_ins
        self.instance = cast(InstanceT, case.instance)
        self.setup = cast(SetupT, setup_of(case.instance))
        self._tolerance = TOLERANCE if case.instance.error else tolerance
        self._optima: dict[int, Fraction] = {}
        self._runs: dict[tuple[str, Point], list[Step]] = {}

    @cached_property
    def frontier(self) -> Frontier:
        return frontier_of(self.instance, self.setup)

    @cached_property
    def pair(self) -> Point | None:
        """A pair that satisfies the definition with no room to spare: the best, if any is."""
        others = (vertex for vertex in self.frontier.vertices if vertex[0] > 0)
        return self.frontier.best(self.setup.theorem_ratio) or next(others, None)

    def steps(self, pair: Point = (ONE, ZERO), algorithm: str | None = None) -> list[Step]:
        """The run of the paper's algorithm, or of this built-in one, with duals at ``pair``."""
        key = algorithm or DEFAULT[self.instance.problem], pair
        if key not in self._runs:
            self._runs[key] = list(self._play(*key))
        return self._runs[key]

    def _play(self, name: str, pair: Point) -> Iterator[Step]:
        player = Player(self._stand_ins.get(name, name), self.instance.problem)
        game = new_game(self.instance, player, TOLERANCE)
        for arrival in game:
            yield Step(
                arrival,
                self.instance.prefix(arrival),
                game.solution,
                sum(game.costs(), ZERO),
                list(game.violations),
                player.duals(*pair),
                player.claimed_ratio(*pair),
                self._tolerance,
            )

    def optimum(self, step: Step) -> Fraction:
        """The integer optimum of what has arrived, by enumeration."""
        if step.arrival not in self._optima:
            programs = programs_of(step.instance)
            if not programs.can_enumerate():
                raise TooLargeError("the optimum has too many solutions to enumerate")
            self._optima[step.arrival] = programs.enumerate_optimum().value
        return self._optima[step.arrival]


AnyStudy: TypeAlias = Study[Any, Any]
