"""What an online algorithm is told, and what it answers. The built-in ones get no more."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, ClassVar, Literal, Protocol, TypeAlias

from certify.algorithms.chance import Chance
from instances.costs.function import SetFunction
from instances.problems.allocation_duals import AllocationDuals as AllocationDuals
from instances.problems.lp_duals import LPDuals as LPDuals
from instances.problems.lp_parts import LPRow, LPVariable
from instances.problems.row_duals import CoveringDuals as CoveringDuals
from instances.problems.row_duals import PackingDuals as PackingDuals
from instances.problems.strategies import Strategies, Use


class Algorithm(Protocol):
    """An online algorithm. Besides the two methods below it may have:

    ``problem``: "online_lp", "allocation", "covering" or "packing", to be refused the others.
    ``name``: what reports call it.
    ``duals()``: its dual variables for the arrivals so far.
    ``claimed_ratio()``: the factor that it promises, or None for no promise.
    ``additive()``: a term that the claim may add; 0 by default.
    ``stepwise``: true if the ratio holds for the increases at each arrival too.
    ``invariants()``: {name: (lhs, rhs)}, where each lhs ≤ rhs after every arrival.
    ``integral``: true if every decision is a whole number.
    ``accepts(instance)``: whether an instance meets the theorem's hypothesis.
    ``family(size)``: its own instances, up to a size.

    In the paper's three problems ``duals`` and ``claimed_ratio`` are given the Fractions λ and μ,
    and an algorithm with duals but no claim of its own promises ``setup.theorem_ratio``.
    """

    def start(self, setup: Any) -> None:
        """Forget any earlier run, and take what is known in advance: a ``Setup``."""

    def arrive(self, arrival: Any) -> Mapping[str, Any]:
        """Decide, for good.

        Online LP: an ``LPArrival``; return {variable: new value}.
        Allocation: a ``RequestArrival``; return {its name: a strategy, by number or by loads}.
        Covering: a ``Row``; return {resource: new x} for the resources that rise.
        Packing: a ``ResourceArrival``; return {its name: x}.
        """


@dataclass(frozen=True)
class AllocationSetup:
    """What is known before the first request.

    In a facility location, ``opening`` has each facility's charge. Otherwise it is empty.
    """

    problem: ClassVar[str] = "allocation"
    resources: tuple[str, ...]
    random: Chance = field(default_factory=Chance, compare=False, repr=False)
    opening: Mapping[str, Fraction] = field(default_factory=dict, hash=False)

    def theorem_ratio(self, lam: Fraction, mu: Fraction) -> Fraction | None:
        """Theorem 2: λ/(1 − μ)."""
        return lam / (1 - mu) if mu < 1 else None


class BulkMarginals(Protocol):
    """What asking for every marginal would give, without a number for each use."""

    def least(self) -> tuple[dict[str, Fraction], Mapping[str, Fraction]]:
        """The first strategy of least marginal cost, and the marginal on each of its resources."""

    def so_far(self, factor: Fraction) -> Mapping[tuple[str, str, Fraction], Fraction]:
        """``factor`` times each marginal of each request that has been decided."""


@dataclass(frozen=True)
class RequestArrival:
    """A request. ``marginal(resource, load)`` is what that use would add to the cost now."""

    name: str
    strategies: Strategies
    marginal: Callable[[str, Fraction], Fraction]
    _bulk: BulkMarginals | None = field(default=None, compare=False, repr=False)

    @property
    def uses(self) -> Sequence[Use]:
        """Each pair (resource, load) that the request may use."""
        return self.strategies.uses

    def cheapest(self, prices: Mapping[Use, Fraction]) -> dict[str, Fraction]:
        """The first strategy of least total price, as {resource: load}."""
        return self.strategies.loads(self.strategies.cheapest([prices[use] for use in self.uses]))


@dataclass(frozen=True)
class CoveringSetup:
    """What is known before the first row. ``d`` is the most resources that any row will have."""

    problem: ClassVar[str] = "covering"
    resources: tuple[str, ...]
    objective: SetFunction
    d: int
    random: Chance = field(default_factory=Chance, compare=False, repr=False)

    @property
    def log_factor(self) -> float:
        """L = ln(1 + 2d²)."""
        return math.log(1 + 2 * self.d**2)

    def theorem_ratio(self, lam: Fraction, mu: Fraction) -> Fraction | None:
        """Theorem 4, with the constants that its proof gives: 4λL/(1 − 4Lμ)."""
        four_l = 4 * Fraction(self.log_factor)
        return four_l * lam / (1 - four_l * mu) if four_l * mu < 1 else None


@dataclass(frozen=True)
class PackingSetup:
    """What is known before the first resource.

    Rows are divided by their right-hand sides, and each resource has a box row x ≤ ``box``.
    ``d`` is the most resources in a row and ``rho`` the widest ratio of two entries of a row.
    ``column_sparsity`` is the most rows that one resource is in, its box included, and
    ``value_spread`` the widest ratio of value/weight within a row, for a linear objective.
    """

    problem: ClassVar[str] = "packing"
    rows: tuple[str, ...]
    box: Fraction
    d: int
    rho: Fraction
    column_sparsity: int
    value_spread: Fraction | None
    random: Chance = field(default_factory=Chance, compare=False, repr=False)

    @property
    def log_factor(self) -> float:
        """L = ln(1 + dρ)."""
        top, bottom = (1 + self.d * self.rho).as_integer_ratio()
        return math.log(top / bottom) if top < bottom << 1000 else math.log(top // bottom)

    def theorem_ratio(self, lam: Fraction, mu: Fraction) -> Fraction | None:
        """Theorem 6, against the instance with box 1: (2L + μ)/(λ·box)."""
        top = 2 * Fraction(self.log_factor) + mu
        return top / (lam * self.box) if top > 0 else None


@dataclass(frozen=True)
class ResourceArrival:
    """A resource, with its positive entry in each row.

    ``gradient(x)`` is ∇F in this resource and ``expectation(x)`` is F, for an x that names only
    resources that have arrived.
    """

    name: str
    column: Mapping[str, Fraction]
    gradient: Callable[[Mapping[str, float]], float]
    expectation: Callable[[Mapping[str, float]], float]


@dataclass(frozen=True)
class LPSetup:
    """What an online LP reveals before its first arrival."""

    problem: ClassVar[str] = "online_lp"

    sense: Literal["min", "max"]
    variables: tuple[LPVariable, ...]
    rows: tuple[LPRow, ...]
    data: Any
    random: Chance = field(default_factory=Chance, compare=False, repr=False)

    def theorem_ratio(self, lam: Fraction, mu: Fraction) -> None:
        """No theorem speaks for every LP."""


Setup: TypeAlias = AllocationSetup | CoveringSetup | PackingSetup | LPSetup
