"""Whether dual variables satisfy every constraint of the configuration LP's dual.

    allocation   α_i ≤ Σ β over each strategy      γ_e + Σ β over A ≤ f_e(A)
    covering     Σ b·α ≤ β_e,  α ≥ 0               γ + Σ β over S ≤ f(S)
    packing      Σ b·α + box_e ≥ β_e,  α, box ≥ 0  γ + Σ β over S ≥ f(S)

A constraint fails when it is missed by more than ``tolerance`` times the total size of its terms.
A float on the wrong side of 0 by mere rounding counts as 0.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from certify.kernel.violation import Violation, braces, worst_first
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError, quote
from instances.basics.numbers import ONE, ZERO, Number, non_negative, show
from instances.basics.vectors import RationalVector
from instances.costs.configuration_set import ConfigurationSet
from instances.costs.oracles.enumeration import Enumeration
from instances.problems.allocation import Allocation, Request
from instances.problems.any_problem import Instance
from instances.problems.duals import (
    AllocationDuals,
    CoveringDuals,
    Duals,
    PackingDuals,
    resource_prices,
)
from instances.problems.pricing import item_prices, margin, pricing_of, row_loads
from instances.problems.row_problems import RowProblem

ALWAYS_ENUMERATED = 2**20
"""A family of up to this many constraints is enumerated, and its violations are counted."""
_DWARFS = 100
KEPT = 20
"""How many of the worst violations are named."""


@dataclass
class DualCheck:
    """What the check found. The duals are feasible only if ``holds``."""

    violations: list[Violation] = field(default_factory=list)
    violated: int | None = 0
    """How many constraints fail; None when an oracle found only the worst of a family."""
    methods: set[str] = field(default_factory=set)
    unfinished: str | None = None
    """Why some constraints were neither confirmed nor refuted."""
    tolerance: Fraction = ZERO
    """The tolerance that applied: 0 if it was withdrawn, because the objective's terms cancel."""
    floors: list[Fraction] = field(default_factory=list, repr=False)
    """For each family, a floor under its slacks at the prices as the tolerance eased them."""

    @property
    def holds(self) -> bool:
        return not self.violations and self.unfinished is None

    def add(self, violations: Sequence[Violation], count: int | None) -> None:
        self.violations += violations
        self.violated = None if count is None or self.violated is None else self.violated + count


def check_dual(instance: Instance, duals: Duals, tolerance: Number = ZERO) -> DualCheck:
    """Check every constraint. Duals that name what the instance lacks raise InputError."""
    if duals.problem != instance.problem:
        raise InputError(f"these are duals of {duals.problem}, and this is {instance.problem}")
    result, tolerance = DualCheck(), non_negative(tolerance, "tolerance")
    if tolerance >= 1:
        raise InputError(f"must be below 1, got {show(tolerance)}", "tolerance")
    result.tolerance, given, duals = tolerance, duals, duals.without_noise(tolerance)
    try:
        if isinstance(instance, Allocation) and isinstance(duals, AllocationDuals):
            beta = duals.use_prices(instance)
            for request, prices in zip(instance.requests, beta, strict=True):
                _strategies(result, request, duals.alpha.get(request.name, ZERO), prices, tolerance)
            gammas = [duals.gamma.get(name, ZERO) for name in instance.resources]
            all_prices = item_prices(instance, beta)
        elif isinstance(instance, RowProblem) and not isinstance(duals, AllocationDuals):
            gammas, all_prices = [duals.gamma], [resource_prices(instance, duals.beta)]
            _loads(result, instance, duals, tolerance)
            _signs(result, duals)
        for index, (gamma, priced) in enumerate(zip(gammas, all_prices, strict=True)):
            _configurations(result, instance, index, gamma, priced, tolerance)
        if tolerance and result.holds and _forgave_too_much(instance, duals, tolerance):
            return check_dual(instance, given)
    except UnfinishedError as error:
        result.unfinished = str(error)
    if result.unfinished:
        result.violated = None
    result.violations = worst_first(result.violations)[:KEPT]
    return result


def _forgave_too_much(instance: Instance, duals: Duals, tolerance: Fraction) -> bool:
    """Whether the objective owes more than rounding to the tolerance.

    Huge terms that cancel earn a huge allowance. So when the objective's own terms dwarf it, a
    feasible dual with the same prices, eased or not, must come close to it.
    """
    value = duals.value
    if (instance.sign > 0 and value <= 0) or duals.size <= _DWARFS * abs(value):
        return False
    pricing, allowed = pricing_of(instance, duals), _DWARFS * tolerance * abs(value)
    unsure = False
    for t in (ONE, easing(instance, tolerance)):
        proof = pricing.prove(t)
        short = instance.sign * (value - proof.computed)
        if short <= allowed:
            return False
        unsure |= short <= allowed + sum(best.slack - best.floor for best in proof.bests)
    if unsure:
        raise UnfinishedError("the duals nearly cancel, and no exact oracle confirms their value")
    return True


def easing(instance: Instance, tolerance: Fraction) -> Fraction:
    """The factor that takes prices past all that ``tolerance`` can have forgiven them."""
    return ((1 - instance.sign * tolerance) / (1 + instance.sign * tolerance)) ** 2


def _strategies(
    result: DualCheck,
    request: Request,
    alpha: Fraction,
    beta: Sequence[Fraction],
    tolerance: Fraction,
) -> None:
    clock.tick()
    strategies = request.strategies
    needed = alpha - tolerance * abs(alpha)
    eased = [price + tolerance * abs(price) for price in beta] if tolerance else beta
    choices = strategies.listing
    if choices is None:
        result.methods.add("cheapest strategy")
        choices = [strategies.cheapest([max(price, ZERO) for price in eased])]
        # The oracle takes no negative price, so a strategy is credited with all of them.
        least = sum(max(eased[use], ZERO) for use in choices[0]) + sum(p for p in eased if p < 0)
        if least < needed <= sum(eased[use] for use in choices[0]):
            result.unfinished = (
                f"some β of {quote(request.name)} is negative, which no oracle takes"
            )
    for index, choice in enumerate(choices):
        if needed > sum(eased[use] for use in choice):
            loads = strategies.loads(choice)
            shown = braces([f"{resource}: {show(load)}" for resource, load in loads.items()])
            where = f"request {request.name}, strategy {shown}"
            names = {"request": request.name, "strategy": loads if strategies.implicit else index}
            price = sum((beta[use] for use in choice), ZERO)
            violation = Violation("strategy", where, names, alpha, "<=", price)
            result.add([violation], None if strategies.listing is None else 1)


def _loads(
    result: DualCheck,
    instance: RowProblem,
    duals: CoveringDuals | PackingDuals,
    tolerance: Fraction,
) -> None:
    rows = list(duals.rows(instance))
    loads = sizes = row_loads(instance, rows)
    if any(multiplier < 0 for multiplier, _ in rows):
        sizes = row_loads(instance, ((abs(multiplier), row) for multiplier, row in rows))
    for name, load in loads.items():
        beta = duals.beta.get(name, ZERO)
        excess = load - beta if instance.sign > 0 else beta - load
        if excess > 0 and excess > tolerance * (sizes[name] + abs(beta)):
            where, names = f"resource {name}", {"resource": name}
            violation = Violation(
                "resource", where, names, load, "<=" if instance.sign > 0 else ">=", beta
            )
            result.add([violation], 1)


def _signs(result: DualCheck, duals: CoveringDuals | PackingDuals) -> None:
    def require(value: Fraction, where: str, **names: object) -> None:
        if value < 0:
            result.add([Violation("sign", where, names, value, ">=", ZERO)], 1)

    if isinstance(duals, CoveringDuals):
        for (row, given), value in duals.alpha.items():
            require(
                value, f"α of row {row} given {braces(sorted(given))}", row=row, given=sorted(given)
            )
    else:
        for row, value in duals.alpha.items():
            require(value, f"α of row {row}", row=row)
        for resource, value in duals.box.items():
            require(value, f"box multiplier of {resource}", resource=resource)


def _configurations(
    result: DualCheck,
    instance: Instance,
    index: int,
    gamma: Fraction,
    beta: RationalVector,
    tolerance: Fraction,
) -> None:
    family = instance.configuration_sets[index]
    found = _family(family, gamma, beta, tolerance, margin(instance))
    if instance.error and (found.failing or found.open):
        # An irrational value confirms by the near end of its enclosure, and refutes by the far one.
        found = _family(family, gamma, beta, tolerance, 1 + family.sign * family.function.error)
        if family.function.error and not found.failing and not found.open:
            result.unfinished = "a constraint is tight to 37 digits, and its cost is irrational"
    if found.open:
        result.unfinished = (
            "a family of constraints is too large to enumerate, and its relaxation neither "
            "confirms them all nor finds one that fails"
        )
    result.methods |= found.methods
    result.floors.append(_floor(family.sign, gamma, tolerance))
    violations = [
        configuration_violation(instance, index, family, items, gamma + beta.total(items))
        for items in found.failing
    ]
    result.add(violations, found.violated)


def _floor(sign: int, gamma: Fraction, tolerance: Fraction) -> Fraction:
    return (sign * gamma - tolerance * abs(gamma)) / (1 + sign * tolerance)


class _Found(NamedTuple):
    failing: list[tuple[int, ...]]
    violated: int | None
    methods: frozenset[str]
    open: bool


def _family(
    family: ConfigurationSet,
    gamma: Fraction,
    beta: RationalVector,
    tolerance: Fraction,
    factor: Fraction,
) -> _Found:
    """The constraints of a family whose values are ``factor`` times the computed ones."""
    # Moving the tolerance and the factor into γ and β leaves an exact question.
    sign = family.sign
    divisor = (1 + sign * tolerance) * factor
    prices = beta.plus(
        RationalVector(abs(beta.numerators), beta.denominator).times(-sign * tolerance)
    )
    prices = prices.times(1 / divisor)
    threshold = _floor(sign, gamma, tolerance) / factor
    if family.layout.count <= ALWAYS_ENUMERATED:
        enumeration = Enumeration(family.layout, family.tabulation, prices, sign)
        count, worst = enumeration.below(threshold, KEPT)
        failing = [family.layout.items(number) for _, number in worst]
        return _Found(failing, count, frozenset(["enumeration"]), False)
    best = family.best(prices, threshold)
    if best.slack < threshold:
        return _Found([best.items], None, best.methods, False)
    return _Found([], 0, best.methods, best.floor < threshold)


def configuration_violation(
    instance: Instance, index: int, family: ConfigurationSet, items: Sequence[int], lhs: Fraction
) -> Violation:
    value = family.value(items)
    if isinstance(instance, RowProblem):
        chosen = [instance.resources[item] for item in sorted(items)]
        where, names = f"configuration {braces(chosen)}", {"configuration": chosen}
        return Violation(
            "configuration", where, names, lhs, "<=" if instance.sign > 0 else ">=", value
        )
    resource = list(instance.resources)[index]
    loads = {
        instance.requests[request].name: instance.requests[request].strategies.uses[use].load
        for request, use in (instance.items[index][item] for item in sorted(items))
    }
    shown = braces([f"{request}: {show(load)}" for request, load in loads.items()])
    return Violation(
        "configuration",
        f"resource {resource}, configuration {shown}",
        {"resource": resource, "configuration": loads},
        lhs,
        "<=",
        value,
    )
