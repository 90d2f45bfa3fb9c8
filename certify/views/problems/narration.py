"""What an algorithm could have done at one arrival, what it did, and what changed."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.algorithms import BUILT_IN
from certify.running.judgement import Judgement
from certify.running.player import Player
from lp_models.solving.linear_program import Label

MOST_OPTIONS = 6


@dataclass(frozen=True)
class Decision:
    """A table of options, in which the rows ``taken`` were chosen or raised."""

    question: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    taken: Sequence[bool]
    answer: str


class Narrator(ABC):
    """Tells the arrivals of one replay. A step spans ``arrivals``, from 0, and tells the last."""

    def __init__(self, run: Judgement) -> None:
        self.run, self.built_in = run, built_in(run.player)
        self.instance: Any = run.instance
        self.levels: dict[str, Fraction] = {}
        """As at the last step. The replay keeps them up to date."""
        self.loads: list[Mapping[str, Fraction]] = []
        """What each arrival added to the levels, told or not, if the problem has a use for it."""

    def watch(self, arrival: Any, before: Any) -> None:
        """See an arrival that will be told, and the solution, before the algorithm does."""
        self.arrival, self.before = arrival, before

    @abstractmethod
    def decision(self, after: Any) -> Decision:
        """What became of the arrival that was watched last."""

    def new_levels(self, after: Any, arrivals: range) -> Mapping[str, Fraction]:
        """At least those that changed. By default a solution is its own levels."""
        return dict(after)

    def known_duals(
        self, arrivals: range, costs: Sequence[Fraction], moved: bool
    ) -> tuple[Mapping[Label, Fraction], Fraction | None] | None:
        """The duals that may have changed, if they are known without asking the algorithm.

        With them comes the objective, or None for no change. ``moved`` says that a level changed.
        """
        return None

    @property
    def asks_for_duals(self) -> bool:
        """False if ``known_duals`` always has the answer."""
        return True


def which_are_shown(shown: int, among: int, changed: int, verb: str) -> str:
    """A sentence on a table that was cut short. It has those that changed most."""
    if shown == among:
        return ""
    if changed > shown:
        return f" These are the {shown} of {among:,} that {verb} most."
    return f" These are {shown} of the {among:,}" + f", with all that {verb}" * bool(changed) + "."


def built_in(player: Player) -> str | None:
    """The name of the project's own algorithm that this is, if any. A subclass is not one."""
    kind = type(player.algorithm)
    own = f"{kind.__module__.removeprefix('certify.algorithms.')}:{kind.__name__}"
    return next((name for name, place in BUILT_IN.items() if place == own), None)
