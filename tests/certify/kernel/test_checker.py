"""The checker agrees with a loop over every constraint, and fails when it should."""

import random
from fractions import Fraction

import numpy as np
import pytest

import certify
import instances
from certify import AllocationDuals, CoveringDuals, PackingDuals
from instances import Allocation, Covering, Linear, Power
from instances.basics.errors import OutOfTimeError
from tests.brute_force import algorithms, costs, draw, duals, problems
from tests.brute_force.seeds import seeds

HAIR = Fraction(1, 10**15)
PROBLEMS = ["allocation", "covering", "packing"]


def rational_instance(problem, seed):
    for attempt in range(seed, 10**6, 1009):
        data = draw.instance(problem, attempt)
        instance = instances.from_json(data)
        if not instance.error and data.get("requests", data.get("rows")):
            return data, instance
    raise AssertionError("no rational instance was drawn")


def tight_duals(data, rng):
    """Random feasible duals, as keyword arguments, with each α (or β) and γ at its limit."""

    def price():
        return costs.number(draw.amount(rng))

    if data["problem"] == "allocation":
        run = algorithms.greedy(data)
        gamma = {
            e: min(
                costs.resource_cost(spec, held) - sum(run.beta[i, e, w] for i, w in held.items())
                for held in problems.configurations(data, e)
            )
            for e, spec in data["resources"].items()
        }
        return {"alpha": run.alpha, "beta": run.beta, "gamma": gamma}
    rows, table = problems.rows_of(data), problems.table_of(data)
    if data["problem"] == "covering":
        keys = [(name, given) for name, row in rows.items() for given in costs.subsets(row)]
        keys = [key for key in keys if problems.cover_row(rows[key[0]], key[1]) is not None]
        alpha = {key: price() for key in rng.sample(keys, min(3, len(keys)))}
        beta = duals.covering_loads(data, alpha)
        gamma = min(f - sum(beta[e] for e in s) for s, f in table.items())
        return {"alpha": alpha, "beta": beta, "gamma": gamma}
    alpha, box = {name: price() for name in rows}, {e: price() for e in data["resources"]}
    beta = {e: own + box[e] for e, own in duals.packing_prices(data, alpha).items()}
    gamma = max(f - sum(beta[e] for e in s) for s, f in table.items())
    return {"alpha": alpha, "beta": beta, "gamma": gamma, "box": box}


def checked(instance, variables):
    kind = {"allocation": AllocationDuals, "covering": CoveringDuals, "packing": PackingDuals}
    return certify.check_dual(instance, kind[instance.problem](**variables))


def excesses(data, variables):
    return getattr(duals, f"{data['problem']}_excesses")(data, **variables)


def moved(variables, name, key, change):
    own = variables[name]
    return variables | {name: own + change if key is None else own | {key: own[key] + change}}


@pytest.fixture(params=["enumerated", "by oracle"])
def enumerated(request, monkeypatch):
    if request.param == "by oracle":
        monkeypatch.setattr("certify.kernel.configurations.ALWAYS_ENUMERATED", 0)
    return request.param == "enumerated"


@pytest.mark.parametrize("seed", seeds(182))
def test_raising_any_alpha_of_a_greedy_run_by_a_hair_names_its_request(seed):
    data, instance = rational_instance("allocation", seed)
    variables = tight_duals(data, None)
    assert checked(instance, variables).holds
    for name in variables["alpha"]:
        check = checked(instance, moved(variables, "alpha", name, HAIR))
        assert not check.holds
        assert {(v.family, v.names["request"], v.excess) for v in check.violations} == {
            ("strategy", name, HAIR)
        }


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", seeds(182))
def test_moving_a_tight_gamma_by_a_hair_names_a_configuration(problem, seed, enumerated):
    data, instance = rational_instance(problem, seed)
    variables = tight_duals(data, draw.Dice(seed))
    assert checked(instance, variables).holds
    for key in data["resources"] if problem == "allocation" else [None]:
        wrong = moved(variables, "gamma", key, instance.sign * HAIR)
        check = checked(instance, wrong)
        worst = check.violations[0]
        assert (worst.family, worst.excess) == ("configuration", HAIR)
        assert check.violated == (sum(e > 0 for e in excesses(data, wrong)) if enumerated else None)
        named = worst.names["configuration"]
        if problem == "allocation":
            assert worst.rhs == costs.resource_cost(data["resources"][key], named)
        else:
            assert worst.rhs == costs.value(data["objective"], frozenset(named))


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", seeds(224))
def test_the_count_and_the_worst_violations_match_a_loop_over_all_constraints(problem, seed):
    data, instance = rational_instance(problem, 500 + seed)
    rng = random.Random(seed)
    variables = tight_duals(data, draw.Dice(seed))
    for name, own in variables.items():
        for key in own if isinstance(own, dict) else [None]:
            change = rng.choice([0, 0, HAIR, -HAIR, Fraction(rng.randint(-9, 9), 4)])
            variables = moved(variables, name, key, change)
    expected = excesses(data, variables)
    assert certify.run(instance, lam=1, mu=0, lp="off").dual.constraints == len(expected)
    if problem != "allocation":
        expected += [-v for name in ("alpha", "box") for v in variables.get(name, {}).values()]
    failing = sorted((excess for excess in expected if excess > 0), reverse=True)
    check = checked(instance, variables)
    assert check.violated == len(failing)
    assert [violation.excess for violation in check.violations] == failing[:20]


@pytest.mark.parametrize("tolerance", [0, Fraction(1, 10**9)])
@pytest.mark.parametrize(
    ("kind", "wrong"),
    [
        (Covering, CoveringDuals({"r1": -HAIR}, {})),
        (instances.Packing, PackingDuals({"r1": -HAIR}, {}, 1, {"a": 1})),
        (instances.Packing, PackingDuals({"r1": 1}, {}, 1, {"a": -HAIR})),
    ],
)
def test_a_negative_multiplier_is_named_however_small(kind, wrong, tolerance):
    check = certify.check_dual(kind(["a"], Linear().of({"a": 1}), [{"a": 1}]), wrong, tolerance)
    assert [(v.family, v.excess) for v in check.violations] == [("sign", HAIR)]


class Scripted:
    """Makes one decision, offers fixed duals and claims a fixed ratio."""

    def __init__(self, decide, offered, claimed=1):
        self.arrive, self.offered, self.claimed = decide, offered, claimed

    def start(self, setup):
        pass

    def duals(self, lam, mu):
        return self.offered

    def claimed_ratio(self, lam, mu):
        return self.claimed


def cheap_and_dear(row):
    return Covering(["a", "b"], Linear().of({"a": 1, "b": 1000}), [row])


def verdict(instance, algorithm):
    try:
        return certify.run(instance, algorithm).verdict
    except instances.CertifyError:
        return "refused"


def test_huge_duals_that_cancel_cannot_hide_in_the_tolerance():
    """Each run pays about a thousand times the optimum, and claims to be optimal."""
    offered = CoveringDuals({"r1": 10**12}, {"a": 10**12}, 1001 - 10**12)
    wasteful = Scripted(lambda row: {"a": 1, "b": 1}, offered)
    assert verdict(cheap_and_dear({"a": 1}), wasteful) != "certified"
    beta = {("j1", "m", 1): 1e12, ("j1", "m", 1000): 1e12}
    wasteful = Scripted(
        lambda _: {"j1": 1}, AllocationDuals({"j1": 1e12}, beta, {"m": 1000 - 1e12})
    )
    assert verdict(Allocation({"m": Linear()}, [[{"m": 1}, {"m": 1000}]]), wasteful) != "certified"


def test_a_negative_claim_and_a_negative_dual_certify_nothing():
    wasteful = Scripted(lambda row: {"b": 1}, CoveringDuals({}, {}, -1000), claimed=-1)
    assert verdict(cheap_and_dear({"a": 1, "b": 1}), wasteful) != "certified"


def test_an_algorithm_cannot_change_the_instance_that_it_is_judged_on():
    def drop_a_resource(row):
        row.normalised.pop("a")
        return {"b": 1}

    def drop_a_strategy(request):
        request.strategies.listing.pop(0)
        return {"j1": 0}

    beta = {("j1", "m", 9): 9}
    for instance, algorithm in [
        (
            cheap_and_dear({"a": 1, "b": 1}),
            Scripted(drop_a_resource, CoveringDuals({"r1": 1000}, {"b": 1000})),
        ),
        (
            Allocation({"m": Linear()}, [[{"m": 1}, {"m": 9}]]),
            Scripted(drop_a_strategy, AllocationDuals({"j1": 9}, beta)),
        ),
    ]:
        assert verdict(instance, algorithm) != "certified"
        assert certify.run(instance).optimum.value == 1


def test_a_fraction_of_numpy_integers_does_not_wrap():
    instance = Allocation({"m": Power(4)}, [[{"m": Fraction(np.int64(10**5))}]])
    assert certify.run(instance).optimum.exact == 10**20
    wrong = AllocationDuals({"j1": Fraction(np.int64(2**62))}, {("j1", "m", 10**5): Fraction(1, 4)})
    assert [v.family for v in certify.check_dual(instance, wrong).violations] == ["strategy"]


def test_single_precision_duals_are_judged_within_the_tolerance():
    third = np.float32(1 / 3)
    rounded = Scripted(lambda _: {"j1": 0}, AllocationDuals({"j1": third}, {("j1", "m", 1): third}))
    report = certify.run(Allocation({"m": Linear("1/3")}, [[{"m": 1}]]), rounded, tolerance=1e-6)
    assert report.verdict == "certified"


def test_the_allowance_for_an_irrational_cost_refutes_no_tight_constraint():
    beside = Allocation({"m": Linear(), "n": Power(1.5)}, [[{"m": 1}]])
    assert certify.run(beside, lam=1, mu=0, tolerance=0).verdict == "certified"
    eight = Allocation({"n": Power(1.5)}, [[{"n": 4}]])
    assert certify.run(eight, lam=1, mu=0, tolerance=0).verdict != "refuted"


@pytest.mark.parametrize("digits", [20, 36, 39, 45, 60])
def test_a_price_just_above_an_irrational_cost_never_passes(digits, enumerated):
    for load in range(2, 12):
        above = costs.power(Fraction(load), Fraction(3, 2)) * (1 + Fraction(1, 10**digits))
        instance = Allocation({"m": Power(1.5)}, [[{"m": load}]])
        assert not certify.check_dual(
            instance, AllocationDuals({}, {("j1", "m", load): above})
        ).holds


@pytest.mark.parametrize(
    "build",
    [
        lambda: Covering(["a", "b"], Power(4).of({"a": 1e-45, "b": 1e45}), [{"a": 1, "b": 1}]),
        lambda: instances.Packing(
            ["a"], Linear(1e-100).of({"a": 1e-100}), [instances.Row({"a": 1e100}, 1e-100)]
        ),
    ],
)
def test_underflow_refutes_no_theorem(build):
    try:
        instance = build()
    except instances.InputError as refusal:
        assert "1e" in str(refusal)
    else:
        assert not {"dual", "ratio"} & set(certify.run(instance).failed)


def test_a_step_that_failed_is_reported_though_the_time_then_ran_out():
    def decide(request):
        if request.name == "j2":
            raise OutOfTimeError("the time limit was reached")
        return {request.name: 0}

    instance = Allocation({"m": Linear()}, [[{"m": 1}], [{"m": 1}]])
    report = certify.run(
        instance, Scripted(decide, AllocationDuals({"j1": 1}, {})), every_step=True
    )
    assert report.failed == ["dual"]
    assert report.dual.violations[0].arrival == 1
    assert "j1" in str(report)
