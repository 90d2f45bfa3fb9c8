"""Play a run and judge its three claims. No LP is solved here."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, TypeAlias

from certify.algorithms.protocol import Setup
from certify.kernel.dual import DualCheck, check_dual
from certify.kernel.violation import Violation
from certify.running.game import Game, new_game
from certify.running.player import AlgorithmLike, Player
from certify.smoothness.fitted import PricedCost, fitted_parameters, priced_costs
from certify.smoothness.parameters import Parameters
from certify.smoothness.proved import proved_parameters
from instances.basics import clock
from instances.basics.errors import UnfinishedError, located, quote
from instances.basics.numbers import ONE, ZERO
from instances.problems.any_problem import Instance, Solution
from instances.problems.duals import Duals

Verdict: TypeAlias = Literal["certified", "refuted", "undecided"]

TOLERANCE = Fraction(1, 10**9)


@dataclass
class Judgement:
    """A run and what was found about it, in exact numbers. What was not reached is None."""

    instance: Instance
    player: Player
    parameters: Parameters | None
    allowed_tolerance: Fraction
    """The tolerance that the user allows. It applies only to what was rounded."""
    solution: Solution | None = None
    value: Fraction | None = None
    violations: list[Violation] = field(default_factory=list)
    duals: Duals | None = None
    check: DualCheck | None = None
    claimed: Fraction | None = None
    refuting: Fraction | None = None
    """The dual or offline value that is further from the online value than is claimed."""
    unfinished: str | None = None
    """Why a claim could not be judged."""
    value_is_exact: bool = False
    floating: bool = False
    """Whether the algorithm gave any decision in floating point."""
    dual_by_construction: bool = False
    """Whether λ and μ were fitted, and the duals follow them so that they had to pass."""

    @property
    def ratio_fails(self) -> bool:
        return self.refuting is not None

    @property
    def tolerance(self) -> Fraction:
        """The tolerance that applied to the dual; or, where none was checked, to the value."""
        return self.check.tolerance if self.check else self.ratio_tolerance

    @property
    def ratio_tolerance(self) -> Fraction:
        exact = self.value_is_exact and (self.duals is None or self.are_exact(self.duals))
        return ZERO if exact else self.allowed_tolerance

    def are_exact(self, duals: Duals) -> bool:
        """Whether no rounding enters these duals. Code that decides in floats rounds them too."""
        computed_in_floats = self.floating and self.player.scales_duals
        return not (duals.rounded or computed_in_floats or self.instance.error)

    @property
    def failed(self) -> list[str]:
        dual_fails = self.check is not None and self.check.violations
        claims = {"primal": self.violations, "dual": dual_fails, "ratio": self.ratio_fails}
        return [claim for claim, fails in claims.items() if fails]

    @property
    def verdict(self) -> Verdict:
        return "refuted" if self.failed else "undecided" if self.unfinished else "certified"

    def exceeds_claim(self, reference: Fraction) -> bool:
        """Whether the online value and ``reference`` are further apart than the claimed factor."""
        if self.claimed is None or self.value is None:
            return False
        worse, better = (
            (self.value, reference) if self.instance.sign > 0 else (reference, self.value)
        )
        allowed = self.claimed * better
        return worse - allowed > self.ratio_tolerance * (abs(worse) + abs(allowed))


def judge(
    instance: Instance,
    algorithm: AlgorithmLike = None,
    given: Parameters | None = None,
    tolerance: Fraction = TOLERANCE,
    every_step: bool = False,
) -> Judgement:
    """The ratio of an algorithm without duals is left for the caller to judge, against the LP."""
    player = Player(algorithm, instance.problem)
    result = Judgement(instance, player, given, tolerance)
    try:
        with clock.enforced():
            _judge(result, every_step and player.has_duals)
    except UnfinishedError as error:
        result.unfinished = str(error)
    return result


def _judge(result: Judgement, every_step: bool) -> None:
    instance, player = result.instance, result.player
    clock.progress("running the algorithm")
    game = new_game(instance, player, result.allowed_tolerance)
    if result.parameters is None and player.scales_duals:
        result.parameters = proved_parameters(instance, game.setup)
    steps: list[PricedCost] = []
    result.violations = game.violations
    for number in game:
        result.floating = game.floating
        if every_step and result.parameters is None:
            steps += _priced(instance.prefix(number), game)
        elif every_step:
            _check_step(result, number)
    _record(result, game)
    if result.parameters is None and player.has_duals and player.scales_duals:
        _fit(result, game, steps, every_step)
        if every_step:
            return _judge(result, every_step)
    lam, mu = (result.parameters.lam, result.parameters.mu) if result.parameters else (ONE, ZERO)
    result.claimed = player.claimed_ratio(lam, mu)
    result.duals = player.duals(lam, mu)
    if result.duals is None:
        return None
    clock.progress("checking the dual")
    check = _check(result, instance, result.duals)
    result.check = result.check or check
    result.unfinished = result.unfinished or check.unfinished
    result.refuting = result.duals.value if result.exceeds_claim(result.duals.value) else None
    return None


def _fit(result: Judgement, game: Game, steps: list[PricedCost], every_step: bool) -> None:
    """Fit λ and μ. Duals that ignore them, under a claim of their own, can do without."""
    clock.progress("fitting λ and μ")
    player = result.player
    unscaled = result.duals = player.duals(ONE, ZERO)  # its prices still give a bound
    assert unscaled is not None
    pair = fitted_parameters(steps or _priced(result.instance, game), own_setup(player))
    result.parameters = pair
    if pair is not None:
        result.dual_by_construction = _follows(result, unscaled, pair)
    elif every_step or not player.has_own_claim or player.duals(2 * ONE, ONE / 8) != unscaled:
        raise UnfinishedError("no λ and μ make this run's dual feasible with a finite ratio")


def _follows(result: Judgement, unscaled: Duals, pair: Parameters) -> bool:
    """Whether β is divided by λ, and γ is ∓μ/λ of the online value, as the fit assumes."""
    lam = 2 * ONE if pair.lam == 1 else pair.lam  # dividing by 1 would show nothing
    duals = result.player.duals(lam, pair.mu)
    assert duals is not None and result.value is not None
    expected = {
        "beta": unscaled.total("beta") / lam,
        "gamma": -result.instance.sign * pair.mu / lam * result.value,
    }
    return all(abs(duals.total(kind) - own) <= abs(own) / 10**6 for kind, own in expected.items())


def own_setup(player: Player) -> Setup:
    """The setup whose d and ρ the algorithm works with: packing-guarded changes them."""
    own = getattr(player.algorithm, "setup", None)
    return own if isinstance(own, type(player.setup)) else player.setup


def _record(result: Judgement, game: Game) -> None:
    result.violations, result.solution = game.violations, game.solution
    exact = game.exact_value()
    result.value = sum(game.costs(), ZERO) if exact is None else exact
    result.value_is_exact = exact is not None


def _priced(instance: Instance, game: Game) -> list[PricedCost]:
    unscaled = game.player.duals(ONE, ZERO)
    with located(quote(game.player.name), "duals"):
        return priced_costs(instance, unscaled, game.costs()) if unscaled else []


def _check(result: Judgement, instance: Instance, duals: Duals) -> DualCheck:
    tolerance = ZERO if result.are_exact(duals) else result.allowed_tolerance
    with located(quote(result.player.name), "duals"):
        return check_dual(instance, duals, tolerance)


def _check_step(result: Judgement, number: int) -> None:
    """Keep the check of the first arrival after which the dual is infeasible."""
    if result.check or result.parameters is None:
        return
    if duals := result.player.duals(result.parameters.lam, result.parameters.mu):
        check = _check(result, result.instance.prefix(number), duals)
        result.unfinished = result.unfinished or check.unfinished
        if check.violations:
            check.violations = [replace(found, arrival=number) for found in check.violations]
            result.check = check
