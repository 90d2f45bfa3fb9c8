"""What a plug-in may claim besides its ratio: a term, steps, invariants and a hypothesis."""

from fractions import Fraction as F

import pytest

import certify
import instances
from certify.algorithms.greedy import GreedyAlgorithm
from certify.running.judge import judge
from certify.running.player import Configured
from instances import InputError, OnlineLP
from tests.certify.running.classroom import BreakEven, Fractional, row, scripted, ski

HAIR = F(1, 10**30)


def like(base, **members):
    return type("Changed", (base,), members)


@pytest.mark.parametrize(("term", "failed"), [(3, []), (3 - HAIR, ["ratio"])])
@pytest.mark.parametrize("duals", [BreakEven.duals, None])
def test_an_additive_term_is_allowed_exactly(term, failed, duals):
    members = {"claimed_ratio": lambda self: 1, "additive": lambda self: term, "duals": duals}
    assert certify.run(ski(3, 5), like(BreakEven, **members)).failed == failed  # 6 against 3


@pytest.mark.parametrize(("term", "failed"), [(1, []), (1 - HAIR, ["ratio"])])
def test_when_maximising_the_term_is_added_to_the_claimed_multiple(term, failed):
    lp = OnlineLP("max", [{"name": "x", "cost": 1}], [row("r", {"x": 1}, "<=", 5)])
    algorithm = scripted({"x": 2}, rows={"r": 1}, claim=2, additive=lambda self: term)
    assert certify.run(lp, algorithm).failed == failed


def test_a_stepwise_claim_names_the_first_arrival_that_breaks_it():
    assert judge(ski(3, 5), BreakEven).failed == []
    run = judge(ski(3, 5), like(BreakEven, stepwise=True))
    step = run.failed_step
    assert (run.failed, step.arrival, step.lhs, step.rhs) == (["ratio"], 4, 3, 0)


def test_a_stepwise_claim_sees_a_multiplier_that_is_taken_away():
    def duals(self):
        return certify.LPDuals(dict(list(self.paid.items())[-1:]))

    assert judge(ski(3, 3), like(Fractional, duals=duals)).failed_step.arrival == 2


def test_greedy_is_stepwise_at_its_own_ratio_and_no_better():
    jobs = instances.load("two-machines")
    assert certify.run(jobs, like(GreedyAlgorithm, stepwise=True)).failed == []
    tighter = like(
        GreedyAlgorithm,
        stepwise=True,
        claimed_ratio=lambda self, lam, mu: lam / (1 - mu) - HAIR,
        additive=lambda self: 100,
    )
    assert judge(jobs, tighter).failed_step.arrival == 1


@pytest.mark.parametrize(
    ("limit", "arrival"), [(3, None), (3 - HAIR, 3), (3 - 1e-12, None), (1, 2)]
)
def test_an_invariant_is_checked_after_every_arrival(limit, arrival):
    lemma = like(BreakEven, invariants=lambda self: {"rented": (len(self.paid), limit)})
    run = judge(ski(3, 5), lemma)
    assert [own.arrival for own in run.broken_invariants] == [arrival] * bool(arrival)
    assert run.failed == ["invariant"] * bool(arrival)


def test_invariants_work_for_the_papers_problems():
    lemma = like(GreedyAlgorithm, invariants=lambda self: {"cheap": (sum(self.cost.values()), 9)})
    assert certify.run(instances.load("two-machines"), lemma).failed == ["invariant"]


@pytest.mark.parametrize("found", [[1, 2], {"a": 1}, {"a": (1, None)}])
def test_invariants_of_another_shape_are_bad_input(found):
    with pytest.raises(InputError, match=r"arrival 1: invariants\(\)"):
        judge(ski(2, 2), like(BreakEven, invariants=lambda self: found))


class Peeking(BreakEven):
    days = None

    def accepts(self, instance):
        self.days = len(instance.arrivals)
        return self.days < 4

    def arrive(self, day):
        assert self.days is None
        return super().arrive(day)


@pytest.mark.parametrize("given", [Peeking, Peeking()])
def test_the_hypothesis_is_asked_of_another_object_than_the_one_that_plays(given):
    assert certify.run(ski(2, 3), given).verdict == "certified"
    with pytest.raises(InputError, match="does not accept"):
        certify.run(ski(2, 4), given)


def test_keywords_reach_the_class_and_a_misspelt_one_is_named():
    class Claiming(BreakEven):
        def __init__(self, ratio=2):
            self.claimed_ratio = lambda: ratio

    assert judge(ski(3, 5), Configured(Claiming, {"ratio": F(3, 2)})).failed == ["ratio"]
    with pytest.raises(InputError, match='did you mean "ratio"'):
        judge(ski(3, 5), Configured(Claiming, {"ration": 1}))
