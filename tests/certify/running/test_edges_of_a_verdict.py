"""Verdicts where terms cancel, where duals draw by chance, and where nothing arrives."""

import random
from fractions import Fraction as F

import pytest

import certify
import instances
from certify.running import plays
from certify.running.judge import judge
from certify.running.problems import GAMES
from instances import InputError, OnlineLP
from instances.basics.errors import OutOfTimeError
from tests.certify.running.classroom import BreakEven, Fractional, row, scripted, ski
from tests.certify.studies.families.matchers import Greedy

NEED = [{"name": "x", "cost": 1}], [row("need", {"x": 1}, ">=", 1)]


@pytest.mark.parametrize(("x", "failed"), [(100.5, ["ratio"]), (1 + 1e-12, [])])
def test_a_large_constant_earns_a_claim_no_allowance(x, failed):
    lp = OnlineLP("min", *NEED, constant=10**12)
    assert judge(lp, scripted({"x": x}, rows={"need": 1}, claim=1)).failed == failed


def test_a_large_constant_earns_a_step_no_allowance():
    lp = OnlineLP("min", *NEED, constant=10**12)
    algorithm = scripted({"x": 100.5}, rows={"need": 1}, claim=2, stepwise=True)
    algorithm.duals = lambda self: certify.LPDuals({})
    assert judge(lp, algorithm).failed_step.arrival == 1


@pytest.mark.parametrize(("x", "failed"), [(0.1 + 0.2, []), (0.3 + 1e-7, ["ratio"])])
@pytest.mark.parametrize("stepwise", [False, True])
def test_rounding_does_not_refute_an_optimum_whose_terms_cancel(x, failed, stepwise):
    variables = [{"name": "x", "cost": 1}, {"name": "y", "cost": -1, "upper": 1}]
    lp = OnlineLP("min", variables, [row("above", {"x": 1, "y": -1}, ">=", 0)])
    algorithm = scripted({"x": x, "y": 0.3}, rows={"above": 1}, claim=1, stepwise=stepwise)
    assert judge(lp, algorithm).failed == failed


def test_a_loose_bound_lends_no_allowance_to_multipliers_that_cancel():
    variables = [{"name": "x", "cost": 1, "upper": 10**9}]
    lp = OnlineLP("min", variables, [row("up", {"x": 1}, ">=", 1), row("down", {"x": 1}, "<=", 1)])
    duals = {"up": 1e11 + 50, "down": 1e11}  # their objective is 50, and the LP's value 1
    assert judge(lp, scripted({"x": 1}, rows=duals, claim=1)).failed == ["dual"]


@pytest.mark.parametrize(("stray", "failed"), [(1e-16, []), (1e-11, ["primal", "dual"])])
def test_a_solvers_noise_is_forgiven_where_nothing_else_gives_a_scale(stray, failed):
    variables = [*NEED[0], {"name": "idle"}, {"name": "spare"}]
    rows = [*NEED[1], row("shut", {"idle": 1}, "<=", 0), row("any", {"spare": 1}, ">=", 0)]
    duals = {"need": 1.0, "any": stray}
    algorithm = scripted({"x": 1.0, "idle": stray}, rows=duals, claim=1)
    report = certify.run(OnlineLP("min", variables, rows), algorithm)
    assert report.failed == failed
    assert failed or certify.verify(report.certificate()).verdict == "certified"


@pytest.mark.parametrize("price", [6, 8, 9, 10])
@pytest.mark.parametrize(("less", "failed"), [(0, []), (1e-12, ["ratio"])])
def test_an_exact_run_may_claim_its_constant_in_floating_point(price, less, failed):
    class Claiming(Fractional):
        def claimed_ratio(self):
            return 1 + 1 / ((1 + 1 / price) ** price - 1) - less

    assert judge(ski(price, price + 1), Claiming).failed == failed


@pytest.mark.parametrize("member", ["invariants", "accepts"])
def test_a_lemma_or_hypothesis_that_is_no_method_is_not_passed_over(member):
    with pytest.raises(InputError, match=f"{member} must be a method"):
        judge(ski(1, 1), scripted({"buy": 1}, **{member: {"false": (2, 1)}}))


def test_a_final_solution_does_not_hide_an_infeasible_prefix(tmp_path):
    late = {"variables": [{"name": "y", "column": {"need": 1}}]}
    lp = OnlineLP("min", [{"name": "x", "upper": 0}], NEED[1], [{}, late])
    (path := tmp_path / "run.json").write_text('{"solution": {"y": 1}}')
    with pytest.raises(InputError, match=r"arrival 1.*infeasible"):
        certify.run(lp, solution=path)


@pytest.mark.parametrize("seed", range(10))
def test_the_dual_objective_at_each_step_is_that_of_the_revealed_lp(seed):
    rng, names, rows, steps = random.Random(seed), [], [], []

    def some(keys):
        return {key: rng.randint(-3, 3) for key in keys if rng.random() < 0.7}

    for k in range(5):
        lower = rng.choice([None, 0, -2, 3])
        variable = {
            "name": f"x{k}",
            "cost": k - 2,
            "lower": lower,
            "upper": 5,
            "column": some(rows),
        }
        names.append(f"x{k}")
        rows.append(f"r{k}")
        new = row(rows[-1], some(names), rng.choice([">=", "<=", "="]), k - 1)
        steps.append({"variables": [variable], "rows": [new]})
    lp = OnlineLP(["min", "max"][seed % 2], **steps[0], arrivals=steps[1:], constant=7)
    value = GAMES[lp.problem].dual_values(lp)
    for k in range(5):
        duals = certify.LPDuals(some(rows[: k + 1]), some(names[: k + 1]))
        assert value(duals, k) == duals.against(lp.prefix(k)).value


class DrawsItsDual(BreakEven):
    """Each multiplier is 0 or 2, so that only the expected dual is feasible and large enough."""

    def start(self, setup):
        super().start(setup)
        self.u = setup.random.uniform()

    def duals(self):
        return certify.LPDuals({day: 2 * (self.u < F(1, 2)) for day in self.paid})


@pytest.mark.parametrize("every_step", [False, True])
def test_a_draw_that_only_the_duals_make_is_part_of_the_expectation(every_step):
    run = judge(ski(2, 3), DrawsItsDual, every_step=every_step)
    assert (run.verdict, run.duals.value, run.random.outcomes) == ("certified", 2, 2)


def test_duals_that_draw_at_every_step_are_not_taken_for_another_source_of_chance():
    class Tossing(BreakEven):
        def duals(self):
            return certify.LPDuals({day: 2 * self.random.coin() for day in self.paid})

    assert judge(ski(1, 2), Tossing, every_step=True).verdict == "certified"


def test_a_claim_that_is_drawn_is_bad_input():
    class Gambling(BreakEven):
        def claimed_ratio(self):
            return self.random.choice([1, 2])

    with pytest.raises(InputError, match="may not depend on the draws"):
        judge(ski(2, 3), Gambling)


def test_one_draw_is_not_reported_as_the_value_when_the_time_runs_out(monkeypatch):
    class Tossing(BreakEven):
        def arrive(self, day):
            return {"buy": 1 + self.random.coin()}

    def late(*_):
        raise OutOfTimeError("the time limit was reached")

    monkeypatch.setattr(plays, "_require_same", late)
    run = judge(ski(2, 1), Tossing)
    assert (run.verdict, run.value) == ("undecided", None)


def test_no_algorithm_is_blamed_when_nothing_arrives():
    with pytest.raises(InputError, match=r"nothing arrives.*row need"):
        certify.run(OnlineLP("min", *NEED, arrivals=[]))


@pytest.mark.parametrize("arrivals", [[], [{}], [{"rows": [row("empty", {}, "=", 0)]}]])
def test_an_lp_without_variables_is_worth_its_constant(arrivals):
    report = certify.run(OnlineLP("max", arrivals=arrivals, constant=3))
    assert (report.verdict, report.online.exact, report.exact) == ("certified", 3, 3)
    assert certify.verify(report.certificate()).verdict == "certified"


@pytest.mark.parametrize("member", ["start", "arrive", "duals", "claimed_ratio"])
def test_a_plug_in_that_gives_up_without_a_reason_is_undecided(member):
    def give_up(*_):
        raise instances.UnfinishedError

    report = certify.run(
        instances.load("water-filling"), type("Mute", (Greedy,), {member: give_up})
    )
    assert report.verdict == "undecided" and "no reason" in report.reason
    assert "no reason" in report.to_html()
