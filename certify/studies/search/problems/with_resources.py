"""The paper's three problems in a search. Each has resources with costs, and demands."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import Any

from certify.studies.search.interface import ProblemSearch, Space
from certify.studies.search.plain_data import Data
from certify.studies.search.resources import PARTS, edits, mutation, simpler
from instances.generators.costs import names
from instances.problems.any_problem import Instance
from instances.problems.pricing import Proof
from lp_models.problems import programs_of

_ENUMERATED = 8


class ResourceSearch(ProblemSearch):
    def __init__(self, problem: str) -> None:
        self._parts = PARTS[problem]
        self.demands, self.proved_costs = self._parts.demands, self._parts.proved_costs

    def draw(self, rng: Random, space: Space) -> Instance:
        resources, count = names("e", rng.choice(space.resources)), rng.choice(space.demands)
        drawn: Instance = self._parts.draw(rng, rng.choice(space.costs), resources, count)
        return drawn

    def counts(self, instance: Any) -> tuple[int, int]:
        return len(instance.resources), len(getattr(instance, self.demands))

    def built(self, data: Data) -> Instance | None:
        return edits.built(data) if data["resources"] else None

    def mutated(self, rng: Random, data: Data) -> Data:
        return mutation.mutated(rng, data)

    def parts(self, data: Data) -> int:
        return len(edits.numbers(data)) + len(data["resources"])

    def size(self, data: Data) -> tuple[float, ...]:
        return simpler.size(data)

    def shorter(self, data: Data) -> Iterator[Data]:
        arrivals = data[self._parts.arrivals]
        named = [own if isinstance(own, str) else own["name"] for own in arrivals]
        demanded = {
            key for place in edits.numbers(data) if place[0] == self.demands for key in place
        }
        unused = [name for name in data["resources"] if name not in demanded]
        return (edits.tidied(edits.without(data, name)) for name in [*named[::-1], *unused])

    def simpler(self, data: Data, space: Space, rng: Random) -> Iterator[Data]:
        return map(edits.tidied, simpler.candidates(data, space, rng))

    def optimum(self, instance: Any) -> tuple[Fraction, Proof | None]:
        programs = programs_of(instance)
        if max(self.counts(instance)) <= _ENUMERATED and programs.can_enumerate():
            return programs.enumerate_optimum().value, None
        return super().optimum(instance)

    def renumbered(self, data: Data) -> Data:
        return edits.renumbered(data)
