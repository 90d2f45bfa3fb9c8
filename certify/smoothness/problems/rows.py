"""Definitions 3 and 5: the worst Σ ∇_e F(x^e) over S, for every S and every vertex x of the box.

In one coordinate both sides are linear in the x^e and x together, over 0 ≤ x^e ≤ x ≤ box, so the
worst case has every entry at 0 or at the box. x is any point above all the x^e, as in the proofs
of Lemmas 9 and 11; for a monotone or a submodular function that is the definition as printed.
"""

from fractions import Fraction
from typing import Any

import numpy as np

from certify.algorithms.protocol import CoveringSetup, PackingSetup
from certify.smoothness.frontier import Cases, Gains, Point
from certify.smoothness.problems.definition import Definition, relevant_groups, require_room
from instances.basics import clock
from instances.basics.numbers import ONE
from instances.basics.vectors import Integers, RationalVector, integers, peak_of
from instances.costs.layout import Layout
from instances.costs.stored import all_values
from instances.problems.row_duals import CoveringDuals, PackingDuals, resource_prices
from instances.problems.row_problems import Covering, Packing, RowProblem


class Definition3(Definition[Covering, CoveringSetup, CoveringDuals]):
    number = 3

    def ratio_weights(self, setup: CoveringSetup) -> tuple[Fraction, Fraction]:
        return ONE, 4 * Fraction(setup.log_factor)

    def cases(self, instance: Covering, setup: CoveringSetup) -> list[Cases]:
        return [GradientCases(instance, ONE)]

    def prices(self, instance: Covering, duals: CoveringDuals) -> list[RationalVector]:
        return [resource_prices(instance, duals.beta)]


class Definition5(Definition[Packing, PackingSetup, PackingDuals]):
    number = 5
    sign = -1

    def ratio_weights(self, setup: PackingSetup) -> tuple[Fraction, Fraction]:
        return -2 * Fraction(setup.log_factor), ONE

    def cases(self, instance: Packing, setup: PackingSetup) -> list[Cases]:
        return [GradientCases(instance, setup.box)]

    def prices(self, instance: Packing, duals: PackingDuals) -> list[RationalVector]:
        return [resource_prices(instance, duals.beta)]

    def proved_pair(
        self, instance: Packing, setup: PackingSetup, degree: Fraction | None
    ) -> Point | None:
        if not instance.objective.submodular:
            return None
        return ONE if instance.objective.monotone else Fraction(1, 3), ONE

    def notes(self, instance: Packing, setup: PackingSetup) -> list[str]:
        if setup.box == 1:
            return []
        return [
            f"The objective is not known to be monotone, so x ≤ {setup.box}.",
            "The class's pair holds for every run of Algorithm 2, not for every x."
            if instance.objective.submodular
            else "Nor is it known to be submodular: x is any point above all the x^e.",
        ]


class GradientCases:
    """Sets are bit masks over ``names``, and numbers are whole multiples of one unit."""

    def __init__(self, instance: RowProblem, box: Fraction) -> None:
        self._sign, self._box = instance.sign, box
        self._names = [
            instance.resources[i] for (i,) in relevant_groups(instance.configuration_sets[0])
        ]
        count = len(self._names)
        require_room(2**count, count, "resources", None, "int64")
        layout = Layout.subsets(self._names)
        values = all_values(instance.objective.tabulate(layout), layout).reduced()
        scale = box.denominator**count
        tops = integers(values.numerators, peak_of(values.numerators) * scale * 4 * (count + 1))
        self._values, self._unit = tops * scale, Fraction(1, values.denominator * scale)
        self.work = require_room(2**count, count, "resources", None, tops.dtype.name)

    def _averaged(self, values: Integers) -> Integers:
        """The multilinear extension at each vertex of the box."""
        result = values.copy()
        for bit in range(len(self._names)):
            low, high = _halves(result, bit)
            high[:] = low + (high - low) // self._box.denominator * self._box.numerator
        return result

    def _gradient(self, bit: int) -> Integers:
        """∇F in one coordinate, at each vertex."""
        marginal = self._values.copy()
        low, high = _halves(marginal, bit)
        low[:] = high[:] = high - low
        return self._averaged(marginal)

    def gains(self) -> Gains:
        size = len(self._values)
        table = np.zeros((size, size), self._values.dtype)
        for bit in range(len(self._names)):
            clock.tick()
            worst = self._sign * self._gradient(bit)
            for other in range(len(self._names)):
                low, high = _halves(worst, other)
                np.maximum(low, high, out=high)
            np.add(table[: 1 << bit], self._sign * worst, out=table[1 << bit : 2 << bit])
        return Gains(table, self._values, self._averaged(self._values), self._unit, self._sets)

    def _sets(self, chosen: int, vertex: int) -> dict[str, Any]:
        below = [mask for mask in range(vertex, -1, -1) if mask & vertex == mask]
        points = {
            name: self._point(below[int(np.argmax(self._sign * self._gradient(bit)[below]))])
            for bit, name in enumerate(self._names)
            if chosen >> bit & 1
        }
        return {"S": list(points), "points": points, "x": self._point(vertex)}

    def _point(self, mask: int) -> dict[str, Fraction]:
        return {name: self._box for bit, name in enumerate(self._names) if mask >> bit & 1}


def _halves(values: Integers, bit: int) -> tuple[Integers, Integers]:
    """Views of the sets without an element, and of the same sets with it."""
    pairs = values.reshape(-1, 2, 1 << bit)
    return pairs[:, 0], pairs[:, 1]
