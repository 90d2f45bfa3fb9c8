"""What a run writes, ``certify verify`` confirms."""

import json
import subprocess
import sys
from fractions import Fraction as F

import pytest
from typer.testing import CliRunner

import certify
import instances
from certify.cli import app
from certify.views.verification import verify
from instances.basics.errors import UnfinishedError
from tests.certify.kernel.test_forgeries import KEPT, kept


def cli(*words):
    return CliRunner().invoke(app, list(map(str, words)))


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ["allocation", "covering", "packing", "implicit"])
def test_format_1_verifies_for_good_with_no_solver_and_no_algorithm(name):
    script = (
        "import atexit, sys; from certify.cli import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    command = [sys.executable, "-c", script, "verify", KEPT / f"{name}.json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = set(done.stderr.split())
    assert done.stdout.startswith("CERTIFIED")
    assert "certify.kernel.dual" in loaded
    assert not loaded & {"highspy", "pulp", "scipy", "lp_models", "certify.algorithms"}


@pytest.mark.quick_cases("two-machines", "knapsack-cover", "small-knapsack")
@pytest.mark.parametrize("name", instances.examples())
def test_every_example_proves_its_strongest_bound_whatever_the_verdict(name, tmp_path):
    report = certify.run(instances.load(name))
    report.save_certificate(tmp_path / "c.json")
    result = verify(tmp_path / "c.json")
    assert result.failed == (["primal"] if report.online.violations else [])
    strongest = (min if report.problem == "packing" else max)(report.bound, report.lp.bound)
    assert result.to_dict()["bound"] == strongest
    if not result.failed:
        assert float(result.value) == pytest.approx(report.online.value)
        assert float(result.ratio) == pytest.approx(report.ratio.lp)


@pytest.mark.slow
def test_the_source_is_the_lp_only_when_it_is_stronger():
    def source(name, **options):
        return certify.run(instances.load(name), **options).certificate()["source"]

    assert source("two-machines") == "lp"
    assert source("two-machines", lp="off") == "run"
    assert source("parallel-edges") == "run"


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("lp", ["auto", "off"])
@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("allocation", {"cost": "power:2.5"}),
        ("covering", {"cost": "power:1.5"}),
        ("packing", {"cost": "power:0.5"}),
        ("covering", {"cost": "power:2", "resources": 40}),
    ],
)
def test_irrational_costs_and_families_past_enumeration_verify(kind, options, lp):
    instance = instances.generate(kind, 1, **options)
    algorithm = "packing-guarded" if kind == "packing" else None
    result = verify(certify.run(instance, algorithm, lp=lp).certificate())
    assert result.verdict == "certified"
    assert result.bound > 0
    assert not result.value_is_exact
    assert result.to_dict()["solution"]["exact"] is result.to_dict()["ratio"]["exact"] is None
    assert "in floating point" in str(result)


@pytest.mark.parametrize(
    ("above", "verdict"),
    [  # √2 = 1.41421356237309504880168872420969807856967…
        ("1.41421356237309504880168872420969808", "refuted"),
        ("1.4142135623730950488016887242096980785697", "undecided"),  # inside the enclosure
    ],
)
def test_a_bound_just_above_an_irrational_cost_is_not_certified(above, verdict):
    instance = instances.Allocation({"e": instances.Power(0.5)}, [[{"e": 2}]])
    certificate = certify.run(instance).certificate()
    assert 2 - F(1, 10**30) < F(certificate["bound"]) ** 2 < 2
    certificate["bound"] = above
    price = {"request": "j1", "resource": "e", "load": 2, "value": above}
    certificate["duals"] = {"alpha": {"j1": above}, "beta": [price], "gamma": {}}
    assert verify(certificate).verdict == verdict


def test_a_weaker_bound_is_proved_and_the_ratio_follows_it():
    result = verify(kept("allocation") | {"bound": "4/1"})
    # The loads are 3 and 1, so the cost is 9 + 1.
    assert (result.verdict, result.bound, result.value, result.ratio) == ("certified", 4, 10, 2.5)
    assert verify(kept("allocation") | {"bound": "-1/1"}).ratio is None


def test_the_value_is_that_of_the_solution_in_the_file():
    assert verify(kept("allocation") | {"solution": [1, 1, 1]}).value == 25
    packing = verify(kept("packing") | {"solution": {"a": "1/3"}})
    assert (packing.value, packing.value_is_exact) == (2, True)
    covering = verify(kept("covering") | {"solution": {"a": "1/1", "c": "1/1"}})
    assert (covering.value, covering.value_is_exact) == (16, True)


@pytest.mark.slow
def test_every_number_of_a_proof_is_an_exact_string():
    def leaves(value):
        if not isinstance(value, dict | list):
            return [value]
        parts = value.values() if isinstance(value, dict) else value
        return [leaf for part in parts for leaf in leaves(part)]

    certificate = certify.run(instances.load("routing")).certificate()
    found = leaves([certificate[key] for key in ("bound", "solution", "duals")])
    assert {type(leaf) for leaf in found} == {str}


class Nearly:
    """Misses its row by less than the run's tolerance, and has no duals."""

    def start(self, setup):
        pass

    def arrive(self, row):
        return {"a": 0.5, "b": 0.4999999999}


def test_an_x_that_passed_within_the_tolerance_is_mended():
    instance = instances.Covering(
        ["a", "b", "c"], instances.Linear().of({"a": 1, "b": 1}), [{"a": 1, "b": 1}]
    )
    report = certify.run(instance, Nearly)
    result = verify(report.certificate())
    assert report.verdict == result.verdict == "certified"
    assert 1 <= result.value < 1 + F(1, 10**15)
    with pytest.raises(UnfinishedError, match="no certificate"):
        certify.run(instance, Nearly, lp="off").certificate()


@pytest.mark.parametrize(
    "instance",
    [
        instances.Allocation({}, []),
        instances.Allocation({"e": instances.Linear()}, [[{}, {"e": 1}]]),
        instances.Covering([], instances.Linear().of({}), []),
        instances.Packing(["a"], lambda chosen: 0, []),
    ],
)
def test_an_empty_instance_or_a_zero_optimum_verifies(instance):
    result = verify(certify.run(instance).certificate())
    assert (result.verdict, result.bound, result.ratio) == ("certified", 0, 1)


def test_no_strategy_is_not_the_strategy_that_uses_nothing():
    instance = instances.Allocation({"e": instances.Linear()}, [[{}, {"e": 1}]])
    assert verify(certify.run(instance).certificate() | {"solution": [None]}).failed == ["primal"]


def test_a_check_that_runs_out_of_time_is_undecided():
    result = cli("verify", KEPT / "implicit.json", "--time-limit", "1e-9", "--json")
    assert (result.exit_code, json.loads(result.stdout)["bound"]) == (3, None)


def test_names_cannot_steer_the_terminal():
    certificate = kept("packing")
    certificate["solution"]["\x1b[2J"] = "0/1"
    assert "\x1b" not in str(verify(certificate))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "least", "most"),
    [("setcover/scp41.txt", 429, 429), ("routing/tntp/SiouxFalls_net.tntp", 7.1e6, 7.3e6)],
)
def test_public_files_verify(public_data, file, least, most, tmp_path):
    path = tmp_path / "c.json"
    assert cli("run", public_data / file, "--certificate", path).exit_code == 0
    result = verify(path)
    assert result.verdict == "certified"
    assert least <= result.bound <= most
    assert path.stat().st_size < 10**7
