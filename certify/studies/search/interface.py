"""What each problem answers for a study of many instances."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any

from certify.studies.search.plain_data import Data
from instances.basics.errors import InputError, UnfinishedError
from instances.costs.curve import Curve
from instances.generators.costs import Cost
from instances.problems.any_problem import Instance
from instances.problems.pricing import Proof
from lp_models.problems import programs_of
from lp_models.results import LPMode, OptimumResult

_ATTEMPTS = 100
_SCALES = ((1,), (1, 2), (1, 2, 3, 4, 5), tuple(range(1, 21)), (1, 2, 5, 10, 20, 50, 100, 1000))


@dataclass(frozen=True)
class Space:
    """The instances that a search may draw. ``demands`` counts requests, rows or arrivals."""

    problem: str
    search: "ProblemSearch"
    costs: Sequence[Cost]
    resources: range
    demands: range

    def draw(self, rng: Random) -> Instance:
        """A random instance, in a random order of arrival."""
        for _ in range(_ATTEMPTS - 1):
            with suppress(InputError):  # such as a cost that falls
                return self.search.draw(rng, self)
        return self.search.draw(rng, self)

    def fits(self, instance: Instance) -> bool:
        resources, demands = self.search.counts(instance)
        return resources in self.resources and demands in self.demands

    @property
    def fixed_curves(self) -> bool:
        """Whether the user named a curve outright, so that its numbers must stay."""
        return any(isinstance(cost, Curve) for cost in self.costs)


class ProblemSearch(ABC):
    demands: str
    """The option that limits the number of demands."""
    proved_costs: tuple[str, ...] = ()
    """The types of cost for which a theorem gives λ and μ; none if the problem has no curves."""

    @abstractmethod
    def draw(self, rng: Random, space: Space) -> Instance: ...

    @abstractmethod
    def counts(self, instance: Any) -> tuple[int, int]:
        """Its resources and its demands, as the options count them."""

    @abstractmethod
    def built(self, data: Data) -> Instance | None:
        """None if an edit has made the data invalid."""

    @abstractmethod
    def mutated(self, rng: Random, data: Data) -> Data:
        """A small random change. The result may be invalid, or larger than the search allows."""

    @abstractmethod
    def parts(self, data: Data) -> int:
        """How much there is of it, which a climb pays a little for."""

    @abstractmethod
    def size(self, data: Data) -> tuple[float, ...]:
        """What shrinking lowers."""

    @abstractmethod
    def shorter(self, data: Data) -> Iterator[Data]:
        """With whole arrivals left out, or what nothing uses: still of its own family, mostly."""

    @abstractmethod
    def simpler(self, data: Data, space: Space, rng: Random) -> Iterator[Data]:
        """With anything left out or made rounder, the boldest changes first."""

    def renumbered(self, data: Data) -> Data:
        """With its names in order, if names mean nothing."""
        return data

    def is_solvable(self, instance: Any) -> bool:
        """False for an instance that is built without fault, but is bad input to a run."""
        return True

    def optimum(self, instance: Any) -> tuple[Fraction, Proof | None]:
        """The proved offline optimum, with a dual if ``bound_along`` has a use for one."""
        return proved_optimum(instance, "off")

    def bound_along(self, instance: Any, other: Proof) -> Fraction | None:
        """A rigorous bound on the optimum, from the dual of another instance, if that gives one."""
        return None


class UnprovedError(UnfinishedError):
    """An optimum was not proved. ``found`` encloses it."""

    def __init__(self, found: OptimumResult) -> None:
        super().__init__(f"its optimum was not proved: {found.reason}")
        self.found = found


def proved_optimum(instance: Instance, mode: LPMode) -> tuple[Fraction, Proof | None]:
    lp, found = programs_of(instance).solve_offline(mode, None, None)
    if not found.optimal or found.best is None:
        raise UnprovedError(found)
    return found.best.value, lp.proof


def number_source(rng: Random) -> Callable[[], int]:
    """Draws on one scale. Faults hide among ties, among close numbers and among distant ones."""
    scale = rng.choice(_SCALES)
    return lambda: rng.choice(scale)
