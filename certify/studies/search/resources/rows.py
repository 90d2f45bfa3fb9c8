"""Covering and packing in a search: one objective over all the resources, and rows."""

from random import Random

from certify.studies.search.interface import number_source
from certify.studies.search.plain_data import Data
from certify.studies.search.resources.parts import Parts
from instances.costs.curve import Curve
from instances.costs.linear import Linear
from instances.generators.costs import Cost, random_cost, some
from instances.problems.row_problems import Covering, Packing, Row

_Rows = Covering | Packing


class _RowParts(Parts[_Rows]):
    demands, costs, entries, letter = "rows", "objective", "coefficients", "r"
    build: type[_Rows]

    def draw(self, rng: Random, cost: Cost, resources: list[str], demands: int) -> _Rows:
        objective = random_cost(rng, cost, resources)
        if isinstance(objective, Curve):
            weight = number_source(rng)
            weights = [weight() for _ in resources]
            if (order := rng.randrange(4)) < 2:  # half of the time they rise or fall
                weights.sort(reverse=order == 1)
            objective = objective.of(dict(zip(resources, weights, strict=True)))
        entry, width = number_source(rng), rng.randint(1, len(resources)) + 1
        rows = [
            _row(rng, {e: entry() for e in some(rng, resources, width)}) for _ in range(demands)
        ]
        return self.build(resources, objective, rows)

    def with_linear_costs(self, data: Data, instance: _Rows) -> list[Data]:
        alone = {e: instance.objective.checked(frozenset([e])) for e in instance.resources}
        return [data | {"objective": Linear().of(alone).to_json()}]

    def with_resource_like(self, data: Data, model: str, name: str) -> Data:
        objective = {
            key: own | {name: own[model]} if isinstance(own, dict) and model in own else own
            for key, own in data["objective"].items()
        }
        return data | {"resources": [*data["resources"], name], "objective": objective}

    def offering(self, demand: Data, resource: str, amount: float) -> Data:
        return demand | {"coefficients": demand["coefficients"] | {resource: amount}}

    def needing(self, resource: str, amount: float) -> Data:
        return {"coefficients": {resource: amount}, "rhs": amount}


class CoveringParts(_RowParts):
    build, arrivals = Covering, "rows"


class PackingParts(_RowParts):
    build, arrivals = Packing, "resources"
    proved_costs = ("linear", "concave", "coverage", "facility_value", "cut", "directed_cut")


def _row(rng: Random, entries: dict[str, int]) -> Row:
    values = entries.values()
    return Row(entries, rng.choice((min(values), max(values), rng.randint(1, sum(values)))))
