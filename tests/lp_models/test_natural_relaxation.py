"""The natural relaxation, against closed forms and a general-purpose optimiser."""

import random
from fractions import Fraction as F

import numpy as np
import pytest
from scipy.optimize import minimize

import instances
from instances import Allocation, Covering, Linear, Packing, Piecewise, Power, Sum
from instances.basics import clock
from instances.basics.errors import UnfinishedError
from lp_models import natural_relaxation


def parallel(m, curve):
    return Allocation({f"e{k}": curve for k in range(m)}, [[{f"e{k}": 1} for k in range(m)]])


def assert_encloses(natural, value):
    assert natural.lower <= value <= natural.upper
    assert natural.value == pytest.approx(float(value), rel=1e-6, abs=0)


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("scale", [F(1, 10**12), 1, 10**12])
@pytest.mark.parametrize(("m", "k"), [(1, 2), (3, 2), (20, 2), (7, 5), (3, 20)])
def test_parallel_edges_share_their_load(m, k, scale):
    assert_encloses(natural_relaxation(parallel(m, Power(k, scale))), scale * F(m, m**k))


def test_irrational_values_are_enclosed():
    cost = natural_relaxation(parallel(2, Power(1.5)))
    assert cost.lower**2 <= F(1, 2) <= cost.upper**2 <= cost.lower**2 + 1e-7
    value = natural_relaxation(Packing(["a"], Power(0.5).of({"a": 6}), [{"a": 3}]))
    assert value.lower**2 <= 2 <= value.upper**2 <= value.lower**2 + 1e-7


@pytest.mark.parametrize(
    ("instance", "value"),
    [
        (instances.load("knapsack-cover"), F(10, 9)),  # the configuration LP gives 2
        (parallel(3, Piecewise([("1/7", 0), (1, 6)])), 4),
        (Packing(["a", "b"], Linear().of({"a": 5, "b": 4}), [{"a": "2/3", "b": 1}]), F(19, 3)),
        (
            Packing(["a", "b"], Piecewise([(1, 3), (2, 4)]).of({"a": 1, "b": 1}), [{"a": 3}]),
            F(10, 3),
        ),
        (Allocation({"e": Linear().of({"j1": 5}), "f": Linear(2)}, [[{"e": 1}, {"f": 3}]]), 5),
        (Allocation({}, []), 0),
        (Covering(["a"], Power(2).of({"a": 1}), []), 0),
        (Packing(["a"], Linear().of({}), []), 0),
    ],
)
def test_straight_pieces_give_the_exact_value(instance, value):
    assert natural_relaxation(instance).exact == value


@pytest.mark.slow
def test_paths_that_are_never_listed_are_generated():
    # A stage is one link beside two in a row: the flow splits 2:1, at a cost of 2/3.
    stages = [(f"n{k}", f"m{k}", f"n{k + 1}") for k in range(9)]
    links = [{"source": u, "target": v} for a, b, c in stages for u, v in ((a, c), (a, b), (b, c))]
    head = {"format": 1, "problem": "allocation", "application": "routing"}
    rest = {"cost": Power(2).to_json(), "demands": [{"source": "n0", "target": "n9"}]}
    instance = instances.from_json(head | rest | {"links": links})
    assert instance.requests[0].strategies.listing is None
    assert_encloses(natural_relaxation(instance), 6)


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("seed", range(6))
def test_sums_of_powers_agree_with_sequential_quadratic_programming(seed):
    draw, names = random.Random(seed), list("abcd")
    weights, rows = (np.array([[draw.randint(1, 5) for _ in names] for _ in "123"]) for _ in "12")
    terms = [Power(k).of(dict(zip(names, w, strict=True))) for k, w in enumerate(weights, 1)]
    instance = Covering(
        names, Sum(terms), [instances.Row(dict(zip(names, r, strict=True)), 4) for r in rows]
    )
    found = minimize(
        lambda x: ((weights @ x) ** [1, 2, 3]).sum() / 100,
        np.ones(4),
        bounds=[(0, 1)] * 4,
        constraints={"type": "ineq", "fun": lambda x: rows @ x - 4},
        method="SLSQP",
        tol=1e-12,
    )
    assert natural_relaxation(instance).value == pytest.approx(100 * found.fun, rel=1e-5)


@pytest.mark.parametrize(
    "instance",
    [
        parallel(2, Power(0.5)),
        parallel(2, instances.FixedCharge(1)),
        parallel(2, instances.Plateau(2, 1, 2)),
        parallel(2, instances.Powers([(1, 0.5), (1, 2)])),
        Covering(["a"], len, [{"a": 1}]),
        Packing(["a"], Power(2).of({"a": 1}), []),
        Packing(["a"], instances.FixedCharge(1).of({"a": 1}), []),
        instances.load("rising-coverage"),
    ],
)
def test_it_is_not_defined_for_other_costs(instance):
    assert natural_relaxation(instance) is None


def test_it_obeys_the_clock():
    instance = parallel(3, Power(2))
    with pytest.raises(UnfinishedError), clock.limit(0):
        natural_relaxation(instance)
