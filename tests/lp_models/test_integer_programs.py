"""The rule and the search on programs with any signs, equalities and variables without limits."""

import random
from fractions import Fraction
from itertools import product

import pytest

from certify.kernel.optimum import flaw_in_branches
from instances import Piecewise, Power
from instances.basics import clock
from instances.problems.integer_program import Branch, IntegerProgram, Multipliers
from lp_models.optimum.branching import branch_and_bound
from lp_models.optimum.candidate import Candidate


def drawn(seed):
    """A program, and the cost of each solution on a grid that has halves of what is not whole."""
    rng = random.Random(seed)
    program = IntegerProgram(rng.choice([1, -1]), Fraction(rng.randint(-9, 9), 2))
    grids, rows, heights = [], [], [0] * 5
    for j in range(4):
        low, whole = rng.randint(-2, 0) if j else 0, j < 3 or seed % 2 == 0
        grids.append([Fraction(k, 2) for k in range(2 * low, 2 * low + 7, 1 + whole)])
        ends = [None if j and rng.random() < 0.3 else end for end in (low, low + 3)]
        program.add_variable(Fraction(rng.randint(-6, 6), rng.randint(1, 3)), *ends, whole)
        rows.append((low, {j: 1}, low + 3))
    if rng.random() < 0.5:
        heights = [0, *(rng.randint(0, 9) for _ in range(4))]
        program.curves[0] = Piecewise(list(enumerate(heights))).of({"a": 1, "b": 2})
    inside = [rng.choice(grid) for grid in grids]
    for _ in range(2):
        entries = {j: Fraction(rng.randint(-5, 5), rng.randint(1, 2)) for j in range(4)}
        load = sum(a * inside[j] for j, a in entries.items())
        least, most = rng.choice([(0, 0), (-3, 4), (-2, 999), (-999, 1)])
        rows.append((load + least, entries, load + most))
    for row in rows:
        program.add_row(*row)
    return program, {
        x: program.constant
        + sum(c * v for c, v in zip(program.costs, x, strict=True))
        + program.sign * heights[int(x[0])]
        for x in product(*grids)
        if all(low <= sum(a * x[j] for j, a in row.items()) <= high for low, row, high in rows[4:])
    }


SEEDS = [range(20), pytest.param(range(20, 200), marks=pytest.mark.slow)]


@pytest.mark.parametrize("seeds", SEEDS, ids=str)
def test_no_multipliers_exclude_a_better_solution(seeds):
    for seed in seeds:
        (program, costs), rng = drawn(seed), random.Random(seed)
        cost = rng.choice(list(costs.values())) + rng.choice([0, Fraction(1, 7)])
        box, goal = program.box, program.goal(program.sign * cost)
        better = [x for x in costs if costs[x] < cost]
        for _ in range(20):
            rows = {i: rng.randint(-3, 3) for i in rng.sample(range(6), rng.randint(0, 3))}
            left, bound, _ = program.narrow(box, Multipliers(rng.randint(0, 3), rows), goal)
            for x in better:
                assert all(left.lower <= x) and all(left.upper >= x), seed
                assert bound is None or bound <= costs[x], seed
            box = left or box


@pytest.mark.parametrize("seeds", SEEDS, ids=str)
def test_the_search_proves_the_optimum_of_whole_variables(seeds):
    for seed in seeds[::2]:
        program, costs = drawn(seed)

        def near(x, program=program, costs=costs):
            """The LP gives no load for a curve, so each is tried."""
            load, *rest = map(round, x.tolist())
            points = {(own, *rest) for own in (range(4) if program.curves else [load])}
            cost = min((costs[point] for point in points & costs.keys()), default=None)
            return None if cost is None else Candidate(program.sign * cost, [])

        found = branch_and_bound(program, near, Candidate(program.sign * max(costs.values()), []))
        assert (found.reason, program.sign * found.bound) == (None, min(costs.values())), seed
        assert flaw_in_branches(program, found.bound, found.branches) is None, seed


def test_a_value_between_two_steps_is_not_proved():
    program = IntegerProgram(1)
    program.add_variable(2)
    by_cost = [Branch([Multipliers(1, {})])]
    assert flaw_in_branches(program, Fraction(0), by_cost) is None
    assert flaw_in_branches(program, Fraction(1), by_cost) is not None


@pytest.mark.parametrize("sign", [1, -1])
def test_the_allowance_for_an_irrational_value_only_weakens_its_bound(sign):
    program = IntegerProgram(sign, error=Fraction(1, 2**124))
    assert all(sign * program.proved(Fraction(value)) < sign * value for value in (3, -3))


def test_a_search_out_of_time_keeps_its_bound_on_an_irrational_cost():
    program = IntegerProgram(1, error=Fraction(1, 2**124))
    program.curves[program.add_variable(0, 0, 5)] = Power("3/2").of({"a": 4, "b": 1})
    with clock.limit(0):
        assert program.value_at(Fraction(7)) == 7
