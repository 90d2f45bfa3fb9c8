"""The rules of an online LP, its tolerance, and what is said of duals that fail."""

import json
from fractions import Fraction as F

import pytest

import certify
import instances
from instances import InputError, OnlineLP
from tests.certify.running.classroom import BreakEven, Fractional, row, scripted, ski


def broken(report):
    return [(v.family, *v.names.values(), v.arrival) for v in report.online.violations]


def one_variable(**keys):
    return OnlineLP("min", [{"name": "x", **keys}], arrivals=[{}, {}])


@pytest.mark.parametrize("price", range(1, 13))
@pytest.mark.quick_cases(2)
def test_ski_rental_is_certified_exactly_at_its_constant(price):
    report = certify.run(ski(price, price + 2), Fractional, tolerance=0, every_step=True)
    constant = 1 + 1 / ((1 + F(1, price)) ** price - 1)
    assert (report.verdict, report.online.exact) == ("certified", constant * price)
    assert report.dual.exact == report.exact == report.lp.exact == price


@pytest.mark.parametrize(
    ("keys", "steps", "expected"),
    [
        ({}, [2, 1], [("decision", "x", 2)]),
        ({"rule": "free"}, [2, 1], []),
        ({"rule": "fixed"}, [2, 2], []),
        ({"rule": "fixed"}, [2, 3], [("decision", "x", 2)]),
        ({"lower": None}, [-1, 0], [("decision", "x", 1)]),
        ({"lower": -2, "rule": "fixed"}, [-2, -2], []),
        ({"upper": 1}, [1, 1 + F(1, 10**30)], [("bound", "x", 2)]),
        ({"upper": 1}, [1 + 1e-13, 1], []),
        ({"integer": True}, [F(1, 2), 1], [("integer", "x", 1)]),
        ({"integer": True}, [1 - 1e-13, 1], []),
        ({}, [0.3, 0.3 - 1e-13], []),
    ],
)
def test_a_variable_is_held_to_its_rule_its_bounds_and_its_mark(keys, steps, expected):
    assert (
        broken(certify.run(one_variable(**keys), scripted(*({"x": x} for x in steps)))) == expected
    )


def test_a_variable_starts_nearest_zero():
    lp = OnlineLP(
        "min", [{"name": "a", "cost": 1, "lower": 2}, {"name": "b", "lower": -5, "upper": -3}]
    )
    report = certify.run(lp, scripted({}))
    assert (report.online.solution, report.online.exact) == ({"a": 2, "b": -3}, 2)


def test_a_row_must_hold_after_every_arrival_and_not_only_at_the_end():
    assert broken(certify.run(ski(2, 2), scripted({}, {"buy": 1}))) == [("row", "day1", 1)]


def test_a_variable_that_helps_many_rows_is_counted_in_each():
    steps = [{"buy": F(day, 10), f"rent{day}": 1 - F(day, 10)} for day in range(1, 9)]
    assert broken(certify.run(ski(2, 8), scripted(*steps))) == []
    steps[7]["buy"] = F(11, 20)
    assert broken(certify.run(ski(2, 8), scripted(*steps))) == [
        ("decision", "buy", 8),
        *(("row", f"day{day}", 8) for day in (8, 6, 7)),
    ]


def test_a_later_column_can_break_an_earlier_row():
    arrivals = [{"variables": [{"name": name, "cost": 1, "column": {"room": 1}}]} for name in "ab"]
    lp = OnlineLP("max", rows=[row("room", {}, "<=", 1)], arrivals=arrivals)
    assert broken(certify.run(lp, scripted({"a": 1}, {"b": F(1, 10**30)}))) == [("row", "room", 2)]


def test_an_algorithm_sees_and_decides_only_what_is_revealed():
    with pytest.raises(InputError, match='arrival 1: "rent2" is not a variable that has been'):
        certify.run(ski(2, 2), scripted({"rent2": 1}, {}))


def test_an_algorithm_cannot_change_the_instance_through_its_data():
    class Vandal:
        def start(self, setup):
            setup.data["pages"].clear()

        def arrive(self, arrival):
            arrival.data.append(2)
            return {}

    lp = OnlineLP("min", arrivals=[{"data": [1]}], data={"pages": [F(1, 2)]})
    certify.run(lp, Vandal)
    assert (lp.data, lp.arrivals[0].data) == ({"pages": [F(1, 2)]}, [1])


def test_any_fraction_in_data_survives_a_file_and_text_stays_text():
    lp = OnlineLP("min", arrivals=[{"data": [F(3, 7), "3/7"]}], data={"far": F(1, 3), "near": 0.5})
    again = instances.loads(instances.dumps(lp))
    assert again.arrivals[0].data == [F(3, 7), "3/7"]
    assert again.data == {"far": F(1, 3), "near": F(1, 2)}
    assert certify.verify(certify.run(lp).certificate()).verdict == "certified"


def test_a_float_solution_gets_a_certificate_that_holds_exactly():
    variables = [{"name": name, "cost": 1} for name in "ab"]
    lp = OnlineLP("min", variables, [row("r", {"a": 3, "b": 7}, "=", 1)])
    report = certify.run(lp, scripted({"a": 2**0.5 / 10, "b": (1 - 0.3 * 2**0.5) / 7}))
    assert (report.verdict, report.online.exact) == ("certified", None)
    assert certify.verify(report.certificate()).verdict == "certified"


def test_myopic_is_refuted_when_its_own_decisions_trap_it():
    first = {"variables": [{"name": "x", "cost": 1, "upper": 1}]}
    lp = OnlineLP("max", arrivals=[first, {"rows": [row("later", {"x": 1}, "<=", 0)]}])
    assert broken(certify.run(lp)) == [("row", "later", 2)]


def test_myopic_rents_for_ever_when_each_day_is_cheaper():
    report = certify.run(ski(3, 7))
    assert (report.online.exact, report.dual.exact, report.ratio.claimed) == (7, 3, None)


@pytest.mark.parametrize("algorithm", [None, scripted({}, {"x": 1})])
def test_a_prefix_that_nothing_can_satisfy_is_bad_input(algorithm):
    late = {"name": "late", "variables": [{"name": "x", "column": {"need": 1}}]}
    lp = OnlineLP("min", arrivals=[{"name": "early", "rows": [row("need", {}, ">=", 1)]}, late])
    with pytest.raises(InputError, match=r'arrival 1 \("early"\).*infeasible.*"need"'):
        certify.run(lp, algorithm)


FREE = OnlineLP(
    "min",
    [{"name": "x", "cost": 1, "lower": None, "rule": "free"}],
    [
        row("floor", {"x": 3}, ">=", 3),
        row("cap", {"x": 1}, "<=", 4),
        row("any", {"x": -1}, ">=", -9),
    ],
)


def test_float_duals_of_a_free_variable_are_certified_with_a_rigorous_bound():
    report = certify.run(FREE, scripted({"x": 1}, rows={"floor": 1 / 3, "cap": -1e-17}, claim=1))
    assert (report.verdict, report.exact) == ("certified", 1)


def test_multipliers_that_cancel_earn_no_allowance():
    rows = [row("up", {"x": 1, "y": -1}, ">=", 0), row("down", {"x": -1, "y": 1}, ">=", 0)]
    variables = [{"name": name, "cost": 1} for name in "xy"]
    lp = OnlineLP("min", variables, [*rows, row("need", {"x": 1}, ">=", 1)])
    duals = {"up": 1e12, "down": 1e12, "need": 50.0}  # the LP's value is 2
    assert certify.run(lp, scripted({"x": 50, "y": 50}, rows=duals, claim=2)).failed == ["dual"]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ({"day1": -1, "day2": -1}, "all the multipliers negated"),
        ({"day1": 3, "day2": 1}, "once divided by 3"),
        ({"day1": 1, "day2": -3}, None),
    ],
)
def test_failing_duals_are_told_what_would_make_them_hold(rows, said):
    check = certify.check_dual(ski(2, 2), certify.LPDuals(rows))
    assert not check.holds
    assert check.hint is None if said is None else said in check.hint


def test_a_solvers_sign_for_a_cap_is_recognised():
    variables = [{"name": "x", "cost": 1}, {"name": "y", "cost": 2}]
    rows = [row("need", {"x": 1, "y": 1}, ">=", 2), row("cap", {"x": 1}, "<=", 1)]
    check = certify.check_dual(
        OnlineLP("min", variables, rows), certify.LPDuals({"need": 2, "cap": -1})
    )
    assert "≤ rows negated" in check.hint


@pytest.mark.parametrize(
    ("duals", "cause"),
    [({"rows": {"day9": 1}}, "not a row"), ({"rows": {}, "upper": {"buy": 1}}, "no upper bound")],
)
def test_duals_that_the_lp_lacks_are_bad_input(duals, cause):
    with pytest.raises(InputError, match=cause):
        certify.run(ski(2, 1), scripted({"buy": 1}, **duals))


def test_a_solution_file_is_held_to_the_rules_that_it_shows(tmp_path):
    def judged(lp, **keys):
        (path := tmp_path / "run.json").write_text(json.dumps(keys))
        return certify.run(lp, solution=path).failed

    duals = {"rows": {"day1": 1, "day2": 1}}
    assert judged(ski(2, 2), solution={"buy": 1}, duals=duals, claimed_ratio=1) == []
    assert judged(ski(2, 2), solution={"rent1": 1}) == ["primal"]
    assert judged(ski(2, 2), steps=[{}, {"buy": 1}]) == ["primal"]
    # x may have been 0 until the slack came, so its final value breaks no earlier row.
    slack = {"variables": [{"name": "slack", "cost": 1, "column": {"tie": -1}}]}
    lp = OnlineLP("min", [{"name": "x"}], [row("tie", {"x": 1}, "=", 0)], [{}, slack])
    assert judged(lp, solution={"x": 1, "slack": 1}) == []
    assert judged(lp, solution={"x": 1}) == ["primal"]


def test_an_online_lp_has_no_constants():
    with pytest.raises(InputError, match="no λ and μ"):
        certify.run(ski(2, 2), BreakEven, lam=1, mu=0)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"variables": [{"name": "x"}, {"name": "x"}]}, r'variables\[1\]: the name "x" is used'),
        ({"variables": [{"name": "x", "lower": 2, "upper": 1}]}, "lower, 2, is above upper, 1"),
        ({"variables": [{"name": "x", "cots": 1}]}, 'unknown key "cots"'),
        ({"rows": [{"name": "r", "rhs": 1}]}, 'the key "relation" is missing'),
        (
            {"arrivals": [{"rows": [row("r", {"x": 1}, ">=", 0)]}, {"variables": [{"name": "x"}]}]},
            r'arrivals\[0\].*"x" is not a variable revealed so far',
        ),
        ({"variables": [{"name": "x", "column": {"r": 1}}]}, '"r" is not a row revealed so far'),
    ],
)
def test_a_bad_lp_is_refused_with_its_place(keys, message):
    with pytest.raises(InputError, match=message):
        OnlineLP("min", **keys)
    with pytest.raises(InputError, match=message):
        instances.from_json({"format": 1, "problem": "online_lp", "sense": "min", **keys})
