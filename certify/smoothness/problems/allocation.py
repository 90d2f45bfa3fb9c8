"""Smoothness of the costs of an allocation."""

from collections.abc import Iterator
from fractions import Fraction

from certify.algorithms.protocol import AllocationSetup
from certify.smoothness.chains import Chains
from certify.smoothness.problems.definition import Definition
from instances.basics.numbers import ONE
from instances.basics.vectors import RationalVector
from instances.problems.allocation import Allocation
from instances.problems.allocation_duals import AllocationDuals, item_prices


class Definition1(Definition[Allocation, AllocationSetup, AllocationDuals]):
    number = 1
    ratio_is_rational = True

    def ratio_weights(self, setup: AllocationSetup) -> tuple[Fraction, Fraction]:
        return ONE, ONE

    def cases(self, instance: Allocation, setup: AllocationSetup) -> Iterator[Chains]:
        return (Chains(instance, index) for index in range(len(instance.resources)))

    def prices(self, instance: Allocation, duals: AllocationDuals) -> list[RationalVector]:
        return item_prices(instance, duals.use_prices(instance))
