"""Put a master together from its two halves."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from fractions import Fraction

from instances.basics.numbers import ONE, ZERO
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance
from instances.problems.duals import CoverKey
from instances.problems.strategies import Choice
from lp_models.generated.costs import Compact, Configurations, Cost
from lp_models.generated.decisions import Decisions
from lp_models.generated.direct_service import Shortcuts
from lp_models.generated.rows import RowDecisions
from lp_models.generated.strategies import StrategyDecisions
from lp_models.optimum.candidate import Candidate
from lp_models.solving.growing_lp import Model
from lp_models.solving.scaling import unit_near

_MILP_OBJECTIVE = 2**20
"""A MILP's optimum is scaled to about this, far above HiGHS's absolute tolerance of 1e-6."""


@dataclass
class Pool:
    """What one master has learnt, for the next to start from."""

    strategies: list[dict[Choice, None]] = field(default_factory=list)
    rows: dict[CoverKey, None] = field(default_factory=dict)
    knots: dict[int, dict[int, set[int]]] = field(default_factory=lambda: defaultdict(dict))
    configurations: dict[int, list[tuple[int, ...]]] = field(
        default_factory=lambda: defaultdict(list)
    )


class Master:
    """The families ``by_configuration`` get columns, and the others a compact description.

    It always holds the solution ``best``, and so is feasible.
    """

    def __init__(
        self,
        instance: Instance,
        best: Candidate,
        by_configuration: Collection[int],
        pool: Pool,
        integer: bool = False,
    ) -> None:
        self.model = Model(unit_of(instance, best), _MILP_OBJECTIVE if integer else 1)
        self.costs: list[Cost] = []
        shortcuts = Shortcuts()
        if isinstance(instance, Allocation) and by_configuration and not integer:
            shortcuts.find(self.model, instance, by_configuration)
        for index, (family, items) in enumerate(
            zip(instance.configuration_sets, best.configurations, strict=True)
        ):
            if index in by_configuration:
                self.costs.append(Configurations(self.model, family, shortcuts.direct[index]))
                for known in (items, *pool.configurations[index]):
                    self.costs[-1].offer(known)
            else:
                self.costs.append(Compact(self.model, family, pool.knots[index], best.value, items))
        cap = best.value if integer else None
        self.decisions: Decisions
        if isinstance(instance, Allocation):
            pool.strategies = pool.strategies or [{} for _ in instance.requests]
            for own, choice in zip(pool.strategies, best.assignment, strict=True):
                own[choice] = None
            self.decisions = StrategyDecisions(
                self.model, self.costs, cap, instance, pool.strategies, shortcuts
            )
        else:
            self.decisions = RowDecisions(self.model, self.costs, cap, instance, pool.rows)


def unit_of(instance: Instance, best: Candidate) -> Fraction:
    """The size of the optimum, as far as it is known."""
    if best.value or instance.sign > 0:
        return unit_near(best.value or ONE)
    family = instance.configuration_sets[0]
    items = range(len(family.layout.keys))
    return unit_near(
        max(family.value(items), ZERO, *(family.value([item]) for item in items)) or ONE
    )
