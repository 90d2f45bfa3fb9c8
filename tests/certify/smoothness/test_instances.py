"""One instance's frontier, against a brute force over the definitions."""

import math
from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest
from scipy.optimize import linprog

import certify
import instances
from certify.smoothness import of_instance
from instances import Allocation, Covering, Cut, Linear, Packing, Plateau, Power
from instances.basics.errors import TooLargeError
from tests.certify.smoothness import definitions as plain

NAMES = ["a", "b", "c"]
HAIR = Fraction(1, 10**20)
CURVES = [
    (Power(2), lambda y: y**2),
    (Power(3, 10**30), lambda y: 10**30 * y**3),
    (Linear(2), lambda y: 2 * y),
    (Plateau(2, 2, 5), lambda y: 4 if 2 <= y < 5 else y**2),
    (instances.FixedCharge(3, Linear()), lambda y: 3 + y if y else 0),
    (instances.Piecewise([(2, 0), (3, 1)]), lambda y: max(0, y - 2)),
    (instances.Piecewise([(2, 6), (3, 6)]), lambda y: min(3 * y, 6)),
]


def random_table(rng, monotone):
    values = {frozenset(): 0}
    for chosen in plain.subsets(NAMES)[1:]:
        below = max(values[chosen - {e}] for e in chosen) if monotone else 0
        values[chosen] = below + rng.choice([0, 1, 1, 2, 3, 7])
    return values.__getitem__


def allocation(seed):
    rng = Random(seed)
    loads = {name: rng.sample([Fraction(1, 2), 1, 2, 3], rng.randint(1, 2)) for name in NAMES}
    requests = [instances.Request([{"e": w} for w in own], name) for name, own in loads.items()]
    if seed % 10 < len(CURVES):
        cost, g = CURVES[seed % 10]
        f = lambda chosen: g(sum(chosen.values()))  # noqa: E731
    else:
        cost = random_table(rng, monotone=True)
        f = lambda chosen: cost(frozenset(chosen))  # noqa: E731
    return Allocation({"e": cost}, requests), f, plain.definition_1(f, loads)


def selection(kind, seed):
    rng = Random(seed)
    if kind == "cut":
        arcs = [(*rng.sample(NAMES, 2), rng.randint(1, 5)) for _ in range(3)]
        given = Cut(arcs, directed=True)
        f = lambda s: sum(w for u, v, w in arcs if u in s and v not in s)  # noqa: E731
    else:
        given = f = random_table(rng, monotone=kind != "any")
    problem = Covering if kind == "covering" else Packing
    monotone = kind != "cut" and all(
        f(s | {e}) >= f(s) for s in plain.subsets(NAMES) for e in NAMES
    )
    grid = [Fraction(0), Fraction(1) if monotone else Fraction(2, 3)]
    triples = plain.local_definition(f, NAMES, grid, any_point_above=kind == "any")
    return problem(NAMES, given, [dict.fromkeys(NAMES, 1)]), f, triples


def exact(pair):
    return pair.exact["lambda"], pair.exact["mu"]


def assert_whole_frontier(result, triples, sign):
    corners = [exact(corner) for corner in result.frontier]
    if not corners:
        assert not plain.holds(triples, sign, Fraction(10**9) ** sign, 10**9)
        return
    between = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in pairwise(corners)]
    for lam, mu in [*corners, *between, (corners[-1][0], corners[-1][1] + 10**6)]:
        assert plain.holds(triples, sign, lam, mu)
        if any(own for _, own, _ in triples):
            assert not plain.holds(triples, sign, lam - sign * HAIR, mu)
    if least := corners[0][1]:
        assert not plain.holds(triples, sign, 10**9 if sign > 0 else 0, least - HAIR)


def failing_pairs(instance, triples):
    for lam, mu in [(1, 0), (Fraction(1, 3), 1), (3, Fraction(1, 2)), (2, 4)]:
        result = of_instance(instance, lam=lam, mu=mu)
        assert result.holds == plain.holds(triples, instance.sign, lam, mu)
        if not result.holds:
            yield lam, mu, result.witness


@pytest.mark.quick_cases("2", "3", "4")
@pytest.mark.parametrize("seed", range(20))
def test_definition_1_agrees_with_brute_force_and_its_witnesses_recompute(seed):
    instance, f, triples = allocation(seed)
    assert_whole_frontier(of_instance(instance), triples, 1)
    for lam, mu, witness in failing_pairs(instance, triples):
        a, chain, b = (witness.sets[key] for key in ("A", "chain", "B"))
        assert all(low.items() <= high.items() for low, high in pairwise([*chain, b]))
        gain = sum(f({i: a[i]} | part) - f(part) for i, part in zip(a, chain, strict=True))
        assert witness.exact == {"lhs": gain, "rhs": lam * f(a) + mu * f(b)}
        assert gain > witness.exact["rhs"]


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", ["covering", "monotone", "cut", "any"])
def test_definitions_3_and_5_agree_with_brute_force_and_their_witnesses_recompute(kind, seed):
    instance, f, triples = selection(kind, seed)
    assert_whole_frontier(of_instance(instance), triples, instance.sign)
    zero = dict.fromkeys(NAMES, 0)
    for lam, mu, witness in failing_pairs(instance, triples):
        chosen, points, x = (witness.sets[key] for key in ("S", "points", "x"))
        gain = sum(plain.derivative(f, zero | points[e], e) for e in chosen)
        rhs = lam * f(frozenset(chosen)) + instance.sign * mu * plain.extension(f, zero | x)
        assert witness.exact == {"lhs": gain, "rhs": rhs}
        assert instance.sign * (gain - rhs) > 0
        assert kind == "any" or {e for point in points.values() for e in point} == set(x)


@pytest.mark.parametrize("problem", [Covering, Packing])
def test_points_inside_the_box_are_no_worse_than_its_corners(problem):
    values = {
        frozenset(): 0,
        frozenset("a"): 2,
        frozenset("b"): 3,
        frozenset("ab"): 4 + 5 * (problem is Covering),
    }
    grid = [Fraction(k, 4) for k in range(5)]
    triples = plain.local_definition(values.__getitem__, ["a", "b"], grid)
    result = of_instance(problem(["a", "b"], values.__getitem__, [{"a": 1, "b": 1}]))
    assert_whole_frontier(result, triples, problem.sign)


@pytest.mark.quick_cases("4", "6")
@pytest.mark.parametrize("seed", [0, 3, 4, 6, 10, 13])
def test_the_best_ratio_is_that_of_a_linear_program(seed):
    instance, _, triples = allocation(seed)
    # With r = λ/(1 − μ) and s = 1/(1 − μ):  s·gain ≤ r·own + (s − 1)·base.
    rows = [([-float(own), float(gain - base)], -float(base)) for gain, own, base in triples]
    solved = linprog([1, 0], *zip(*rows, strict=True), bounds=[(0, None), (1, None)])
    assert of_instance(instance).ratio == pytest.approx(solved.fun)


@pytest.mark.parametrize(
    "name", ["two-machines", "two-speeds", "quadratic-cover", "rising-coverage"]
)
def test_the_three_levels_are_in_order_and_the_printed_pair_certifies_the_run(name):
    instance = instances.load(name)
    result = of_instance(instance)
    run, own, general = (result.levels[level].ratio for level in ("run", "instance", "class"))
    assert run <= own * (1 + 1e-9) and own <= general
    assert of_instance(instance, lam=result.lambda_, mu=result.mu).holds
    assert "dual" not in certify.run(instance, lam=result.lambda_, mu=result.mu, lp="off").failed


def test_an_irrational_tie_holds_and_a_near_miss_fails():
    instance = Allocation({"e": Power("1/2")}, [[{"e": 2}], [{"e": 2}]])
    assert of_instance(instance).lambda_ == pytest.approx(math.sqrt(2))  # 2√2 against √4
    assert not of_instance(instance, lam="1.41421356237309504880", mu=0).holds
    assert of_instance(instance, lam="1.41421356237309504881", mu=0).holds
    four = Allocation({"e": Power("1/2")}, [[{"e": 2}]] * 4)
    assert of_instance(four, lam=2, mu=0).holds  # 4√2 = 2√8


def test_a_cost_that_appears_only_in_company_has_no_pair():
    result = of_instance(Covering(["a", "b"], lambda s: int(len(s) == 2), [{"a": 1, "b": 1}]))
    assert (result.lambda_, result.frontier) == (None, [])
    assert "Every pair fails" in str(result)


def test_ten_unit_requests_reach_the_published_constant_of_squares():
    result = of_instance(Allocation({"e": Power(2)}, [[{"e": 1}]] * 10))
    assert result.exact == {
        "lambda": Fraction(17, 5),
        "mu": Fraction(2, 5),
        "ratio": Fraction(17, 3),
    }


def test_too_many_resources_are_refused_unless_the_cost_is_linear_or_only_the_run_is_wanted():
    squares = instances.generate("covering", resources=40, cost="power:2")
    with pytest.raises(TooLargeError, match="40 resources"):
        of_instance(squares)
    assert list(of_instance(squares, run_only=True).levels) == ["run", "class"]
    assert exact(of_instance(instances.generate("covering", resources=40))) == (1, 0)
    with pytest.raises(TooLargeError, match='"m1"'):
        of_instance(instances.generate("load-balancing", requests=40))


@pytest.mark.slow
def test_ten_unrelated_loads_give_a_long_frontier_just_inside_their_class():
    rng = Random(1)
    result = of_instance(Allocation({"e": Power(3)}, [[{"e": rng.random()}] for _ in range(10)]))
    limit = (2 ** (1 / 3) - 1) ** -3
    assert len(result.frontier) > 1000 and 0.999 * limit < result.ratio < limit
