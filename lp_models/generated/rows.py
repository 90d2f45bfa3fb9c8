"""The decisions of covering and packing: an x for each resource, and rows added as needed."""

from collections.abc import Sequence
from fractions import Fraction

from instances.basics import clock
from instances.basics.numbers import ZERO
from instances.basics.vectors import Floats, RationalVector
from instances.problems.cover_rows import separate
from instances.problems.duals import CoverKey
from instances.problems.pricing import Proof, RowPricing
from instances.problems.row_problems import Covering, Packing
from lp_models.generated.costs import Cost
from lp_models.generated.decisions import Decisions
from lp_models.optimum.candidate import Candidate, selected
from lp_models.solving.growing_lp import Model, Point


class RowDecisions(Decisions):
    """``pool`` holds the knapsack-cover rows found so far, and outlives the model."""

    def __init__(
        self,
        model: Model,
        costs: Sequence[Cost],
        cap: Fraction | None,
        instance: Covering | Packing,
        pool: dict[CoverKey, None],
    ) -> None:
        super().__init__(model, costs, cap)
        self.instance, self.pool = instance, pool
        for item, name in enumerate(instance.resources):
            clock.tick()
            fits = (
                cap is None
                or instance.sign > 0
                or max(instance.columns[name].values(), default=0) <= 1
            )
            self._add_x({}, [(0, item)], fits)
        self.rows: dict[CoverKey, int] = {}
        for key in [*((row.name, frozenset[str]()) for row in instance.rows), *pool]:
            self._add_row(key)

    def _add_row(self, key: CoverKey) -> bool:
        if key in self.rows:
            return False
        clock.tick()
        instance, row = self.instance, self.instance.row_named[key[0]]
        entries = {
            self.binaries[instance.position[name]]: instance.sign * b
            for name, b in (row.cover(key[1]) if instance.sign > 0 else row.normalised).items()
        }
        entries = {column: b for column, b in entries.items() if self.model.uppers[column]}
        self.rows[key] = self.model.add_row(">=", instance.sign, entries)
        self.pool[key] = None
        return True

    def vector(self, point: Point) -> RationalVector:
        return point.duals.take(list(self.rows.values()))

    def centre(self, proof: Proof) -> RationalVector:
        alpha = proof.pricing.alpha if isinstance(proof.pricing, RowPricing) else {}
        return RationalVector.of(alpha.get(key, ZERO) for key in self.rows).times(proof.t)

    def pricing(self, vector: RationalVector) -> RowPricing:
        return RowPricing(self.instance, dict(zip(self.rows, vector.fractions(), strict=True)))

    def adopt(self, proof: Proof) -> bool:
        keys = proof.pricing.alpha if isinstance(proof.pricing, RowPricing) else {}
        return sum(map(self._add_row, keys)) > 0

    def separate(self, point: Point) -> bool | None:
        if self.instance.sign < 0:
            return False
        pairs = zip(self.instance.resources, self.binaries, strict=True)
        x = {name: Fraction(point.x[column]) for name, column in pairs if point.x[column]}
        x = {name: Fraction(1) if v > 1 - point.tolerance / 100 else v for name, v in x.items()}
        added, complete = False, True
        for row in self.instance.rows:
            if min(row.normalised.values()) < 1:
                found = separate(row, x, point.tolerance)
                complete &= found.complete
                added |= found.given is not None and self._add_row((row.name, found.given))
        return added or (False if complete else None)

    def start(self, candidate: Candidate) -> dict[int, float]:
        chosen = set(candidate.configurations[0])
        return {column: float(item in chosen) for item, column in enumerate(self.binaries)}

    def decode(self, x: Floats) -> Candidate | None:
        items = [item for item, column in enumerate(self.binaries) if x[column] > 0.5]
        found = selected(self.instance, items)
        if found is None and self.instance.sign > 0:
            # Within tolerance these resources covered a row that they do not: so say exactly that.
            chosen = {self.instance.resources[item]: Fraction(1) for item in items}
            for row in self.instance.rows:
                if row.load(chosen) < 1:
                    self.pool[row.name, frozenset(row.normalised.keys() & chosen)] = None
        return found
