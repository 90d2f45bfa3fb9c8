"""Play a run and judge its three claims. No LP is solved here."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, TypeAlias

from certify.check.dual import DualCheck, check_dual
from certify.check.violation import Violation
from certify.harness.game import Game, new_game
from certify.harness.player import AlgorithmLike, Player
from certify.online.protocol import Setup
from certify.smoothness.fitted import PricedFamily, fitted_parameters, priced_families
from certify.smoothness.parameters import Parameters
from certify.smoothness.proved import proved_parameters
from instances import clock
from instances.allocation import Allocation
from instances.duals import Duals
from instances.errors import UnfinishedError, located, quote
from instances.numbers import ONE, ZERO
from instances.problems import Instance, Solution

Verdict: TypeAlias = Literal["certified", "refuted", "undecided"]

TOLERANCE = Fraction(1, 10**9)


@dataclass
class Judgement:
    """A run and what was found about it, in exact numbers. What was not reached is None."""

    instance: Instance
    player: Player
    parameters: Parameters | None
    tolerance: Fraction
    """The tolerance that applied: 0 where the run is exact from end to end."""
    solution: Solution | None = None
    value: Fraction | None = None
    violations: list[Violation] = field(default_factory=list)
    duals: Duals | None = None
    check: DualCheck | None = None
    claimed: Fraction | None = None
    ratio_fails: bool = False
    unfinished: str | None = None
    """Why a claim could not be judged."""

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
        return worse - allowed > self.tolerance * (abs(worse) + abs(allowed))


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
    game = new_game(instance, player, result.tolerance)
    if result.parameters is None and player.scales_duals:
        result.parameters = proved_parameters(instance, game.setup)
    steps: list[PricedFamily] = []
    result.violations = game.violations
    for number in game:
        if every_step and result.parameters is None:
            steps += _priced(instance.prefix(number), game)
        elif every_step:
            _check_step(result, number)
    _record(result, game)
    if result.parameters is None and player.has_duals and player.scales_duals:
        clock.progress("fitting λ and μ")
        result.duals = player.duals(ONE, ZERO)  # its prices still give a bound
        result.parameters = fitted_parameters(steps or _priced(instance, game), own_setup(player))
        if result.parameters is None:
            raise UnfinishedError("no λ and μ make this run's dual feasible with a finite ratio")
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
    result.tolerance = _tolerance(result, result.duals)
    result.unfinished = result.unfinished or check.unfinished
    result.ratio_fails = result.exceeds_claim(result.duals.value)
    return None


def own_setup(player: Player) -> Setup:
    """The setup whose d and ρ the algorithm works with: packing-guarded changes them."""
    own = getattr(player.algorithm, "setup", None)
    return own if isinstance(own, type(player.setup)) else player.setup


def _record(result: Judgement, game: Game) -> None:
    result.violations, result.solution = game.violations, game.solution
    result.value = sum(game.costs(), ZERO)


def _priced(instance: Instance, game: Game) -> list[PricedFamily]:
    unscaled = game.player.duals(ONE, ZERO)
    with located(quote(game.player.name), "duals"):
        return priced_families(instance, unscaled, game.costs()) if unscaled else []


def _tolerance(result: Judgement, duals: Duals) -> Fraction:
    instance = result.instance
    exact = isinstance(instance, Allocation) and not instance.error and not duals.rounded
    return ZERO if exact else result.tolerance


def _check(result: Judgement, instance: Instance, duals: Duals) -> DualCheck:
    with located(quote(result.player.name), "duals"):
        return check_dual(instance, duals, _tolerance(result, duals))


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
