"""The dual constraints γ + Σ β over S against f(S), for every configuration S of a cost."""

from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from certify.kernel.checker import ROUNDING, Checker, P, Reference
from certify.kernel.violation import KEPT, DualCheck, Violation
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ONE
from instances.basics.vectors import RationalVector
from instances.costs.configuration_set import ConfigurationSet
from instances.costs.oracles.enumeration import Enumeration
from instances.problems.any_problem import Instance
from instances.problems.duals import Duals
from instances.problems.pricing import Pricing, margin

ALWAYS_ENUMERATED = 2**20
"""A cost with up to this many configurations is enumerated, and its violations are counted."""


class ConfigurationChecker(Checker[P]):
    """What the three problems of the configuration LP share."""

    @abstractmethod
    def name_configuration(self, index: int, items: Sequence[int]) -> tuple[str, dict[str, Any]]:
        """Some items of the cost with this number, in the user's words and as data."""

    @abstractmethod
    def pricing(self, duals: Any) -> Pricing:
        """The prices in these duals, from which a bound follows."""

    def confirms_value(
        self, result: DualCheck, given: Duals, duals: Duals, reference: Reference | None
    ) -> bool:
        """Huge terms that cancel earn a huge allowance. So when the objective's own terms dwarf
        it, a feasible dual with the same prices, eased or not, must come close to it.
        """
        instance, value = self.instance, duals.value
        if (instance.sign > 0 and value <= 0) or duals.size <= ROUNDING * abs(value):
            return True
        pricing, allowed = self.pricing(duals), ROUNDING * result.tolerance * abs(value)
        unsure = False
        for t in (ONE, easing(instance, result.tolerance)):
            proof = pricing.prove(t)
            if (short := instance.sign * (value - proof.computed)) <= allowed:
                return True
            unsure |= short <= allowed + sum(best.slack - best.floor for best in proof.bests)
        if unsure:
            raise UnfinishedError(
                "the duals nearly cancel, and no exact oracle confirms their value"
            )
        return False

    def check_configurations(
        self, result: DualCheck, index: int, gamma: Fraction, beta: RationalVector, cost: Any = None
    ) -> None:
        instance, tolerance = self.instance, result.tolerance
        cost = cost or instance.configuration_sets[index]
        found = _failing(cost, gamma, beta, tolerance, margin(instance))
        if instance.error and (found.failing or found.open):
            # An irrational value confirms by the near end of its enclosure, and refutes by the far.
            found = _failing(cost, gamma, beta, tolerance, 1 + cost.sign * cost.function.error)
            if cost.function.error and not found.failing and not found.open:
                result.unfinished = "a constraint is tight to 37 digits, and its cost is irrational"
        if found.open:
            result.unfinished = (
                "a family of constraints is too large to enumerate, and its relaxation neither "
                "confirms them all nor finds one that fails"
            )
        result.methods |= found.methods
        result.floors.append(floor_of(cost.sign, gamma, tolerance))
        relation: Literal["<=", ">="] = "<=" if cost.sign > 0 else ">="
        violations = []
        for items in found.failing:
            where, names = self.name_configuration(index, items)
            lhs, rhs = gamma + beta.total(items), cost.value(items)
            violations.append(Violation("configuration", where, names, lhs, relation, rhs))
        result.add(violations, found.violated)


def easing(instance: Instance, tolerance: Fraction) -> Fraction:
    """The factor that takes prices past all that ``tolerance`` can have forgiven them."""
    return ((1 - instance.sign * tolerance) / (1 + instance.sign * tolerance)) ** 2


def floor_of(sign: int, gamma: Fraction, tolerance: Fraction) -> Fraction:
    return (sign * gamma - tolerance * abs(gamma)) / (1 + sign * tolerance)


class _Found(NamedTuple):
    failing: list[tuple[int, ...]]
    violated: int | None
    methods: frozenset[str]
    open: bool


def _failing(
    cost: ConfigurationSet,
    gamma: Fraction,
    beta: RationalVector,
    tolerance: Fraction,
    factor: Fraction,
) -> _Found:
    """The constraints of a cost whose values are ``factor`` times the computed ones."""
    # Moving the tolerance and the factor into γ and β leaves an exact question.
    sign = cost.sign
    divisor = (1 + sign * tolerance) * factor
    prices = beta.plus(
        RationalVector(abs(beta.numerators), beta.denominator).times(-sign * tolerance)
    )
    prices = prices.times(1 / divisor)
    threshold = floor_of(sign, gamma, tolerance) / factor
    if cost.layout.count <= ALWAYS_ENUMERATED:
        enumeration = Enumeration(cost.layout, cost.tabulation, prices, sign)
        count, worst = enumeration.below(threshold, KEPT)
        failing = [cost.layout.items(number) for _, number in worst]
        return _Found(failing, count, frozenset(["enumeration"]), False)
    best = cost.best(prices, threshold)
    if best.slack < threshold:
        return _Found([best.items], None, best.methods, False)
    return _Found([], 0, best.methods, best.floor < threshold)
