"""An LP that is written as on paper is the one that its file states."""

from fractions import Fraction

import pulp
import pytest

from instances import InputError, LPArrival, LPBuilder, LPRow, LPVariable, OnlineLP

THIRD = Fraction(1, 3)


def test_ski_rental_is_the_file_of_the_manual():
    lp = LPBuilder("min")
    buy = lp.variable("buy", cost=2)
    lp.arrive("day1", data={"snow": True})
    lp.row("day1", buy + lp.variable("rent1", cost=1) >= 1)
    row = LPRow("day1", {"buy": 1, "rent1": 1}, relation=">=", rhs=1)
    day = LPArrival("day1", [LPVariable("rent1", 1)], [row], {"snow": True})
    assert lp.build() == OnlineLP("min", [LPVariable("buy", 2)], [], [day])


def test_later_variables_join_earlier_rows_and_the_objective():
    lp = LPBuilder("max")
    budget = lp.row("budget", lp.sum() <= 5)
    lp.arrive()
    x, y = lp.variable("x", column={budget: 2}), lp.variable("y", cost=1)
    budget += y / 3
    budget -= x
    lp.add("budget", y)
    lp.cost(THIRD * x - 3 * y + 7)
    built = lp.build()
    assert not built.rows[0].coefficients
    found = [(own.cost, own.column["budget"]) for own in built.arrivals[0].variables]
    assert (found, built.constant) == ([(THIRD, 1), (-2, 4 * THIRD)], 7)


@pytest.mark.parametrize("own", [False, True])
def test_fractions_and_names_survive(own):
    lp, names = LPBuilder("min"), ["s-1", "s 1", "s_1", "é[1]/→", "x" * 300]
    xs, add_up = [lp.variable(name) for name in names], lp.sum if own else sum
    lp.row("a b", add_up(x / 3 + THIRD for x in xs) >= 2)
    lp.row("a-b", 2 * add_up(xs[:2]) - xs[2] - xs[0] * (10**20 + 1) == 0)
    lp.row("a_b", 1 - xs[0] >= add_up([xs[1] * 0.1]))
    assert [(dict(r.coefficients), r.relation, r.rhs) for r in lp.build().rows] == [
        (dict.fromkeys(names, THIRD), ">=", THIRD),
        ({"s-1": 1 - 10**20, "s 1": 2, "s_1": -1}, "=", 0),
        ({"s-1": -1, "s 1": Fraction(-1, 10)}, ">=", -1),
    ]


def test_a_mapping_is_added_up_by_its_values_and_not_by_its_keys():
    lp = LPBuilder("min")
    xs = {day: lp.variable(f"x{day}") for day in (1, 2)}
    row = lp.row("r", lp.sum(xs) + lp.sum(xs[1]) >= 1)
    assert (row.terms, row.rhs) == ({"x1": 2, "x2": 1}, 1)


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda lp, x: lp.row("r", pulp.lpSum([x]) >= 1 + THIRD**50), "PuLP rounds"),
        (lambda lp, x: lp.row("r", pulp.lpSum([]) <= 1), "PuLP rounds"),
        (lambda lp, x: lp.row("r", 0 <= x <= 1), "as two rows"),
        (lambda lp, x: lp.row("r", sum([]) <= 1), r"lp.sum\(\) <= 1"),
        (lambda lp, x: lp.row("old", x <= 1), 'row "old": the name is used twice'),
        (lambda lp, x: lp.variable("x"), "used twice"),
        (lambda lp, x: lp.variable("y", column={"new": 1}), '"new" is not a row'),
        (lambda lp, x: lp.add("old", x), 'not "x"'),
        (lambda lp, x: lp.add("old", 1), "not a number"),
        (lambda lp, x: x + pulp.lpSum([10**17, 1]), "PuLP rounds"),
        (lambda lp, x: x * x, "not linear"),
        (lambda lp, x: x / 0, "other than 0"),
        (lambda lp, x: x + LPBuilder("min").variable("x"), "another model"),
        (lambda lp, x: lp.cost(pulp.LpProblem("p").add_variable("x")), "lp.variable"),
    ],
    ids=range(14),
)
def test_a_mistake_is_named_and_changes_nothing(mistake, cause):
    lp = LPBuilder("min")
    x = lp.variable("x")
    lp.row("old", x >= 1)
    lp.arrive()
    before = lp.build()
    with pytest.raises(InputError, match=cause):
        mistake(lp, x)
    assert lp.build() == before
