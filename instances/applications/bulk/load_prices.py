"""β = the link's price × the demand's load. Everything here is exact; floats only guess."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from instances.applications.bulk.formulas import LinkPrices
from instances.applications.bulk.table import UseTable
from instances.applications.flows import distances
from instances.basics import clock
from instances.basics.numbers import ZERO
from instances.basics.vectors import RationalVector
from instances.costs.oracles.whole_loads import first_load
from instances.problems.any_problem import Write


class LoadPrices(LinkPrices):
    method = "convexity"

    def __init__(self, table: UseTable, rates: Sequence[Fraction]) -> None:
        self.table, self.rates, self.arrived = table, rates, len(table.trips)

    def price(self, demand: int, link: int) -> Fraction:
        return self.rates[link] * self.table.trips[demand].load

    def times(self, factor: Fraction) -> "LoadPrices":
        return LoadPrices(self.table, [factor * rate for rate in self.rates])

    def formula_json(self, write: Write) -> dict[str, Any]:
        return {"per_load": dict(zip(self.table.link_names, map(write, self.rates), strict=True))}

    def least(self) -> Iterator[Fraction]:
        """One tree of shortest paths serves all the single paths from a source."""
        graph, rates = self.table.graph, RationalVector.of(self.rates)
        tops = rates.numerators.tolist()
        targets: dict[int, list[int]] = {}
        for trip in self.table.trips:
            targets.setdefault(trip.source, []).append(trip.target)
        lengths: dict[tuple[int, int, int], int] = {}
        for trip, paths in zip(self.table.trips, self.table.strategies, strict=True):
            clock.tick()
            key = trip.source, trip.target, trip.paths
            if key not in lengths and trip.paths == 1:
                tree = distances(graph.leaving, tops, graph.start[trip.source])
                lengths |= {(trip.source, node, 1): tree[node] for node in targets[trip.source]}
            elif key not in lengths:
                links = paths.cheapest_among({e: tops[e] for e in paths.links.tolist()})
                assert links is not None
                lengths[key] = sum(tops[link] for link in links)
            yield trip.load * Fraction(lengths[key], rates.denominator)

    @cached_property
    def _loads(self) -> tuple[int, int]:
        """The least and the greatest load of a configuration that is not empty, in steps."""
        return min(self.table.units), sum(self.table.units)

    def floor(self, link: int, goal: Fraction | None = None) -> Fraction:
        """Cost less price is convex in the load, so it is least where it stops falling."""
        table, (least, most) = self.table, self._loads
        rate, error = self.rates[link], table.costs[link].error
        if rate <= table.curves.rates[link]:
            return ZERO
        each = rate * table.step
        slope = float(min(rate, Fraction(10**200)))
        guess = table.curves.load_at(link, slope, table.as_float(least), table.as_float(most))
        load = _first(
            lambda at: table.value(link, at + 1) - table.value(link, at) >= each,
            least,
            min(max(int(Fraction(guess) / table.step), least), most),
            most,
        )
        # An error in the two values beside it tilts a secant, over at most the whole range.
        allowance = error and 4 * error * (most + 1) * table.value(link, load + 1)
        return min(ZERO, table.value(link, load) - each * load - allowance)


def _first(holds: Callable[[int], bool], least: int, guess: int, most: int) -> int:
    """A number that holds or is ``most``, and that is ``least`` or follows one that fails."""
    below, above, reach = guess - 1, guess, 1
    while above < most and not holds(above):
        below, above, reach = above, min(most, above + reach), 2 * reach
    while below >= least and holds(below):
        below, above, reach = max(least - 1, below - reach), below, 2 * reach
    return first_load(holds, below + 1, above)
