"""The inequalities that a page offers are those of the checker."""

import operator

import pytest

import certify
import instances
from certify.views.problems import view_of
from certify.views.walkthrough.checked_dual import checked_dual
from instances.basics.errors import UnfinishedError
from tests.certify.views.online_lps import with_known_value
from tests.certify.views.walkthrough.players import jobs
from tests.certify.views.walkthrough.small_duals import SMALL, edits

HOLDS = {"<=": operator.le, "=": operator.eq, ">=": operator.ge}


def left(constraint, values):
    return sum(a * values[k] for k, a in constraint.terms.items())


@pytest.mark.parametrize("case", SMALL)
def test_they_break_where_the_checker_says_and_slackness_accounts_for_the_gap(case):
    view = view_of(instance := SMALL[case]())
    dual = checked_dual(view)
    best, verdicts = dual.solve(), set()
    for values in edits(best.duals, 12):
        duals = view.duals_from(dict(zip(dual.labels, values, strict=True))).against(instance)
        broken = sum(not HOLDS[c.relation](left(c, values), c.rhs) for c in dual.constraints)
        broken += sum(v < 0 and not free for v, free in zip(values, dual.free, strict=True))
        assert broken == certify.check_dual(instance, duals).violated
        assert duals.value == dual.constant + sum(map(operator.mul, dual.costs, values))
        verdicts.add(not broken)
        if not broken:
            slacks = [abs(left(own, values) - own.rhs) for own in dual.constraints]
            lost = sum(map(operator.mul, [*best.used, *best.room], [*slacks, *values]))
            assert lost == instance.sign * (best.value - duals.value)
    assert verdicts == {True, False}


@pytest.mark.parametrize("seed", range(8))
def test_the_marked_solution_is_optimal_whatever_the_bounds(seed):
    lp, value = with_known_value(seed)
    dual = checked_dual(view_of(lp))
    best = dual.solve()
    pairs = zip(dual.constraints, best.used, strict=True)
    x = {own.partner.names[0]: own.floor + used for own, used in pairs}
    assert best.value == value == lp.value_of(x)


def test_a_given_resource_outside_its_row_counts_for_the_same_variable():
    instance = instances.Covering(["a", "b", "c"], instances.Linear().of({}), [{"a": 1, "b": 1}])
    view = view_of(instance)
    duals = certify.CoveringDuals({"r1": 1, ("r1", frozenset("c")): 2}, {})
    assert view.dual(instance, duals).in_program()[checked_dual(view).labels[0]] == 3


@pytest.mark.parametrize(
    ("instance", "cause"),
    [
        (jobs(12), "over 400 constraints"),
        (instances.Allocation({"m": instances.Power("3/2")}, [[{"m": 2}]]), "irrational"),
    ],
)
def test_what_cannot_be_offered_says_why(instance, cause):
    with pytest.raises(UnfinishedError, match=cause):
        checked_dual(view_of(instance))
