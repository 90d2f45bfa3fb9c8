"""The masters of covering and packing: an x for each resource, and rows added as needed."""

from collections.abc import Mapping
from fractions import Fraction
from typing import cast

from instances.basics import clock
from instances.basics.numbers import ZERO
from instances.basics.vectors import Floats, RationalVector
from instances.problems.cover_rows import separate
from instances.problems.pricing import PricedProof
from instances.problems.row_duals import CoverKey, RowPricing
from instances.problems.row_problems import Covering, Packing, Row
from lp_models.generated.master import Master
from lp_models.optimum.candidate import Candidate, selected
from lp_models.solving.growing_lp import Point


class RowMaster(Master):
    """The rows as they are given, which is all that packing needs."""

    instance: Covering | Packing

    def _build(self, best: Candidate) -> None:
        clock.tick()
        for item, column in enumerate(self.instance.columns.values()):
            self._add_x({}, [(0, item)], self.cap is None or self._fits(column))
        self.rows: dict[CoverKey, int] = {}
        for key in [*((row.name, frozenset[str]()) for row in self.instance.rows), *self.pool.rows]:
            self._add_row(key)

    def _fits(self, column: Mapping[str, Fraction]) -> bool:
        return max(column.values(), default=0) <= 1

    def _coefficients(self, row: Row, given: frozenset[str]) -> Mapping[str, Fraction]:
        return row.normalised

    def _add_row(self, key: CoverKey) -> bool:
        if key in self.rows:
            return False
        clock.tick()
        instance = self.instance
        row = self._coefficients(instance.row_named[key[0]], key[1])
        entries = {self.binaries[instance.position[e]]: instance.sign * b for e, b in row.items()}
        entries = {column: b for column, b in entries.items() if self.model.uppers[column]}
        self.rows[key] = self.model.add_row(">=", instance.sign, entries)
        self.pool.rows[key] = None
        return True

    def prices_at(self, point: Point) -> RationalVector:
        return point.duals.take(list(self.rows.values()))

    def prices_of(self, proof: PricedProof) -> RationalVector:
        alpha = cast(RowPricing, proof.pricing).alpha
        return RationalVector.of(alpha.get(key, ZERO) for key in self.rows).times(proof.t)

    def pricing(self, vector: RationalVector) -> RowPricing:
        return RowPricing(self.instance, dict(zip(self.rows, vector.fractions(), strict=True)))

    def adopt(self, proof: PricedProof) -> bool:
        return sum(map(self._add_row, cast(RowPricing, proof.pricing).alpha)) > 0

    def start(self, candidate: Candidate) -> dict[int, float]:
        chosen = set(candidate.configurations[0])
        return {column: float(item in chosen) for item, column in enumerate(self.binaries)}

    def decode(self, x: Floats) -> Candidate | None:
        return selected(self.instance, self._taken(x))

    def _taken(self, x: Floats) -> list[int]:
        return [item for item, column in enumerate(self.binaries) if x[column] > 0.5]


class CoverMaster(RowMaster):
    """Each row in its knapsack-cover forms, which are added as they are violated."""

    def _fits(self, column: Mapping[str, Fraction]) -> bool:
        return True

    def _coefficients(self, row: Row, given: frozenset[str]) -> Mapping[str, Fraction]:
        return row.cover(given)

    def separate(self, point: Point) -> bool | None:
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

    def decode(self, x: Floats) -> Candidate | None:
        if (found := super().decode(x)) is None:
            # Within tolerance these resources covered a row that they do not: so say exactly that.
            chosen = {self.instance.resources[item]: Fraction(1) for item in self._taken(x)}
            for row in self.instance.rows:
                if row.load(chosen) < 1:
                    self.pool.rows[row.name, frozenset(row.normalised.keys() & chosen)] = None
        return found
