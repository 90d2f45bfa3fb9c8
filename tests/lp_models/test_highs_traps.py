"""Ways in which HiGHS gives a wrong answer silently, and what the project makes of each."""

import itertools
import math
import random
from fractions import Fraction

import highspy
import numpy as np
import pytest

import certify
from instances import Allocation, Covering, Linear, Packing, Power, Row
from instances.basics import clock
from instances.basics.errors import OutOfTimeError
from lp_models.problems.configuration_problems import ConfigurationPrograms
from lp_models.solving.highs import Place, Solver, SolverError, Status, Vectors


@pytest.fixture
def by_milp(monkeypatch):
    monkeypatch.setattr(ConfigurationPrograms, "is_quick", lambda self: False)
    monkeypatch.setattr(ConfigurationPrograms, "is_within_reach", lambda self: False)


def one_variable(cost=1.0, entry=1.0, row=0):
    solver = Solver()
    solver.add_rows([3.0], [math.inf], Vectors.of([[]]))
    solver.add_columns([cost], [0.0], [math.inf], Vectors.of([[(row, entry)]]))
    return solver


def knapsack(values, weights, capacity):
    names = [f"e{k}" for k in range(len(values))]
    row = Row(dict(zip(names, weights, strict=True)), capacity)
    return Packing(names, Linear().of(dict(zip(names, values, strict=True))), [row])


def best_knapsack(values, weights, capacity):
    best = {0: 0}
    for value, weight in zip(values, weights, strict=True):
        for load, worth in list(best.items()):
            if load + weight <= capacity and best.get(load + weight, -1) < worth + value:
                best[load + weight] = worth + value
    return max(best.values())


def hard_cover(seed=0, size=400):
    rng, solver = random.Random(seed), Solver()
    solver.add_rows([1.0] * size, [math.inf] * size, Vectors.of([[]] * size))
    columns = [[(i, 1.0) for i in rng.sample(range(size), 12)] for _ in range(4 * size)]
    count = len(columns)
    solver.add_columns([1.0] * count, [0.0] * count, [1.0] * count, Vectors.of(columns))
    return solver, count


def test_a_failed_load_is_an_error_and_not_an_optimum_of_zero():
    with pytest.raises(SolverError, match="could not add columns"):
        one_variable(row=5)


def test_a_nan_cost_is_refused():
    with pytest.raises(SolverError, match="NaN"):
        one_variable(cost=math.nan)


def test_an_unbounded_program_is_not_called_optimal():
    with pytest.raises(SolverError):
        one_variable(cost=-1.0).solve()


def test_a_row_dual_is_the_derivative_in_the_right_hand_side():
    answer = one_variable(cost=5.0, entry=2.0).solve()
    assert (answer.objective, list(answer.duals)) == (7.5, [2.5])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_milp_does_not_stop_at_the_default_gap(by_milp, seed):
    rng = random.Random(seed)
    weights = [rng.randint(1000, 2000) for _ in range(30)]
    values = [100 * weight + rng.randint(0, 20) for weight in weights]
    report = certify.run(knapsack(values, weights, 30_000), lp="off")
    assert (report.optimum.method, report.optimum.status) == ("milp", "optimal")
    assert report.optimum.exact == best_knapsack(values, weights, 30_000)


@pytest.mark.parametrize("scale", ["1e-30", "1e-9", "1e21", "1e60"])
@pytest.mark.parametrize("mode", ["explicit", "generate"])
def test_tiny_and_huge_costs_change_nothing(by_milp, scale, mode):
    values, weights = [Fraction(scale) * v for v in (6, 5, 4, 3)], [12, 10, 8, 7]
    report = certify.run(knapsack(values, weights, 19), lp=mode)
    assert report.optimum.exact == best_knapsack(values, weights, 19)
    assert report.lp.exact == Fraction(scale) * Fraction(19, 2)  # three items are worth 1/2 a unit
    assert mode == "generate" or report.lp.explicit.agree


def test_a_tiny_row_is_not_met_by_zero(by_milp):
    report = certify.run(Covering(["a"], Linear().of({"a": 7}), [Row({"a": "1e-8"}, "1e-8")]))
    assert (report.lp.exact, report.optimum.exact) == (7, 7)


def test_an_entry_that_the_solver_drops_still_counts(by_milp):
    row = {"a": 1 - Fraction(1, 10**14), "b": Fraction(1, 10**14)}
    report = certify.run(Covering(["a", "b"], Linear().of({"a": 1, "b": 100}), [row]))
    assert (report.lp.exact, report.optimum.exact) == (101, 101)


def test_a_row_overfilled_within_tolerance_is_not_accepted(by_milp):
    weights = [Fraction(1, 2), Fraction(1, 2) + Fraction(1, 10**13)]
    report = certify.run(knapsack([3, 4], weights, 1))
    assert (report.optimum.exact, report.optimum.status) == (4, "optimal")
    assert report.lp.exact == 4 + 3 * (1 - weights[1]) / weights[0]


def test_an_entry_too_large_for_the_solver_is_handled(by_milp):
    report = certify.run(knapsack([5, 1], ["1e18", 1], 1))
    assert report.optimum.exact == 1
    assert report.lp.bound >= 1


@pytest.mark.parametrize("mode", ["explicit", "generate"])
def test_costs_that_differ_below_the_tolerance_give_the_exact_lp(mode):
    hair = Fraction(1, 10**15)
    machines = {name: Power(2, 1 + k * hair) for name, k in zip("abc", (2, 0, 1), strict=True)}
    instance = Allocation(machines, [[{name: 1} for name in machines]] * 2)
    assert certify.run(instance, lp=mode).lp.exact == 2 + hair


def test_the_lp_s_dual_is_feasible_in_exact_arithmetic():
    rng, names = random.Random(1), list("abcdefg")
    weights = {name: Fraction(rng.randint(1, 999), 7) for name in names}
    rows = [{name: rng.uniform(0.4, 1) for name in rng.sample(names, 4)} for _ in range(5)]
    duals = certify.run(Covering(names, Power(3).of(weights), rows))._outcome.lp.proof.duals
    for size in range(len(names) + 1):
        for subset in itertools.combinations(names, size):
            price = duals.gamma + sum(duals.beta.get(name, 0) for name in subset)
            assert price <= sum(weights[name] for name in subset) ** 3


def test_a_stopped_lp_gives_no_numbers():
    solver, _ = hard_cover(size=1500)
    with clock.limit(0.01), pytest.raises(OutOfTimeError):
        solver.solve()


@pytest.mark.slow
def test_a_stopped_milp_is_not_optimal_and_its_time_is_not_charged_again():
    solver, count = hard_cover(size=150)
    everything = dict.fromkeys(range(count), 1.0)
    with clock.limit(1.5):
        answer = solver.solve_integer(range(count), everything)
    assert answer.status is Status.STOPPED
    assert answer.bound < np.round(answer.x).sum()
    solver.add_rows([count], [math.inf], Vectors.of([[(j, 1.0) for j in range(count)]]))
    with clock.limit(1.2):
        assert solver.solve_integer(range(count), {}).status is Status.OPTIMAL


def test_a_user_s_own_solver_with_other_threads_does_not_interfere(by_milp):
    import highspy

    theirs = highspy.Highs()
    theirs.setOptionValue("output_flag", False)
    theirs.setOptionValue("threads", 2)
    theirs.addVariable(0, 1, 1)
    theirs.run()
    try:
        assert certify.run(knapsack([6, 5, 4], [3, 2, 2], 4)).optimum.exact == 9
    finally:
        highspy.Highs.resetGlobalScheduler(True)


@pytest.fixture
def solve_as_a_user():
    def solve(threads):
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", threads)
        highs.addVar(0, 1)
        return highs.run()

    highspy.Highs.resetGlobalScheduler(True)
    yield solve
    highspy.Highs.resetGlobalScheduler(True)


def test_a_users_own_solve_on_several_threads_does_not_stop_ours(solve_as_a_user):
    assert solve_as_a_user(3) == highspy.HighsStatus.kOk
    assert one_variable().propose_basis() == ([Place.BASIC], [Place.LOWER])
    assert one_variable().solve_again().objective == 3
    assert one_variable().solve().objective == 3
    assert solve_as_a_user(3) == highspy.HighsStatus.kOk


def test_our_solves_do_not_stop_a_users_own_on_several_threads(solve_as_a_user):
    one_variable().propose_basis()
    one_variable().solve_again()
    one_variable().solve()
    assert solve_as_a_user(3) == highspy.HighsStatus.kOk
