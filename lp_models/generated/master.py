"""A master: the x with the problem's own rows, put together with the costs."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction

from instances.basics import clock
from instances.basics.numbers import ONE, ZERO
from instances.basics.vectors import Floats, RationalVector
from instances.problems.any_problem import Instance
from instances.problems.formulation import Item
from instances.problems.pricing import PricedProof, Pricing
from instances.problems.row_duals import CoverKey
from instances.problems.strategies import Choice
from lp_models.generated.costs import CompactCost, ConfigurationColumns, Direct, ModelledCost
from lp_models.optimum.candidate import Candidate
from lp_models.solving.growing_lp import Coefficients, GrowingLP, Point
from lp_models.solving.linear_program import Exact
from lp_models.solving.scaling import unit_near

_MILP_OBJECTIVE = 2**20
"""A MILP's optimum is scaled to about this, far above HiGHS's absolute tolerance of 1e-6."""


class Pool:
    """What the masters of one instance share: their kind, and all they have learnt."""

    def __init__(self, master: type["Master"]) -> None:
        self.master = master
        self.strategies: dict[int, dict[Choice, None]] = defaultdict(dict)
        self.rows: dict[CoverKey, None] = {}
        self.knots: dict[int, dict[int, set[int]]] = defaultdict(dict)
        self.configurations: dict[int, list[tuple[int, ...]]] = defaultdict(list)


class Master(ABC):
    """The costs ``by_configuration`` get columns, and the others a compact description.

    It always holds the solution ``best``, and so is feasible. If it is ``integer``, an x that
    alone costs more than ``best`` is fixed at 0. Each problem adds its own x and rows.
    """

    whole = True
    """Whether a MILP on these columns can reach every solution."""
    upper: int | None = 1

    def __init__(
        self,
        instance: Instance,
        best: Candidate,
        by_configuration: Collection[int],
        pool: Pool,
        integer: bool = False,
    ) -> None:
        clock.tick()
        self.instance, self.by_configuration, self.pool = instance, by_configuration, pool
        self.model = GrowingLP(unit_of(instance, best), _MILP_OBJECTIVE if integer else 1)
        self.cap = best.value if integer else None
        self.costs: list[ModelledCost] = []
        self.binaries: list[int] = []
        self._items: dict[int, list[Item]] = {}
        direct = self._serve_directly() if by_configuration and not integer else {}
        for index, cost in enumerate(instance.configuration_sets):
            clock.tick()
            items = best.configurations[index]
            if index in by_configuration:
                self.costs.append(ConfigurationColumns(self.model, cost, direct.get(index, {})))
                for known in (items, *pool.configurations[index]):
                    self.costs[-1].offer(known)
            else:
                knots = pool.knots[index]
                self.costs.append(CompactCost(self.model, cost, knots, best.value, items))
        self._build(best)

    def _serve_directly(self) -> Mapping[int, Direct]:
        """Add the rows that configurations can meet with no x between."""
        return {}

    @abstractmethod
    def _build(self, best: Candidate) -> None:
        """Add the x and their rows to a model that has its costs, so that it holds ``best``."""

    def _add_x(self, entries: Coefficients, items: Iterable[Item], possible: bool = True) -> int:
        """A column that uses these items."""
        total: dict[int, Exact] = defaultdict(int, entries)
        cost = ZERO
        clock.tick()
        used = list(items)
        for index, item in used:
            own, sign = self.costs[index], self.instance.sign
            cost += sign * own.linear[item]
            for row, value in own.footprints[item].items():
                total[row] += value
            if self.cap is not None and sign > 0 and own.configurations.function.monotone:
                possible = possible and own.configurations.value([item]) <= self.cap
        if not possible:
            cost, total = ZERO, {}
        column = self.model.add_column(cost, total, self.upper if possible else 0, integer=True)
        self.binaries.append(column)
        self._items[column] = used
        return column

    def usage(self, point: Point) -> list[dict[int, float]]:
        """How much of each item of each cost ``point`` uses."""
        found: list[dict[int, float]] = [defaultdict(float) for _ in self.costs]
        for column, used in self._items.items():
            for index, item in used if column < len(point.x) and point.x[column] else ():
                found[index][item] += float(point.x[column])
        return found

    @abstractmethod
    def prices_at(self, point: Point) -> RationalVector:
        """The prices that the model's duals propose."""

    @abstractmethod
    def prices_of(self, proof: PricedProof) -> RationalVector:
        """The prices of a proof, in the order of ``prices_at``."""

    @abstractmethod
    def pricing(self, vector: RationalVector) -> Pricing: ...

    @abstractmethod
    def adopt(self, proof: PricedProof) -> bool:
        """Add the rows or columns that a proof relies on. True if any was new."""

    def separate(self, point: Point) -> bool | None:
        """Add rows that ``point`` violates. None if there may be some, and none was found."""
        return False

    @abstractmethod
    def start(self, candidate: Candidate) -> dict[int, float]:
        """The values of the binaries in a solution, as far as they are known."""

    @abstractmethod
    def decode(self, x: Floats) -> Candidate | None:
        """The solution in a MILP's answer, re-checked and re-costed exactly."""


def unit_of(instance: Instance, best: Candidate) -> Fraction:
    """The size of the optimum, as far as it is known."""
    if best.value or instance.sign > 0:
        return unit_near(best.value or ONE)
    cost = instance.configuration_sets[0]
    items = range(len(cost.layout.keys))
    return unit_near(max(cost.value(items), ZERO, *(cost.value([item]) for item in items)) or ONE)
