"""Zeros are found to the last bits, and small runs start without SciPy."""

import math
import random
import subprocess
import sys

import pytest
from scipy.optimize import brentq

from certify.algorithms.roots import root


@pytest.mark.parametrize("size", [1e-300, 1e-20, 1, 1e20, 1e300])
def test_the_zero_of_a_sum_of_exponentials_is_scipys(size):
    rng = random.Random(0)
    for _ in range(100):
        terms = [(size * rng.random(), 10 ** rng.uniform(-6, 1)) for _ in range(rng.randint(1, 5))]
        zero = 10 ** rng.uniform(-6, -0.01)

        def total(x, terms=terms):
            return sum(weight * math.expm1(rate * x) for weight, rate in terms)

        def excess(x, goal=total(zero)):  # noqa: B008
            return total(x) - goal

        expected = brentq(excess, 0, 1, xtol=1e-300, rtol=1e-15, maxiter=2000)
        assert root(excess, 1.0) == pytest.approx(expected, rel=4e-15, abs=0)
        assert root(excess, 3.0) == pytest.approx(zero, rel=1e-9, abs=0)


def test_a_jump_is_found_and_an_end_stands_in_for_a_missing_zero():
    assert root(lambda x: 1 if x > 0.3 else -1, 2.0) == pytest.approx(0.3, rel=2e-15, abs=0)
    assert root(lambda x: x - 5, 2.0) == 2
    assert root(lambda x: x + 5, 2.0) == 0


def test_a_function_without_a_value_has_no_zero():
    with pytest.raises(ArithmeticError):
        root(lambda x: x - 0.5 if x in (0, 1) else math.nan, 1.0)


@pytest.mark.slow
def test_runs_that_integrate_nothing_do_not_import_scipy():
    names = ["two-machines", "knapsack-cover", "small-knapsack"]
    script = (
        "import sys, certify, instances\n"
        f"print([certify.run(instances.load(name)).verdict for name in {names}])\n"
        "assert 'scipy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
