"""Let configurations serve requests directly, where that loses nothing.

A strategy that uses one configuration-priced resource, and otherwise only linear ones, needs no x
and no linking row. For jobs on machines this leaves one row a job, and a far less degenerate LP.
"""

from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction

from instances.basics.numbers import ZERO
from instances.problems.allocation import Allocation
from instances.problems.strategies import Choice
from lp_models.solving.growing_lp import Model


class DirectService:
    """``rows`` has the row of each request served this way, and ``others`` its linear strategies.

    ``direct[cost][item]`` is that row, and the least linear cost of a strategy with the item.
    """

    def __init__(
        self, model: Model, instance: Allocation, by_configuration: Collection[int]
    ) -> None:
        self.rows: dict[int, int] = {}
        self.others: dict[int, list[Choice]] = defaultdict(list)
        self.direct: dict[int, dict[int, tuple[int, Fraction]]] = defaultdict(dict)
        costs = instance.configuration_sets
        structures = [cost.function.structure for cost in costs]
        linear = {e for e, own in enumerate(structures) if own and not own.curves}
        for index, request in enumerate(instance.requests if by_configuration else ()):
            listing, slots = request.strategies.listing or (), instance.slots[index]
            hard = [[slots[use] for use in own if slots[use][0] not in linear] for own in listing]
            if not any(hard) or any(
                len(own) > 1 or own[0][0] not in by_configuration for own in hard if own
            ):
                continue
            row = self.rows[index] = model.add_row(">=", 1)
            for choice, own in zip(listing, hard, strict=True):
                if not own:
                    self.others[index].append(choice)
                    continue
                rest = (slots[use] for use in choice if slots[use][0] in linear)
                further = row, sum((costs[e].value([k]) for e, k in rest), ZERO)
                e, item = own[0]
                self.direct[e][item] = min(further, self.direct[e].get(item, further))
