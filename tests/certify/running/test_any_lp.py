"""Seeded LPs of every kind, against a simplex and a dual that share no code with the product."""

from fractions import Fraction as F

import pytest

import certify
from certify.running.pipeline import run_to_outcome
from instances import InputError, OnlineLP
from instances.problems.lp_duals import proof_from
from lp_models.direct.relaxation import relaxation_of
from lp_models.solving import highs, simplex
from tests.brute_force import linear
from tests.brute_force.seeds import seeds

HAIR = F(1, 10**30)
BATCH = 12


@pytest.fixture(autouse=True)
def _highs_proposes_however_small_the_lp(monkeypatch):
    monkeypatch.setattr(simplex, "_TINY", 0)


def batch(number, **options):
    return (linear.draw(number * BATCH + k, **options) for k in range(BATCH))


def first_fault(data):
    values = (linear.solve(data, k) for k in range(1, len(data["arrivals"]) + 1))
    return next(((k, value) for k, value in enumerate(values, 1) if isinstance(value, str)), None)


@pytest.mark.parametrize("spread", [0, 15])
@pytest.mark.parametrize("number", seeds(12, quick=1))
@pytest.mark.quick_cases(1)
def test_the_lp_has_the_value_of_an_independent_simplex_or_is_refused(number, spread):
    for data in batch(number, arrivals=3, spread=spread):
        if first_fault(data):
            with pytest.raises(InputError) as caught:
                certify.run(OnlineLP(**data))
            named = int(caught.value.place[0].split()[2])
            assert linear.solve(data, named) in caught.value.cause
            continue
        report = certify.run(OnlineLP(**data), every_step=True)
        value = linear.solve(data)
        assert (report.verdict, report.lp.exact, report.optimum.exact) == (
            "certified",
            value,
            value,
        )
        assert report.online.exact == report.dual.exact == report.exact == value  # all are free
        assert linear.dual_value(data, report.duals().rows, report.duals().upper) == value
        checked = certify.verify(report.certificate())
        assert (checked.verdict, checked.bound, checked.optimum) == ("certified", value, value)


@pytest.mark.parametrize("number", seeds(8, quick=1))
def test_the_simplex_needs_no_help_from_highs(number, monkeypatch):
    def refuse(self):
        raise highs.SolverError("no basis")

    monkeypatch.setattr(highs.Solver, "propose_basis", refuse)
    for data in batch(number, arrivals=3):
        lp, expected = OnlineLP(**data), linear.solve(data)
        found = relaxation_of(lp).solve()
        if isinstance(found, simplex.Optimal):
            assert lp.constant + lp.sign * found.value == expected
        else:
            assert type(found).__name__.lower() == expected


@pytest.mark.parametrize("number", seeds(8, quick=1))
@pytest.mark.slow
def test_the_rows_that_are_blamed_are_infeasible_on_their_own(number):
    for data in batch(number + 100, arrivals=4):
        variables, rows = linear.flat(data)
        if isinstance(found := relaxation_of(OnlineLP(**data)).solve(), simplex.Infeasible):
            bare = [variable | {"column": {}} for variable in variables.values()]
            blamed = [own for i, own in enumerate(rows.values()) if i in found.y]
            part = {"sense": "min", "variables": bare, "rows": blamed, "arrivals": []}
            assert linear.solve(part) == "infeasible"
        else:
            assert linear.solve(data) != "infeasible"


@pytest.mark.parametrize("number", seeds(10, quick=1))
def test_a_multiplier_moved_by_a_hair_is_refuted_exactly_when_it_breaks_a_constraint(number):
    refuted = 0
    for data in batch(number, arrivals=2):
        if first_fault(data):
            continue
        lp = OnlineLP(**data)
        true = run_to_outcome(lp).judgement.duals
        bounded = [name for name, own in lp.all_variables.items() if own.upper is not None]
        for kind, names in (("rows", lp.all_rows), ("upper", bounded)):
            for name, move in ((name, way * HAIR) for name in names for way in (1, -1)):
                moved = {"rows": dict(true.rows), "upper": dict(true.upper)}
                moved[kind][name] = moved[kind].get(name, 0) + move
                duals, expected = certify.LPDuals(**moved), linear.dual_value(data, *moved.values())
                assert certify.check_dual(lp, duals).holds == (expected is not None)
                assert expected in (None, duals.against(lp).value)
                refuted += expected is None
    assert refuted > 5


@pytest.mark.parametrize("number", seeds(8, quick=1))
def test_the_bound_is_the_best_multiple_of_any_multipliers(number):
    for index, data in enumerate(batch(number, arrivals=2)):
        lp, (variables, rows) = OnlineLP(**data), linear.flat(data)
        if isinstance(linear.solve(data), str):
            continue
        y = {name: F((index + k) % 4, 3) for k, name in enumerate(rows)}
        # Added up with these multipliers the rows are one, whose LP's dual is the best multiple.
        s = {name: lp.direction(name) * y[name] for name in rows}
        merged = {
            v: sum(s[k] * r["coefficients"].get(v, 0) for k, r in rows.items()) for v in variables
        }
        one = {"name": "sum", "coefficients": merged, "relation": ">=" if lp.sign > 0 else "<="}
        one["rhs"] = sum(s[name] * own["rhs"] for name, own in rows.items())
        bare = [variable | {"column": {}} for variable in variables.values()]
        expected = linear.solve(data | {"variables": bare, "rows": [one], "arrivals": []})
        if (proof := proof_from(lp, y)) is None:
            assert expected == "unbounded"
        else:
            assert proof.bound == expected
            assert linear.dual_value(data, proof.duals.rows, proof.duals.upper) == expected


@pytest.mark.parametrize("spread", [0, 6])
@pytest.mark.parametrize("number", seeds(8, quick=1))
@pytest.mark.quick_cases(1)
def test_the_optimum_keeps_the_integer_marks_and_is_proved(number, spread):
    for data in batch(number, arrivals=1, integers=True, spread=spread):
        if first_fault(data):
            continue
        if (expected := linear.optimum(data)) is None:
            with pytest.raises(InputError, match="integer marks"):
                certify.run(OnlineLP(**data))
            continue
        report = certify.run(OnlineLP(**data))
        assert (report.optimum.status, report.optimum.exact) == ("optimal", expected)
        assert (report.verdict, report.online.exact) == ("certified", expected)
        assert certify.verify(report.certificate()).optimum == expected
