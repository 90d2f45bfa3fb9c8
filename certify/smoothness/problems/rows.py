"""Smoothness of the objective of a covering or a packing."""

from fractions import Fraction

from certify.algorithms.protocol import CoveringSetup, PackingSetup
from certify.smoothness.frontier import Cases, Point
from certify.smoothness.gradient_cases import GradientCases
from certify.smoothness.problems.definition import Definition
from instances.basics.numbers import ONE
from instances.basics.vectors import RationalVector
from instances.problems.row_duals import CoveringDuals, PackingDuals, resource_prices
from instances.problems.row_problems import Covering, Packing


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
