"""F and its gradient, by every route, held against the sum over all sets in fractions."""

from fractions import Fraction

import numpy as np
import pytest

from tests.brute_force import costs, draw
from tests.brute_force.seeds import seeds
from tests.instances.costs.built import built


@pytest.fixture(params=["closed form", "convolution", "contraction"])
def route(request, monkeypatch):
    """Each route is what remains when the ones before it are closed."""
    if request.param != "closed form":
        for method in ("expectation", "gradient"):
            monkeypatch.setattr(f"instances.costs.powers.Powers.{method}", lambda *_: None)
    if request.param == "contraction":
        monkeypatch.setattr("instances.costs.extensions.of_load._MAX_GRID", 0)


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("batch", seeds(42))
def test_values_means_and_derivatives_match_their_definitions(batch, route):
    for turn, kind in enumerate(draw.ANY):
        rng = draw.Dice(f"extension{batch}.{turn}", spread=[0, 0, 8][batch % 3])
        names = list("abcde"[: rng.randint(1, 5)])
        spec = draw.set_function(rng, kind, names)
        function, table = built(spec, names), costs.tabulate(spec, names)
        for chosen, value in table.items():
            assert abs(function.value(chosen) - value) <= function.error * value

        x = {e: rng.choice([0.0, 1.0, 1e-9, rng.random(), rng.random()]) for e in names}
        exact = {e: Fraction(chance) for e, chance in x.items()}
        # Differences of a monotone cost have one sign, so nothing cancels and small ones count.
        noise = float(max(table.values())) * (1e-30 if function.monotone else 1e-14)
        expected = float(costs.multilinear(table, exact))
        assert function.expectation(x) == pytest.approx(expected, rel=1e-11, abs=noise), spec

        active = rng.sample(names, rng.randint(1, len(names)))
        stale = x | {e: rng.choice([0.0, 0.5]) for e in active}
        found = function.gradient(stale, active)(np.array([x[e] for e in active]))
        expected = [float(costs.partial(table, exact, e)) for e in active]
        assert found.tolist() == pytest.approx(expected, rel=1e-11, abs=noise), spec


@pytest.mark.parametrize("batch", seeds(56))
def test_what_a_cost_says_of_its_shape_is_true(batch):
    for turn, kind in enumerate(draw.ANY):
        rng = draw.Dice(f"shape{batch}.{turn}")
        names = list("abcd"[: rng.randint(2, 4)])
        spec = draw.set_function(rng, kind, names)
        function, f = built(spec, names), costs.tabulate(spec, names)
        dust = max(f.values()) / 10**30
        firsts = [f[s] - f[s - {e}] for s in f for e in s]
        seconds = [
            f[s] - f[s - {d}] - f[s - {e}] + f[s - {d, e}] for s in f for d in s for e in s - {d}
        ]
        assert not function.monotone or min(firsts) >= -dust
        assert not function.submodular or max(seconds) <= dust
        assert not function.supermodular or min(seconds) >= -dust
        assert function.degree != 1 or not any(seconds)


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("exponent", ["1/100", "1/2", "999/1000", "1001/1000", "7/3", "127/2"])
@pytest.mark.parametrize("seed", seeds(21))
def test_a_fractional_power_of_awkward_weights_keeps_its_accuracy(exponent, seed):
    rng = draw.Dice(seed)
    weights = {e: round(10 ** rng.uniform(-4, 1), 9) for e in "abcd"}
    if exponent == "127/2":  # so that the greatest cost over the least stays in range
        weights = {e: weight + 1 for e, weight in weights.items()}
    spec = {"type": "power", "exponent": exponent, "weights": weights}
    function, table = built(spec, list(weights)), costs.tabulate(spec, weights)
    x = {e: rng.choice([0.0, 1.0, 1e-9, rng.random()]) for e in weights}
    exact = {e: Fraction(chance) for e, chance in x.items()}
    expected = [costs.multilinear(table, exact), *(costs.partial(table, exact, e) for e in x)]
    found = [function.expectation(x), *function.gradient(x, list(x))(np.array(list(x.values())))]
    assert found == pytest.approx([float(value) for value in expected], rel=1e-8, abs=0)
