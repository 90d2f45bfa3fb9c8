"""The constants of a class, against published values and plain scans of the loads."""

import math
from fractions import Fraction

import pytest
from scipy.optimize import linprog

from certify.smoothness import of_class
from instances.basics.errors import InputError, UnfinishedError

PLAIN = {
    "power:2": lambda y: y**2,
    "power:3": lambda y: y**3,
    "power:1.5": lambda y: y**1.5,
    "power:0.5": math.sqrt,
    "plateau:2,3,7": lambda y: 9 if 3 <= y < 7 else y**2,
    "plateau:2,2.5,4.5": lambda y: 6.25 if 2.5 <= y < 4.5 else y**2,
    "plateau:1,3,7": lambda y: 3 if 3 <= y < 7 else y,
    "fixed_charge:3,1": lambda y: 3 + y if y else 0,
    "fixed_charge:3": lambda y: 3 if y else 0,
    "piecewise:2,6,3,7": lambda y: min(3 * y, 4 + y),
    "piecewise:2,2,3,7": lambda y: max(y, 5 * y - 8),
}


@pytest.mark.parametrize(
    ("k", "any_loads", "unit_loads"),
    [(2, 5.8284, 17 / 3), (3, 56.9476, 55.4615), (4, 780.279, 755.236), (6, 296476.9, 289648.6)],
)
def test_powers_have_the_known_ratios(k, any_loads, unit_loads):
    assert of_class(f"power:{k}").ratio == pytest.approx(any_loads, rel=5e-6)
    assert of_class(f"power:{k}", unit_loads=True).ratio == pytest.approx(unit_loads, rel=1e-6)


@pytest.mark.parametrize("k", [1.1, 2.5, 9])
def test_real_powers_meet_the_closed_form_with_a_pair_that_holds(k):
    best = of_class(f"power:{k}")
    assert best.ratio == pytest.approx((2 ** (1 / k) - 1) ** -k, rel=1e-6)
    assert of_class(f"power:{k}", lam=best.lambda_, mu=best.mu).holds
    assert not of_class(f"power:{k}", lam=best.lambda_ * (1 - 1e-6), mu=best.mu).holds


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("spec", sorted(set(PLAIN) - {"power:0.5", "fixed_charge:3"}))
def test_unit_loads_agree_with_a_linear_program_over_many_loads(spec):
    g, many = PLAIN[spec], [*range(1, 30), 10**7]
    triples = [(a * (g(b + 1) - g(b)), g(a), g(b)) for a in many for b in range(120)]
    rows = [([-1, (gain - base) / own], -base / own) for gain, own, base in triples]
    solved = linprog([1, 0], *zip(*rows, strict=True), bounds=[(0, None), (1, None)])
    assert of_class(spec, unit_loads=True).ratio == pytest.approx(solved.fun, rel=1e-5)


def test_the_unit_pair_of_the_top_power_serves_every_lower_one():
    best = of_class("polynomial:1,0,3", unit_loads=True)
    for k in (1, 1.3, 2, 2.9):
        for a in range(40):
            assert all(
                a * ((b + 1) ** k - b**k) <= best.lambda_ * a**k + best.mu * b**k for b in range(40)
            )


@pytest.mark.parametrize(
    ("spec", "unit", "lam", "mu"),
    [
        ("power:2", False, "2.999999999999", "1/2"),
        ("power:2", False, 10**6, 0),
        ("power:3", False, "3.9999999", 3),
        ("power:2", True, "3.399999999999", "2/5"),
        ("power:2", True, 1000, "1/2000"),
        ("power:3", True, 10**6, 0),
        ("power:0.5", False, 1000, "0.9"),
        ("plateau:2,3,7", False, 10**9, 1000),
        ("fixed_charge:3,1", False, 1000, 5),
        ("fixed_charge:3,1", True, "3.999", 5),
        ("fixed_charge:3", True, 1000, 5),
        ("piecewise:2,6,3,7", False, "2.999", 5),
    ],
)
def test_a_failing_pair_has_loads_that_fail(spec, unit, lam, mu):
    result, g = of_class(spec, unit_loads=unit, lam=lam, mu=mu), PLAIN[spec]
    n, load, base = (result.witness.sets[key] for key in ("requests", "load", "base"))
    assert result.holds is False and (not unit or (load == 1 and base.denominator == 1))
    assert n * (g(base + load) - g(base)) > Fraction(lam) * g(n * load) + Fraction(mu) * g(base)


@pytest.mark.parametrize(
    ("spec", "unit", "lam", "mu"),
    [
        ("power:2", False, 3, "1/2"),
        ("power:3", False, 4, 3),
        ("power:2", True, "17/5", "2/5"),
        ("fixed_charge:3,1", True, 4, 0),
        ("piecewise:2,6,3,7", False, 3, 0),
        ("linear", False, 1, 0),
    ],
)
def test_a_pair_that_is_exactly_tight_holds(spec, unit, lam, mu):
    assert of_class(spec, unit_loads=unit, lam=lam, mu=mu).holds is True


@pytest.mark.parametrize("spec", ["power:0.5", "plateau:2,3,7", "fixed_charge:3,1"])
def test_a_jump_or_an_ever_flatter_curve_has_no_pair(spec):
    assert of_class(spec).ratio is None


def test_what_no_argument_covers_is_undecided_and_a_falling_curve_is_refused():
    with pytest.raises(UnfinishedError, match="λ = 5, μ = 0 holds"):
        of_class("piecewise:2,2,3,7")
    with pytest.raises(InputError, match="never falls"):
        of_class("piecewise:2,2,3,1")
