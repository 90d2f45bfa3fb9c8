"""Put a master together from its two halves."""

from collections.abc import Collection
from fractions import Fraction

from instances.basics.numbers import ONE, ZERO
from instances.problems.any_problem import Instance
from lp_models.generated.costs import Compact, Configurations
from lp_models.generated.decisions import Pool
from lp_models.optimum.candidate import Candidate
from lp_models.solving.growing_lp import Model
from lp_models.solving.scaling import unit_near

_MILP_OBJECTIVE = 2**20
"""A MILP's optimum is scaled to about this, far above HiGHS's absolute tolerance of 1e-6."""


class Master:
    """The costs ``by_configuration`` get columns, and the others a compact description.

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
        self.decisions = pool.decisions(instance, self.model, pool, best.value if integer else None)
        self.costs = self.decisions.costs
        direct = {} if integer else self.decisions.serve_directly(by_configuration)
        for index, cost in enumerate(instance.configuration_sets):
            items = best.configurations[index]
            if index in by_configuration:
                self.costs.append(Configurations(self.model, cost, direct.get(index, {})))
                for known in (items, *pool.configurations[index]):
                    self.costs[-1].offer(known)
            else:
                self.costs.append(Compact(self.model, cost, pool.knots[index], best.value, items))
        self.decisions.build(best)


def unit_of(instance: Instance, best: Candidate) -> Fraction:
    """The size of the optimum, as far as it is known."""
    if best.value or instance.sign > 0:
        return unit_near(best.value or ONE)
    cost = instance.configuration_sets[0]
    items = range(len(cost.layout.keys))
    return unit_near(max(cost.value(items), ZERO, *(cost.value([item]) for item in items)) or ONE)
