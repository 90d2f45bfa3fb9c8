"""Play a run and judge its claims. Each stage returns a fuller judgement; none solves an LP."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from certify.algorithms.protocol import Setup
from certify.kernel.dual import check_dual
from certify.kernel.violation import DualCheck
from certify.running.judgement import TOLERANCE, Judgement
from certify.running.player import AlgorithmLike, Player
from certify.running.problems import new_game, setup_of
from certify.smoothness.fitted import PricedCost, fitted_parameters, priced_costs
from certify.smoothness.parameters import Parameters
from certify.smoothness.problems import proved_parameters
from instances.basics import alarm, clock
from instances.basics.errors import UnfinishedError, located, quote
from instances.basics.numbers import ONE, ZERO
from instances.problems.any_problem import Instance
from instances.problems.duals import Duals


class _Played(NamedTuple):
    """A run, with what only the later stages need."""

    run: Judgement
    costs: Callable[[], Sequence[Fraction]] = tuple
    priced: Sequence[PricedCost] = ()
    """The prices after each arrival, if λ and μ must be fitted to every step."""
    undecided: str | None = None
    """Why the dual after some arrival was neither confirmed nor refuted."""


def judge(
    instance: Instance,
    algorithm: AlgorithmLike = None,
    given: Parameters | None = None,
    tolerance: Fraction = TOLERANCE,
    every_step: bool = False,
) -> Judgement:
    """The ratio of an algorithm without duals is left for the caller to judge, against the LP."""
    player = Player(algorithm, instance.problem)
    run = Judgement(instance, player, given, tolerance)
    every_step = every_step and player.has_duals
    try:
        with alarm.enforced():
            clock.progress("running the algorithm")
            run = _with_proved_constants(run)
            run = (played := _play(run, every_step)).run
            if not run.unfinished and run.parameters is None and player.needs_constants:
                run = _with_fitted_constants(played, every_step)
                if every_step and not run.unfinished:
                    run = (played := _play(run, every_step)).run
            if not run.unfinished:
                run = _with_claims(run)
                run = _checked(run, played.undecided)
    except UnfinishedError as error:
        return replace(run, unfinished=str(error))
    return run


def _with_proved_constants(run: Judgement) -> Judgement:
    if run.parameters is not None or not run.player.scales_duals:
        return run
    return replace(run, parameters=proved_parameters(run.instance, setup_of(run.instance)))


def _play(run: Judgement, every_step: bool) -> _Played:
    """Reveal every arrival. If that is cut short, what has already failed is kept."""
    game = new_game(run.instance, run.player, run.allowed_tolerance)
    priced: list[PricedCost] = []
    undecided = None
    try:
        for number in game:
            if every_step and run.parameters is None:
                priced += _priced(run.instance.prefix(number), run.player, game.costs())
            elif every_step and run.check is None:
                check = _check_step(replace(run, floating=game.floating), number)
                undecided = undecided or check.unfinished
                run = replace(run, check=check if check.violations else None)
        exact = game.exact_value()
        value = sum(game.costs(), ZERO) if exact is None else exact
    except UnfinishedError as error:
        return _Played(replace(run, violations=game.violations, unfinished=str(error)))
    ended = replace(
        run,
        solution=game.solution,
        value=value,
        value_is_exact=exact is not None,
        violations=game.violations,
        floating=game.floating,
    )
    return _Played(ended, game.costs, priced, undecided)


def _with_fitted_constants(played: _Played, every_step: bool) -> Judgement:
    """Duals that ignore λ and μ, under a claim of their own, can do without a pair."""
    clock.progress("fitting λ and μ")
    run, player = played.run, played.run.player
    unscaled = player.duals(ONE, ZERO)
    assert unscaled is not None
    run = replace(run, duals=unscaled)  # its prices give a bound even if no pair fits
    try:
        priced = played.priced or _priced(run.instance, player, played.costs())
        pair = fitted_parameters(priced, own_setup(player))
    except UnfinishedError as error:
        return replace(run, unfinished=str(error))
    if pair is not None:
        return replace(run, parameters=pair, dual_by_construction=_follows(run, unscaled, pair))
    if every_step or not player.has_own_claim or player.duals(2 * ONE, ONE / 8) != unscaled:
        reason = "no λ and μ make this run's dual feasible with a finite ratio"
        return replace(run, unfinished=reason)
    return run


def _with_claims(run: Judgement) -> Judgement:
    lam, mu = (run.parameters.lam, run.parameters.mu) if run.parameters else (ONE, ZERO)
    return replace(run, claimed=run.player.claimed_ratio(lam, mu), duals=run.player.duals(lam, mu))


def _checked(run: Judgement, undecided: str | None) -> Judgement:
    """A failure at an earlier arrival stands, whatever the final dual does."""
    if run.duals is None:
        return run
    clock.progress("checking the dual")
    check, value = _check(run, run.instance, run.duals), run.duals.value
    return replace(
        run,
        check=run.check or check,
        unfinished=undecided or check.unfinished,
        refuting=value if run.exceeds_claim(value) else None,
    )


def _follows(run: Judgement, unscaled: Duals, pair: Parameters) -> bool:
    """Whether β is divided by λ, and γ is ∓μ/λ of the online value, as the fit assumes."""
    lam = 2 * ONE if pair.lam == 1 else pair.lam  # dividing by 1 would show nothing
    duals = run.player.duals(lam, pair.mu)
    assert duals is not None and run.value is not None
    expected = {
        "beta": unscaled.total("beta") / lam,
        "gamma": -run.instance.sign * pair.mu / lam * run.value,
    }
    return all(abs(duals.total(kind) - own) <= abs(own) / 10**6 for kind, own in expected.items())


def own_setup(player: Player) -> Setup:
    """The setup whose d and ρ the algorithm works with: packing-guarded changes them."""
    own = getattr(player.algorithm, "setup", None)
    return own if isinstance(own, type(player.setup)) else player.setup


def _priced(instance: Instance, player: Player, costs: Sequence[Fraction]) -> list[PricedCost]:
    unscaled = player.duals(ONE, ZERO)
    with located(quote(player.name), "duals"):
        return priced_costs(instance, unscaled, costs) if unscaled else []


def _check(run: Judgement, instance: Instance, duals: Duals) -> DualCheck:
    tolerance = ZERO if run.are_exact(duals) else run.allowed_tolerance
    with located(quote(run.player.name), "duals"):
        return check_dual(instance, duals, tolerance)


def _check_step(run: Judgement, number: int) -> DualCheck:
    assert run.parameters is not None
    duals = run.player.duals(run.parameters.lam, run.parameters.mu)
    assert duals is not None
    check = _check(run, run.instance.prefix(number), duals)
    return replace(check, violations=[replace(v, arrival=number) for v in check.violations])
