"""The x of a master, with the problem's own rows."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction

from instances.basics import clock
from instances.basics.numbers import ZERO
from instances.basics.vectors import Floats, RationalVector
from instances.problems.pricing import Pricing, Proof
from lp_models.generated.costs import Cost
from lp_models.optimum.candidate import Candidate
from lp_models.solving.growing_lp import Model, Point
from lp_models.solving.linear_program import Exact


class Decisions(ABC):
    """With a ``cap``, an x that alone costs more than it is fixed at 0, for a MILP."""

    def __init__(self, model: Model, costs: Sequence[Cost], cap: Fraction | None) -> None:
        self.model, self.costs, self.cap = model, costs, cap
        self.binaries: list[int] = []
        self._items: dict[int, list[tuple[int, int]]] = {}

    def _add_x(
        self, entries: dict[int, Exact], items: Iterable[tuple[int, int]], possible: bool = True
    ) -> int:
        """A column that uses these (family, item) pairs."""
        total: dict[int, Exact] = defaultdict(int, entries)
        cost = ZERO
        clock.tick()
        used = list(items)
        for family, item in used:
            own = self.costs[family]
            cost += own.family.sign * own.linear[item]
            for row, value in own.footprints[item].items():
                total[row] += value
            if self.cap is not None and own.family.sign > 0 and own.family.function.monotone:
                possible = possible and own.family.value([item]) <= self.cap
        if not possible:
            cost, total = ZERO, {}
        column = self.model.add_column(cost, total, self.upper if possible else 0, integer=True)
        self.binaries.append(column)
        self._items[column] = used
        return column

    def usage(self, point: Point) -> list[dict[int, float]]:
        """How much of each item of each family ``point`` uses."""
        found: list[dict[int, float]] = [defaultdict(float) for _ in self.costs]
        for column, used in self._items.items():
            for family, item in used if column < len(point.x) and point.x[column] else ():
                found[family][item] += float(point.x[column])
        return found

    @property
    def upper(self) -> int | None:
        return 1

    @abstractmethod
    def vector(self, point: Point) -> RationalVector:
        """The prices that the model's duals propose."""

    @abstractmethod
    def centre(self, proof: Proof) -> RationalVector:
        """The prices of a proof, in the order of ``vector``."""

    @abstractmethod
    def pricing(self, vector: RationalVector) -> Pricing: ...

    @abstractmethod
    def adopt(self, proof: Proof) -> bool:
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
