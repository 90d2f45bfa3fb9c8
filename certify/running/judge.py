"""Play a run and judge its claims. Each stage returns a fuller judgement; none solves an LP."""

from fractions import Fraction

from certify.algorithms.protocol import Setup
from certify.running.judgement import TOLERANCE, Judgement
from certify.running.player import AlgorithmLike, HypothesisError, Player
from certify.running.plays import Pair, Play, play
from certify.running.problems import GAMES, setup_of
from certify.running.steps import Steps, checked_dual
from certify.smoothness.fitted import fitted_parameters, priced_costs
from certify.smoothness.parameters import Parameters
from certify.smoothness.problems import proved_parameters
from instances.basics import alarm, clock
from instances.basics.errors import InputError, UnfinishedError, located, printable, quote
from instances.basics.frozen import changed
from instances.basics.numbers import ONE, ZERO
from instances.problems.any_problem import Instance
from instances.problems.duals import Duals

_FOLLOW = {"greedy"}
"""Built-in algorithms whose duals are known to follow λ and μ, and are long to make again."""


def judge(
    instance: Instance,
    algorithm: AlgorithmLike | Player = None,
    given: Parameters | None = None,
    tolerance: Fraction = TOLERANCE,
    every_step: bool = False,
    seed: int = 0,
    to_round: bool = False,
) -> Judgement:
    """The ratio of an algorithm without duals is left for the caller to judge, against the LP."""
    player = algorithm if isinstance(algorithm, Player) else Player(algorithm, instance.problem)
    run = Judgement(instance, player, given, tolerance, seed=seed, to_round=to_round)
    every_step = every_step and player.has_duals
    try:
        with alarm.enforced():
            _require_apt(run)
            clock.progress("running the algorithm")
            run = _with_proved_constants(run)
            fitting = run.parameters is None and player.needs_constants
            played, steps = _played(run, every_step, fitting)
            run = played.run
            if fitting and not run.unfinished:
                run = _with_fitted_constants(played, steps, every_step)
                if not run.unfinished and (every_step or player.stepwise or run.random):
                    played, steps = _played(run, every_step, False)
                    run = played.run
            if run.violations or player.final_only:
                GAMES[instance.problem].require_solvable(instance, run.violations)
            if not run.unfinished:
                run = _with_claims(run, played)
                run = _checked(run, steps)
    except UnfinishedError as error:
        return changed(run, unfinished=str(error))
    return run


def _require_apt(run: Judgement) -> None:
    player = run.player
    if run.parameters is not None and not player.takes_constants:
        raise InputError(f"an {run.instance.problem} instance has no λ and μ")
    if player.stepwise and not player.has_duals:
        raise InputError("a stepwise claim needs duals()", quote(player.name))
    if not player.accepts(run.instance):
        cause = "does not accept this instance, which is outside the hypothesis of its theorem"
        needs = printable(" ".join((player.algorithm.accepts.__doc__ or "").split()))
        raise HypothesisError(f"{quote(player.name)} {cause}" + (needs and f". {needs}"))


def _with_proved_constants(run: Judgement) -> Judgement:
    if run.parameters is not None or not (run.player.scales_duals and run.player.takes_constants):
        return run
    return changed(run, parameters=proved_parameters(run.instance, setup_of(run.instance)))


def _pair(run: Judgement) -> Pair:
    return (run.parameters.lam, run.parameters.mu) if run.parameters else (ONE, ZERO)


def _played(run: Judgement, every_step: bool, fitting: bool) -> tuple[Play, Steps]:
    """If the play is cut short, what has already failed is kept."""
    steps = Steps(run, every_step, fitting)
    played = play(run, _pair(run), steps.restart if steps.wanted else None)
    return changed(played, run=changed(played.run, check=steps.failed)), steps


def _with_fitted_constants(played: Play, steps: Steps, every_step: bool) -> Judgement:
    """Duals that ignore λ and μ, under a claim of their own, can do without a pair."""
    clock.progress("fitting λ and μ")
    run, player = played.run, played.run.player
    unscaled = played.duals(ONE, ZERO)
    assert unscaled is not None
    run = changed(run, duals=unscaled)  # its prices give a bound even if no pair fits
    try:
        with located(quote(player.name), "duals"):
            priced = steps.priced or priced_costs(run.instance, unscaled, played.costs())
        pair = fitted_parameters(priced, own_setup(player))
    except UnfinishedError as error:
        return changed(run, unfinished=str(error))
    if pair is not None:
        known = player.is_built_in and player.name in _FOLLOW
        follows = known or _follows(played, unscaled, pair)
        return changed(run, parameters=pair, dual_by_construction=follows)
    if every_step or not _ignores_constants(played, unscaled):
        reason = "no λ and μ make this run's dual feasible with a finite ratio"
        return changed(run, unfinished=reason)
    return run


def _ignores_constants(played: Play, unscaled: Duals) -> bool:
    """Duals that are all 0 look the same at any λ and μ, so only a fixed claim can tell then."""
    player, other = played.run.player, (2 * ONE, ONE / 8)
    if not player.has_own_claim or played.duals(*other) != unscaled:
        return False
    if unscaled.size or unscaled.total("beta"):
        return True
    claimed = player.claimed_ratio(ONE, ZERO)
    return claimed is not None and claimed == player.claimed_ratio(*other)


def _with_claims(run: Judgement, played: Play) -> Judgement:
    (claimed, additive), duals = played.claim(*_pair(run)), played.duals(*_pair(run))
    with located(quote(run.player.name), "duals"):
        duals = duals and duals.against(run.instance)
    run = changed(run, claimed=claimed, additive=additive, duals=duals)
    if claimed is None or not run.ratio_tolerance:
        return run
    return changed(run, terms=GAMES[run.instance.problem].terms(run.instance, run.solution, duals))


def _checked(run: Judgement, steps: Steps) -> Judgement:
    """A failure at an earlier arrival stands, whatever the final dual does."""
    if run.duals is None:
        return run
    clock.progress("checking the dual")
    check, value = checked_dual(run, run.instance, run.duals), run.duals.value
    reached = ", after the last arrival, in the check of the dual" * (clock.remaining() <= 0)
    return changed(
        run,
        check=run.check or check,
        unfinished=steps.undecided or (check.unfinished and check.unfinished + reached),
        refuting=value if run.exceeds_claim(value) else None,
        failed_step=steps.first_too_steep(run),
    )


def _follows(played: Play, unscaled: Duals, pair: Parameters) -> bool:
    """Whether β is divided by λ, and γ is ∓μ/λ of the online value, as the fit assumes."""
    lam = 2 * ONE if pair.lam == 1 else pair.lam  # dividing by 1 would show nothing
    run, duals = played.run, played.duals(lam, pair.mu)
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
