"""How one cost enters a master, and which configurations it starts with."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np

from instances.basics import clock
from instances.basics.numbers import ZERO
from instances.basics.vectors import RationalVector
from instances.costs.configuration_set import ConfigurationSet
from instances.costs.weighted import Weighted
from lp_models.generated.curves import ModelledCurve, Secants, Segments, add_charge
from lp_models.solving.growing_lp import GrowingLP, Point
from lp_models.solving.linear_program import Exact

Direct = Mapping[int, tuple[int, Fraction]]
"""For each item that needs no linking row: the row that it meets itself, and its further cost."""
_MOST_SEEDS = 200
_NEGLIGIBLE = 1e-9


class ModelledCost:
    """Using an item costs ``linear[item]``, and adds ``footprints[item]`` to the model's rows."""

    def __init__(self, model: GrowingLP, configurations: ConfigurationSet) -> None:
        self.model, self.configurations = model, configurations
        self.linear = [ZERO] * len(configurations.layout.keys)
        self.footprints: list[dict[int, Exact]] = [{} for _ in clock.ticking(self.linear)]
        self.loads: list[ModelledCurve] = []

    @cached_property
    def _arrays(self) -> tuple[RationalVector, list[int], list[int], RationalVector]:
        cells = [(i, row, a) for i, own in enumerate(self.footprints) for row, a in own.items()]
        items, rows = [cell[0] for cell in cells], [cell[1] for cell in cells]
        entries = RationalVector.of(cell[2] for cell in cells)
        return RationalVector.of(self.linear), items, rows, entries

    def prices(self, duals: RationalVector) -> RationalVector:
        """β of each item, at these duals of the model's rows."""
        linear, items, rows, entries = self._arrays
        total = np.zeros(len(linear), dtype=object)
        np.add.at(total, items, entries.numerators.astype(object) * duals.numerators[rows])
        earned = RationalVector(total, entries.denominator * duals.denominator)
        return linear.plus(earned.times(-self.configurations.sign))

    def offer(self, items: Sequence[int], point: Point | None = None) -> bool:
        """Add a configuration's column if it is new and, at ``point``, would improve the model."""
        return False


class CompactCost(ModelledCost):
    """The cost term by term. ``knots`` holds the loads at which each term must be exact."""

    def __init__(
        self,
        model: GrowingLP,
        configurations: ConfigurationSet,
        knots: dict[int, set[int]],
        best: Fraction,
        seen: Iterable[int],
    ) -> None:
        super().__init__(model, configurations)
        structure, keys = configurations.function.structure, configurations.layout.keys
        assert structure is not None
        sign = configurations.sign
        self.linear = [structure.linear.get(key, ZERO) for key in keys]
        places = defaultdict(list)
        for index, group in clock.ticking(enumerate(configurations.layout.groups)):
            for item in group:
                places[keys[item]].append((index, item))
        chosen = [keys[item] for item in seen]
        for number, term in enumerate(structure.curves):
            clock.tick()
            groups: dict[int, dict[int, int]] = defaultdict(dict)
            for key, units in term.units.items():
                for index, item in places.get(key, ()):
                    groups[index][item] = units
            if affine := term.curve.affine:
                add_charge(model, sign, affine[0], list(groups.values()), self.footprints)
                for item in (item for group in groups.values() for item in group):
                    self.linear[item] += affine[1] * term.weights[keys[item]]
            elif groups:
                kind = Secants if _bends_the_easy_way(term, sign) else Segments
                # With no negative share, no term of a better solution costs more than the best.
                capped = sign > 0 and min(self.linear) >= 0 and term.curve.monotone
                load = kind(model, sign, term, list(groups.values()), best if capped else None)
                centre = sum(term.units.get(key, 0) for key in chosen)
                load.build(self.footprints, knots.setdefault(number, load.first_knots(centre)))
                self.loads.append(load)


class ConfigurationColumns(ModelledCost):
    """A column for each configuration offered, and a linking row for each item not ``direct``."""

    def __init__(self, model: GrowingLP, configurations: ConfigurationSet, direct: Direct) -> None:
        super().__init__(model, configurations)
        self.links = []
        for item, footprint in enumerate(self.footprints):
            # An inequality gives the same value as the paper's equation, and makes β non-negative.
            row, further = direct.get(item) or (model.add_row(">=", 0), ZERO)
            self.links.append(row)
            self.linear[item], footprint[row] = -further, -configurations.sign
        self.one = model.add_row("=", 1)
        self.known: set[frozenset[int]] = set()
        self.offer(())

    def offer(self, items: Sequence[int], point: Point | None = None) -> bool:
        if frozenset(items) in self.known:
            return False
        clock.tick()
        sign = self.configurations.sign
        cost = sign * (self.configurations.value(items) - sum(self.linear[item] for item in items))
        entries = {self.links[item]: sign for item in items} | {self.one: 1}
        if point is not None and not self.model.improves(cost, entries, point):
            return False
        self.known.add(frozenset(items))
        self.model.add_column(cost, entries)
        return True


def _bends_the_easy_way(term: Weighted, sign: int) -> bool:
    return term.curve.convex if sign > 0 else term.curve.concave


def compact_is_exact(configurations: ConfigurationSet) -> bool:
    """Whether the compact description, relaxed, has the value of the configuration LP."""
    structure = configurations.function.structure
    if structure is None:
        return False
    terms = structure.curves
    if all(term.curve.affine for term in terms) and (configurations.sign > 0 or len(terms) <= 1):
        return True
    return (
        len(terms) == 1
        and _bends_the_easy_way(terms[0], configurations.sign)
        and len(set(terms[0].units.values())) == 1
    )


def seed_configurations(
    cost: ConfigurationSet, usage: Mapping[int, float]
) -> Iterator[tuple[int, ...]]:
    """Two ways to write ``usage`` as a mixture of configurations.

    Systematic sampling keeps the load nearly constant, which suits a convex cost. Nested sets
    spread it most, which suits a concave one. Any mixture makes the master feasible at once.
    """
    groups = [[i for i in group if usage.get(i, 0) > _NEGLIGIBLE] for group in cost.layout.groups]
    groups = sorted(filter(None, groups), key=lambda group: cost.value(group[:1]))
    items = np.array([item for group in groups for item in group], dtype=np.intp)
    shares = np.array([min(1.0, usage[item]) for item in items.tolist()])
    owner = np.array([index for index, group in enumerate(groups) for _ in group], dtype=np.intp)
    along = shares.cumsum()
    within = along - (along - shares)[np.searchsorted(owner, owner)]
    for ends in (along, within):
        cuts = np.unique(np.round(np.concatenate(([0, 1], ends % 1)), 9))[: _MOST_SEEDS + 1]
        for low, high in pairwise(cuts.tolist()):
            point = (low + high) / 2
            taken = np.floor(ends - point) > np.floor(ends - shares - point)
            _, first = np.unique(owner[taken], return_index=True)
            yield tuple(items[taken][first].tolist())
