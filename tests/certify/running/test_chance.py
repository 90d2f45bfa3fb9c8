"""Algorithms that draw from ``setup.random`` are judged on every outcome, at its probability."""

import copy
import itertools
import pickle
import random
from collections import Counter
from fractions import Fraction as F

import numpy as np
import pytest

import certify
import instances
from certify.algorithms.greedy import GreedyAlgorithm
from certify.running import replays
from certify.running.judge import judge
from certify.running.pipeline import run_to_outcome
from certify.running.replays import every_outcome
from instances import InputError
from tests.certify.running.classroom import BreakEven, ski


def law(play):
    found = Counter()
    for history, result in every_outcome(play):
        found[result] += history.probability
    return found


def test_each_kind_of_draw_has_its_exact_law():
    assert law(lambda r: r.coin("1/3")) == {True: F(1, 3), False: F(2, 3)}
    assert law(lambda r: (r.coin(0), r.coin(1))) == {(False, True): 1}
    assert law(lambda r: r.choice("abc", [1, 0, 0.5])) == {"a": F(2, 3), "c": F(1, 3)}
    orders = dict.fromkeys(itertools.permutations(range(4)), F(1, 24))
    assert law(lambda r: tuple(r.shuffled(range(4)))) == orders


def test_weights_stay_with_their_options():
    weights, expected = {2: 1, 10: 3, 1: 0}, {2: F(1, 4), 10: F(3, 4)}
    assert law(lambda r: r.choice([1, 2, 10], weights)) == expected
    assert law(lambda r: r.choice(set(weights), weights)) == expected


def test_a_set_is_drawn_from_alike_in_whatever_order_python_holds_it():
    orders = itertools.cycle([[0, 8], [8, 0]])  # these collide, so the first one stays first
    assert law(lambda r: r.choice(set(next(orders)))) == {0: F(1, 2), 8: F(1, 2)}
    assert law(lambda r: r.shuffled(set(next(orders)))[0]) == {0: F(1, 2), 8: F(1, 2)}


def test_a_set_of_sets_is_drawn_from_alike_too():
    orders, other = itertools.cycle([[0, 8], [8, 0]]), frozenset([1, 2])
    found = law(lambda r: r.choice({(frozenset(next(orders)),), (other,)}))
    assert found == {(frozenset([0, 8]),): F(1, 2), (other,): F(1, 2)}


@pytest.mark.parametrize("source", ["earlier", "pickled"])
def test_chance_that_the_harness_does_not_follow_decides_nothing(source):
    class Keeps(BreakEven):
        kept = None

        def start(self, setup):
            super().start(setup)
            if self.kept:
                self.kept.coin()
            self.kept = setup.random
            if source == "pickled":
                self.kept = pickle.loads(pickle.dumps(self.kept))

    algorithm = Keeps()
    assert judge(ski(2, 2), algorithm).verdict == "certified"
    run = judge(ski(2, 2), algorithm)
    assert run.verdict == "undecided" and "earlier run" in run.unfinished


def test_a_pickled_copy_draws_nowhere():
    with pytest.raises(instances.UnfinishedError, match="pickled"):
        law(lambda r: pickle.loads(pickle.dumps(r)).coin())


def test_a_plug_in_may_run_another_between_its_draws():
    class Consults(BuysOnARandomDay):
        def start(self, setup):
            assert judge(instances.load("ranking"), "ranking").verdict == "certified"
            super().start(setup)

    ours, plain = judge(ski(2, 2), Consults), judge(ski(2, 2), BuysOnARandomDay)
    assert (ours.unfinished, ours.random) == (None, plain.random)


def test_a_set_of_edges_has_one_order_on_every_replay():
    lp = instances.load("ranking")
    readings = [set(certify.OnlineGraph.read(lp)) for _ in range(5)]
    assert len({tuple(edge.name for edge in edges) for edges in readings}) == 1


@pytest.mark.parametrize("copied", [copy.copy, copy.deepcopy])
def test_a_copy_hides_no_draw(copied):
    def play(chance):
        u = copied(chance).uniform()
        return copied(u) < F(1, 3), u < F(1, 3)

    assert law(play) == {(True, True): F(1, 3), (False, False): F(2, 3)}


def test_a_uniform_number_is_one_number_however_it_is_compared():
    def play(chance):
        u = chance.uniform()
        return u < F(1, 2), F(1, 5) >= u, np.float64(0.75) < u, u < 0.5, u >= 0, u < float("inf")

    assert {key[:3]: p for key, p in law(play).items() if key[3:] == (key[0], True, True)} == {
        (True, True, False): F(1, 5),
        (True, False, False): F(3, 10),
        (False, False, False): F(1, 4),
        (False, False, True): F(1, 4),
    }


@pytest.mark.parametrize(
    "misuse",
    [
        lambda r: 2 * r.uniform(),
        lambda r: r.uniform() < r.uniform(),
        lambda r: r.coin(2),
        lambda r: r.choice([]),
        lambda r: r.choice("ab", [1]),
        lambda r: r.choice("ab", {"a": 1}),
        lambda r: r.choice({object(), object()}),
        lambda r: r.choice({"left", "right"}, [1, 0]),
        lambda r: round(r.uniform()),
    ],
)
def test_a_misuse_of_chance_is_the_algorithms_error(misuse):
    algorithm = type("Odd", (BreakEven,), {"start": lambda self, setup: misuse(setup.random)})
    with pytest.raises(certify.AlgorithmError, match=r"compared|coin|choice"):
        judge(ski(2, 2), algorithm)


class BuysOnARandomDay(BreakEven):
    """At the price 2 it buys on day 1 with probability 1/3, and else on day 2."""

    ratio = F(4, 3)

    def start(self, setup):
        super().start(setup)
        self.day, self.buying = 0, setup.random.choice([1, 2], [1, 2])

    def arrive(self, day):
        self.day += 1
        if self.day == self.buying:  # infeasible on each outcome, and 1 in expectation
            self.paid[day.rows[0].name] = [3, F(3, 2)][self.day - 1]
        return {"buy": 1} if self.day >= self.buying else {day.variables[0].name: 1}

    def claimed_ratio(self):
        return self.ratio


@pytest.mark.parametrize(("days", "value"), [(1, F(4, 3)), (3, F(8, 3))])
def test_the_dual_and_the_ratio_are_judged_in_expectation(days, value):
    stepwise = type("Stepwise", (BuysOnARandomDay,), {"stepwise": True})
    report = certify.run(ski(2, days), stepwise, every_step=True)
    assert (report.verdict, report.online.exact) == ("certified", value)
    assert report.duals().rows == dict.fromkeys(["day1", "day2"][:days], 1)
    assert certify.verify(report.certificate()).bound == min(days, 2)
    tighter = type("Tighter", (BuysOnARandomDay,), {"ratio": F(4, 3) - F(1, 10**30)})
    assert judge(ski(2, days), tighter).failed == ["ratio"]


def test_the_seed_chooses_the_draw_that_is_shown_and_nothing_else():
    runs = [judge(ski(2, 3), BuysOnARandomDay, seed=seed) for seed in range(12)]
    assert {run.solution["rent1"] for run in runs} == {0, 1}
    assert {(run.value, run.random.least, run.random.most) for run in runs} == {(F(8, 3), 2, 3)}


class RarelyAsleep(BreakEven):
    def arrive(self, day):
        asleep = day.name == "t2" and self.random.coin(1e-9)
        return {} if asleep else super().arrive(day)


def test_an_outcome_of_probability_one_in_a_billion_refutes_and_is_named():
    report = certify.run(ski(3, 3), RarelyAsleep)
    [violation] = report.online.violations
    assert (report.failed, violation.arrival) == (["primal"], 2)
    assert violation.names == {"row": "day2", "draws": ["coin(1e-09) is True"]}
    assert "coin(1e-09) is True" in str(report)


def test_an_invariant_must_hold_on_every_outcome():
    lemma = {"invariants": lambda self: {"early": (self.buying, 1)}}
    for seed in range(4):
        run = judge(ski(2, 2), type("Lemma", (BuysOnARandomDay,), lemma), seed=seed)
        assert run.broken_invariants[0].names["draws"] == ["choice() is 2"]


class Tossing(BreakEven):
    """Buys on the first day, whatever its forty coins say, and now and then rents as well."""

    def arrive(self, day):
        heads = sum(self.random.coin(F(1, 2)) for _ in range(40))
        return {"buy": 1, day.variables[0].name: heads % 2}


@pytest.mark.parametrize("claim", [F(1, 100), 100])
def test_a_sample_neither_certifies_nor_refutes_an_expectation(claim, monkeypatch):
    monkeypatch.setattr(replays, "SAMPLES", 60)
    found = run_to_outcome(ski(2, 1), type("Claim", (Tossing,), {"claimed_ratio": lambda _: claim}))
    spread = found.judgement.random
    assert (found.judgement.verdict, spread.method, spread.outcomes) == (
        "undecided",
        "sampling",
        60,
    )
    assert spread.interval[0] < 2.5 < spread.interval[1]
    assert set(found.ratios) == {None}


def test_a_sampled_outcome_can_refute_feasibility(monkeypatch):
    class Careless(Tossing):
        def arrive(self, day):
            return super().arrive(day) | {"buy": 0}

    monkeypatch.setattr(replays, "SAMPLES", 20)
    assert judge(ski(2, 1), Careless).failed == ["primal"]


def test_endless_outcomes_are_sampled(monkeypatch):
    class UntilHeads(BreakEven):
        def arrive(self, day):
            while not self.random.coin(F(1, 2)):
                pass
            return super().arrive(day)

    monkeypatch.setattr(replays, "MOST_OUTCOMES", 50)
    monkeypatch.setattr(replays, "SAMPLES", 5)
    assert judge(ski(2, 1), UntilHeads).random.method == "sampling"


@pytest.mark.parametrize("also_ours", [False, True])
@pytest.mark.parametrize(
    "source",
    [lambda: random.random(), lambda: np.random.random(), lambda: np.random.default_rng().random()],
)
def test_chance_from_elsewhere_is_noticed(source, also_ours):
    class Elsewhere(BreakEven):
        def arrive(self, day):
            self.random.coin(F(int(also_ours), 2))
            return {"buy": 1, day.variables[0].name: source()}

    run = judge(ski(2, 2), Elsewhere)
    assert run.verdict == "undecided"
    assert "setup.random" in run.unfinished


def test_a_generator_that_is_seeded_at_each_start_is_no_chance():
    class Seeded(BreakEven):
        def start(self, setup):
            super().start(setup)
            self.generator = random.Random(1)

    assert judge(ski(2, 3), Seeded).verdict == "certified"


def test_a_claim_may_not_depend_on_the_draws():
    algorithm = type("Fickle", (BuysOnARandomDay,), {"claimed_ratio": lambda self: self.buying})
    with pytest.raises(InputError, match="may not depend on the draws"):
        judge(ski(2, 2), algorithm)


class RandomTies(GreedyAlgorithm):
    def start(self, setup):
        super().start(setup)
        self.random = setup.random

    def arrive(self, request):
        [(name, strategy)] = super().arrive(request).items()
        self.random.coin(F(1, 3))
        return {name: strategy}


@pytest.mark.parametrize("name", ["two-machines", "opening-cost"])
def test_draws_that_change_nothing_leave_the_papers_run_as_it_was(name):
    plain, drawn = (judge(instances.load(name), own, every_step=True) for own in (None, RandomTies))
    assert drawn.random.outcomes == 2 ** len(plain.solution)
    for key in ("verdict", "value", "duals", "parameters", "claimed"):
        assert getattr(drawn, key) == getattr(plain, key)
