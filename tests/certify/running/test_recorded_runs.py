"""``certify run --solution``: decisions and duals that were made elsewhere."""

import json

import pytest
from typer.testing import CliRunner

import certify
import instances
from certify.cli import app

COVER = instances.Covering(
    ["a", "b"], instances.Linear().of({"a": 1, "b": 2}), [{"a": 1, "b": 1}, {"b": 1}]
)
PACK = instances.Packing(["a", "b"], instances.Linear().of({"a": 1, "b": 2}), [{"a": 1, "b": 1}])
MACHINES = instances.load("two-machines")
COVER_DUALS = {"alpha": [{"row": "r2", "value": 2}], "beta": {"b": 2}, "gamma": 0}


@pytest.fixture
def played(tmp_path):
    def play(instance, recorded, **options):
        path = tmp_path / "run.json"
        path.write_text(json.dumps(recorded))
        return certify.run(instance, solution=path, **options)

    return play


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    "name", ["two-machines", "routing", "quadratic-cover", "small-knapsack", "rising-values"]
)
def test_the_numbers_of_a_report_get_the_same_verdict_when_played_back(name, played):
    instance = instances.load(name)
    first = certify.run(instance).to_dict()
    recorded = {"solution": first["online"]["solution"], "duals": first["dual"]["variables"]}
    second = played(instance, recorded | first["parameters"]["exact"]).to_dict()
    assert (second["verdict"], second["failed"]) == (first["verdict"], first["failed"])
    for key, part in [("online", "value"), ("dual", "value"), ("ratio", "claimed")]:
        assert second[key][part] == pytest.approx(first[key][part])


@pytest.mark.parametrize("name", ["opening-cost", "two-machines"])
def test_no_constants_are_fitted_or_proved_for_fixed_duals(name, played):
    instance = instances.load(name)
    solution = [0] * len(instance.requests)
    duals = {"alpha": {instance.requests[0].name: 1}, "beta": [], "gamma": {}}
    report = played(instance, {"solution": solution, "duals": duals})
    assert (report.failed, report.parameters.source, report.ratio.claimed) == (["dual"], None, None)


def test_every_step_is_refused_since_only_the_last_duals_are_known(played):
    with pytest.raises(instances.InputError):
        played(COVER, {"solution": {"b": 1}, "duals": COVER_DUALS}, every_step=True)


@pytest.mark.parametrize("duals", [{}, {"duals": COVER_DUALS}])
def test_a_claimed_ratio_is_judged_against_the_duals_or_else_the_lp(duals, played):
    recorded = {"solution": {"a": 1, "b": 1}, **duals}  # it costs 3, and the optimum is 2
    assert played(COVER, recorded | {"claimed_ratio": "3/2"}).verdict == "certified"
    assert played(COVER, recorded | {"claimed_ratio": 1.49}).failed == ["ratio"]
    assert played(COVER, recorded).ratio.claimed is None


def test_fractions_are_judged_exactly_and_decimals_within_the_tolerance(played):
    def failed(alpha):
        duals = {"alpha": {"j1": alpha}, "gamma": {}}
        duals["beta"] = [
            {"request": "j1", "resource": e, "load": 1, "value": 1} for e in ("m1", "m2")
        ]
        return played(MACHINES, {"solution": [0, 1, 0], "duals": duals}).failed

    assert failed(1.000000000001) == []
    assert failed("1000000000001/1000000000000") == failed(1.001) == ["dual"]


def test_the_report_says_whether_the_online_rules_were_checked(played):
    final = played(COVER, {"name": "covering", "solution": {"b": 1}})
    assert final.algorithm == "covering (recorded, final solution only)"
    assert played(COVER, {"steps": [{"b": 1}, {}]}).algorithm == "run.json (recorded)"


@pytest.mark.parametrize(
    ("instance", "steps", "where", "arrival"),
    [
        (COVER, [{"a": 1}, {"a": 0, "b": 1}], "x of a, which was lowered", 2),
        (COVER, [{"a": 0.5}, {"b": 1}], "row r1", 1),
        (PACK, [{"a": 0, "b": 0}, {"a": 1}], "x of a, which was raised after its arrival", 2),
        (MACHINES, [{"j1": 0}, {"j1": 1, "j2": 0}, {"j3": 0}], "taken back", 2),
        (MACHINES, [{"j1": 0}, {"j1": None, "j2": 0}, {"j3": 0}], "taken back", 2),
        (MACHINES, [{"j1": 0, "j2": None}, {}, {"j3": {"m1": 2}}], "request j2", 2),
    ],
)
def test_steps_that_break_an_online_rule_are_refuted(instance, steps, where, arrival, played):
    (violation,) = played(instance, {"steps": steps}).online.violations
    assert where in violation.where
    assert violation.arrival == arrival


@pytest.mark.parametrize(
    ("instance", "solution"),
    [
        (MACHINES, [0, 1]),
        (MACHINES, [0, 1, -1]),
        (MACHINES, [0, 1, {"m1": 1}]),
        (COVER, {"b": 2}),
        (COVER, {"a": 1}),
        (PACK, {"a": -1}),
        (PACK, {"a": 1, "b": 0.1}),
    ],
)
def test_an_infeasible_solution_is_refuted(instance, solution, played):
    assert played(instance, {"solution": solution}).failed == ["primal"]


@pytest.mark.parametrize(
    ("instance", "recorded", "message"),
    [
        (COVER, [], "expected a JSON object"),
        (COVER, {}, 'the key "solution" is missing'),
        (COVER, {"solution": {"b": 1}, "dual": {}}, 'unknown key "dual"'),
        (COVER, {"solution": [0]}, "solution: expected an object"),
        (COVER, {"solution": {"c": 1}}, 'solution: "c" is not a resource'),
        (COVER, {"solution": {"b": "one"}}, "solution.b: expected a finite number"),
        (COVER, {"solution": {"b": 1e200}}, "out of range"),
        (COVER, {"solution": {}, "lambda": 1}, "give both lambda and mu"),
        (COVER, {"solution": {}, "claimed_ratio": 0}, "claimed_ratio: must be positive"),
        (COVER, {"solution": {}, "duals": COVER_DUALS | {"beta": {"c": 1}}}, 'duals: beta: "c"'),
        (COVER, {"steps": [{}]}, "steps: expected one for each of the 2 arrivals, got 1"),
        (COVER, {"steps": [{"r1": 1}, {}]}, 'steps[0]: "r1" is not a resource'),
        (COVER, {"steps": [{"b": 1}, {}], "solution": {"a": 1, "b": 1}}, 'where "steps" ends'),
        (PACK, {"steps": [{"b": 1}, {}]}, 'steps[0]: "b" is decided before it has arrived'),
        (MACHINES, {"solution": [0, 0, 0, 0]}, "solution: there are 4 strategies for 3 requests"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_the_place(instance, recorded, message, played):
    with pytest.raises(instances.InputError, match=r"run\.json") as caught:
        played(instance, recorded)
    assert message in str(caught.value)


def test_two_different_pairs_are_refused(played):
    recorded = {"solution": [0, 1, 0], "lambda": 3, "mu": 0.5}
    assert played(MACHINES, recorded, lam=3, mu="1/2").ratio.claimed == 6
    with pytest.raises(instances.InputError, match="differ"):
        played(MACHINES, recorded, lam=4, mu="1/2")


def test_the_command_exits_with_the_verdict(tmp_path):
    path = tmp_path / "run.json"
    for solution, code in [([0, 1, 0], 0), ([0, 1, 2], 1), ("0 1 0", 2)]:
        path.write_text(json.dumps({"solution": solution}))
        result = CliRunner().invoke(app, ["run", "two-machines", "--solution", str(path)])
        assert result.exit_code == code
