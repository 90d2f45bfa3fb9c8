"""Exact SCIP's ``viprchk`` confirms the bound of a certificate, and no better one."""

import re
import shutil
import subprocess
from fractions import Fraction

import pytest
from typer.testing import CliRunner

import certify
import instances
from certify.cli import app
from instances.basics.vectors import RationalVector
from lp_models.explicit.configurations import single
from lp_models.export.vipr import _certificate
from lp_models.solving.linear_program import LinearProgram
from tests.lp_models.export.samples import VALUES

needs_viprchk = pytest.mark.skipif(not shutil.which("viprchk"), reason="viprchk is not on PATH")


def confirmed(path):
    """The range that viprchk confirms, or None. Its exit status alone does not tell."""
    done = subprocess.run(["viprchk", path], capture_output=True, text=True)
    found = re.search(
        r"Successfully verified optimal value range [(\[](\S+), (\S+)[])]", done.stdout
    )
    return found.groups() if found and done.returncode == 0 else None


def check(instance, path, **options):
    report = certify.run(instance, **options)
    report.save_vipr(path)
    bound = Fraction(report.certificate()["bound"])
    maximising = instance.sign < 0
    assert confirmed(path) == (("-inf", str(bound)) if maximising else (str(bound), "inf"))
    better = bound + Fraction(instance.sign, 10**60)
    head, marker, tail = path.read_text().partition("RTP range")
    stated = rf"(?m)(^ |^ -inf |^bound [GL] ){bound}(?= inf$|$| OBJ)"
    tail, count = re.subn(stated, rf"\g<1>{better}", tail)
    path.write_text(head + marker + tail)
    assert (count, confirmed(path)) == (2, None)
    return bound


@needs_viprchk
@pytest.mark.parametrize("lp", ["auto", "off"])
@pytest.mark.parametrize("name", instances.examples())
def test_each_example_is_accepted_until_its_bound_is_raised(name, lp, tmp_path):
    check(instances.load(name), tmp_path / "proof.vipr", lp=lp)


@needs_viprchk
@pytest.mark.parametrize("sample", VALUES)
def test_the_confirmed_bound_is_the_value_of_the_lp(sample, tmp_path):
    instance, value = VALUES[sample]
    assert float(check(instance, tmp_path / "proof.vipr")) == pytest.approx(value)


@needs_viprchk
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("kind", "cost"), [("covering", "power:1.5"), ("packing", "power:0.5")])
def test_a_runs_own_dual_is_accepted_for_irrational_costs(kind, cost, seed, tmp_path):
    check(instances.generate(kind, seed, cost=cost), tmp_path / "proof.vipr", lp="off")


@pytest.mark.parametrize(("problem", "sign"), [(instances.Covering, 1), (instances.Packing, -1)])
@pytest.mark.parametrize("load", [2, 3, 5, 7])
def test_an_irrational_cost_is_written_on_its_safe_side(problem, sign, load, tmp_path):
    instance = problem(["a"], instances.Power(0.5).of({"a": load}), [{"a": 1}])
    certify.run(instance).save_vipr(tmp_path / "proof.vipr")
    cost = re.search(r"OBJ m\w+\n1 2 (\S+)", (tmp_path / "proof.vipr").read_text())[1]
    assert 0 < sign * (load - Fraction(cost) ** 2) < 1e-30


def test_a_free_variable_gets_no_sign_row():
    # min u + 3v with u + v ≥ −2, u free and v ≥ 0: the row plus twice v ≥ 0 gives −2.
    program = LinearProgram("any_primal", 1)
    u, v = program.add_variables(single("u"), [1], True), program.add_variables(single("v"), [3])
    program.put(program.add_rows(single("row"), ">=", [-2]), [u, v], 1)
    text = "".join(_certificate(program, program.costs, RationalVector.of([1]), "-2"))
    assert "CON 2 1\nsign_1 G 0 1 1 1\nrow G -2 2 0 1 1 1\n" in text
    assert text.endswith("bound G -2 OBJ { lin 2 0 2 1 1 } -1\n")


def test_too_large_is_refused_before_the_run(tmp_path):
    path = tmp_path / "instance.json"
    instances.save(instances.generate("covering", resources=60), path)
    result = CliRunner().invoke(app, ["run", str(path), "--vipr", str(tmp_path / "proof.vipr")])
    assert (result.exit_code, result.stdout, list(tmp_path.iterdir())) == (2, "", [path])
