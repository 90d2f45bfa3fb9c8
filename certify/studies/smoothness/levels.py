"""Smoothness at its three levels: a class of costs, one instance, one run."""

from fractions import Fraction

from certify.algorithms.protocol import AllocationSetup, Setup
from certify.running.judge import own_setup
from certify.running.judgement import TOLERANCE
from certify.running.pipeline import read_time_limit
from certify.running.player import AlgorithmLike, Player
from certify.running.problems import new_game, setup_of
from certify.smoothness.classes import class_of
from certify.smoothness.fitted import fitted_parameters, priced_costs
from certify.smoothness.frontier import Frontier, Point
from certify.smoothness.parameters import Parameters, given_parameters
from certify.smoothness.problems import DEFINITIONS, frontier_of, proved_parameters
from certify.smoothness.witnesses import failure, witness_of
from certify.studies.smoothness.result import Pair, Smoothness
from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.json_numbers import nearest, outward
from instances.basics.numbers import ONE, ZERO, Number, non_negative, show
from instances.costs.cost_spec import parse_cost
from instances.costs.curve import Curve
from instances.problems.any_problem import Instance

_NO_PAIR = Pair(None, None, None, None)


def of_class(
    cost: str | Curve,
    *,
    unit_loads: bool = False,
    lam: Number | None = None,
    mu: Number | None = None,
    time_limit: float | None = 60,
) -> Smoothness:
    """Definition 1 for every resource with this kind of cost, such as ``"power:3"``.

    Finds the pair of least λ/(1 − μ), or decides the pair ``lam``, ``mu``. A sum of powers stands
    for all those of its degree. Loads are any real numbers, or all 1 with ``unit_loads``.
    """
    if not isinstance(cost, str | Curve):
        raise InputError(f'expected a curve or a text such as "power:2", got {quote(cost)}', "cost")
    given, setup = _given(lam, mu), AllocationSetup(())
    with clock.limit(read_time_limit(time_limit)):
        name, costs = class_of(parse_cost(cost) if isinstance(cost, str) else cost, unit_loads)
        case = costs.violation(*given) if given else None
        best = None if given else _pair(costs.best(), setup, costs.attained)
    return Smoothness(
        **vars(best or _pair(given, setup) or _NO_PAIR),
        format=1,
        definition=1,
        level="class",
        subject=f"{name}, with {'unit' if unit_loads else 'any'} loads",
        holds=case is None if given else None,
        witness=witness_of(case, *given) if case and given else None,
        tolerance=float(costs.tolerance),
        levels={} if given else {"class": best},
        frontier=None,
        notes=[] if case else [costs.argument, *_tolerance_note(costs.tolerance)],
    )


def of_instance(
    instance: Instance,
    algorithm: AlgorithmLike = None,
    *,
    lam: Number | None = None,
    mu: Number | None = None,
    run_only: bool = False,
    time_limit: float | None = 60,
) -> Smoothness:
    """Definition 1, 3 or 5 for the instance's own costs, over every order of arrival.

    Decides the pair ``lam``, ``mu`` exactly, or finds the best one. Beside it are the whole
    frontier, the pair fitted to the run of ``algorithm``, and the pair of the costs' class.
    ``run_only`` gives just those two, at any size.
    """
    if not isinstance(instance, Instance):
        raise InputError(
            f"expected an instance, such as instances.load() gives, got {quote(instance)}"
        )
    given, player = _given(lam, mu), Player(algorithm, instance.problem)
    if given and run_only:
        raise InputError("certify run decides a given pair for one run", "--run-only")
    with clock.limit(read_time_limit(time_limit)):
        frontier = None if run_only else frontier_of(instance, setup_of(instance))
        fitted = _fitted(instance, player)
        setup = own_setup(player)
        levels = {"run": _pair(_point(fitted), setup)}
        if frontier:
            levels["instance"] = _pair(frontier.best(setup.theorem_ratio), setup)
        levels["class"] = _pair(_point(proved_parameters(instance, setup)), setup)
        case = frontier.violation(*given) if frontier and given else None
        return Smoothness(
            **vars(_pair(given, setup) or levels["run" if run_only else "instance"] or _NO_PAIR),
            format=1,
            definition=DEFINITIONS[instance.problem].number,
            level="run" if run_only else "instance",
            subject=f"{'one run on ' * run_only}this {instance.problem} instance",
            holds=case is None if given else None,
            witness=witness_of(case, *given) if case and given else None,
            tolerance=float(frontier.tolerance) if frontier else 0.0,
            levels=levels,
            frontier=[_pair(v, setup) or _NO_PAIR for v in frontier.vertices] if frontier else None,
            notes=_notes(instance, frontier),
        )


def _given(lam: Number | None, mu: Number | None) -> Point | None:
    if given := given_parameters(lam, mu):
        non_negative(given.mu, "mu")
    return _point(given)


def _point(parameters: Parameters | None) -> Point | None:
    return (parameters.lam, parameters.mu) if parameters else None


def _pair(point: Point | None, setup: Setup, exact: bool = True) -> Pair | None:
    if point is None:
        return None
    (lam, mu), definition = point, DEFINITIONS[setup.problem]
    ratio = setup.theorem_ratio(lam, mu) if lam > 0 else None
    known = {"lambda": lam, "mu": mu}
    if ratio is not None and definition.ratio_is_rational:
        known["ratio"] = ratio
    # A float that prints as the number itself is kept; any other is rounded to the safe side.
    floats = (
        nearest(value) if Fraction(show(value, 15)) == value else outward(value, direction)
        for value, direction in ((lam, definition.sign), (mu, 1))
    )
    return Pair(next(floats), next(floats), nearest(ratio), known if exact else None)


def _fitted(instance: Instance, player: Player) -> Parameters | None:
    clock.progress("fitting λ and μ to the run")
    game = new_game(instance, player, TOLERANCE)
    for _ in game:
        pass
    if (unscaled := player.duals(ONE, ZERO)) is None:
        return None
    with located(quote(player.name), "duals"):
        priced = priced_costs(instance, unscaled, game.costs())
    return fitted_parameters(priced, own_setup(player))


def _tolerance_note(tolerance: Fraction) -> list[str]:
    note = f"Irrational numbers are compared within {show(tolerance)} of their size."
    return [note] if tolerance else []


def _notes(instance: Instance, frontier: Frontier | None) -> list[str]:
    notes = _tolerance_note(frontier.tolerance) if frontier else []
    if frontier and (obstacle := frontier.obstacle):
        notes.append(f"Every pair fails at {failure(witness_of(obstacle, ONE, ZERO))}.")
    return notes + DEFINITIONS[instance.problem].notes(instance, setup_of(instance))
