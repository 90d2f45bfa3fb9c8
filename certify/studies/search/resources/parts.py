"""The parts of a problem with resources. A demand is a request or a row."""

from abc import ABC, abstractmethod
from random import Random
from typing import Generic, TypeVar

from certify.studies.search.plain_data import Data
from instances.generators.costs import Cost
from instances.problems.any_problem import Instance

InstanceT = TypeVar("InstanceT", bound=Instance)


class Parts(ABC, Generic[InstanceT]):
    proved_costs: tuple[str, ...] = ("linear", "power", "polynomial")
    """The types of cost for which a theorem gives λ and μ."""
    demands: str
    """The demands' key in a file, their attribute, and the option that limits their number."""
    arrivals: str
    """The file's key for what arrives."""
    costs: str
    """The file's key for the costs."""
    entries: str
    """A demand's key for the ways to meet it."""
    letter: str
    """The first letter of a demand's name."""

    @abstractmethod
    def draw(self, rng: Random, cost: Cost, resources: list[str], demands: int) -> InstanceT:
        """A random instance of these sizes, in a random order of arrival."""

    @abstractmethod
    def with_linear_costs(self, data: Data, instance: InstanceT) -> list[Data]:
        """Each way to put the plainest cost in the place of another."""

    @abstractmethod
    def with_resource_like(self, data: Data, model: str, name: str) -> Data:
        """With a new resource, at the same cost as ``model``."""

    @abstractmethod
    def offering(self, demand: Data, resource: str, amount: float) -> Data:
        """The demand, with one more entry."""

    @abstractmethod
    def needing(self, resource: str, amount: float) -> Data:
        """A demand that only this resource meets."""

    def varied(self, rng: Random, demand: Data) -> Data:
        """The demand as it comes a second time."""
        return demand
