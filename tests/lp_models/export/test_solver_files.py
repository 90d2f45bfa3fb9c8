""".lp and .mps files, and PuLP problems, have the LP's value in other people's hands."""

import re
import shutil
import subprocess

import highspy
import pulp
import pytest
from typer.testing import CliRunner

import instances
from certify.cli import app
from lp_models import dual_program, primal_program, to_pulp, write
from tests.lp_models.export.samples import AWKWARD, VALUES

each_sample = pytest.mark.parametrize("sample", VALUES)
each_side = pytest.mark.parametrize("build", [primal_program, dual_program])
each_format = pytest.mark.parametrize("suffix", ["lp", "mps"])


def read(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    return highs


def solved(path):
    highs = read(path)
    highs.run()
    assert highs.modelStatusToString(highs.getModelStatus()) in ("Optimal", "Empty")
    return highs.getInfo().objective_function_value


@each_sample
@each_side
@each_format
def test_highs_reads_the_value_and_the_sense(sample, build, suffix, tmp_path):
    instance, value = VALUES[sample]
    write(build(instance), tmp_path / f"model.{suffix}")
    assert solved(tmp_path / f"model.{suffix}") == pytest.approx(value)


@pytest.mark.skipif(not shutil.which("glpsol"), reason="glpsol is not on PATH")
@pytest.mark.parametrize("sample", [name for name in VALUES if name != "empty"])
@each_side
@each_format
def test_glpsol_agrees_in_exact_arithmetic(sample, build, suffix, tmp_path):
    (instance, value), path, out = VALUES[sample], tmp_path / f"m.{suffix}", tmp_path / "out"
    write(build(instance), path)
    flags = ["--lp" if suffix == "lp" else "--freemps", path]
    if "OBJSENSE" in (text := path.read_text()):  # GLPK takes an MPS file's sense only as a flag
        path.write_text(text.replace("OBJSENSE\n    MAX\n", ""))
        flags.append("--max")
    subprocess.run(["glpsol", "--exact", *flags, "-o", out], check=True, capture_output=True)
    assert re.search(r"Status: +OPTIMAL", out.read_text())
    assert float(re.search(r"objective = (\S+)", out.read_text())[1]) == pytest.approx(value)


@each_format
def test_files_keep_every_digit_where_pulp_keeps_twelve(suffix, tmp_path):
    costs = {"a": "1/3", "b": "1.2345678901234567e-12", "c": 2**53 - 1}
    instance = instances.Allocation(
        {e: instances.Linear(c) for e, c in costs.items()}, [[{e: 1} for e in costs]]
    )
    write(primal_program(instance), tmp_path / f"m.{suffix}")
    found = set(read(tmp_path / f"m.{suffix}").getLp().col_cost_)
    assert found == {0, 1 / 3, 1.2345678901234567e-12, 2**53 - 1}


@pytest.mark.parametrize("sample", [name for name in VALUES if name != "empty"])
@each_side
def test_a_pulp_problem_has_the_value_and_names_that_highs_can_read(sample, build, tmp_path):
    instance, value = VALUES[sample]
    to_pulp(build(instance)).writeLP(str(tmp_path / "pulp.lp"))
    assert solved(tmp_path / "pulp.lp") == pytest.approx(value)


def test_pulp_solves_the_problem_and_finds_its_parts_by_name():
    problem = to_pulp(primal_program(VALUES["packing"][0]))
    problem.solve(pulp.HiGHS(msg=False))
    x = {variable.name: variable.value() for variable in problem.variables()}
    assert (x["x_a"], x["x_b"], x["z_a.b"]) == pytest.approx((1, 1 / 3, 1 / 3))
    assert problem.get_constraint_by_name("pack_r1") is not None


@each_side
def test_names_that_would_collide_stay_distinct(build):
    program = build(AWKWARD)
    problem = to_pulp(program)
    names = [part.name for part in (*problem.variables(), *problem.constraints())]
    assert len(set(names)) == len(program.costs) + len(program.rhs)
    assert all(re.fullmatch(r"[a-z][A-Za-z0-9_.]{0,99}", name) for name in names)


def lp(*words):
    return CliRunner().invoke(app, ["lp", *map(str, words)])


def test_the_command_writes_both_programs(tmp_path):
    primal, dual = tmp_path / "primal.LP", tmp_path / "dual.mps"
    assert (
        lp("knapsack-cover", "--cost", "power:2", "--primal", primal, "--dual", dual).stdout == ""
    )
    assert solved(primal.rename(tmp_path / "p.lp")) == solved(dual) == pytest.approx(4)


def test_with_no_file_the_command_prints_the_primal_with_names_as_text(tmp_path):
    assert "  cover[r1, {}]: 0.9 x[a] + 0.9 x[b] ≥ 1\n" in lp("knapsack-cover").stdout
    instances.save(AWKWARD, tmp_path / "awkward.json")
    text = lp(tmp_path / "awkward.json").stdout
    assert 'serve["[red]"]: x["[red]", 0] = 1' in text
    assert "%\\n#" in text


def test_the_command_prints_the_dual_when_asked_even_beside_a_file(tmp_path):
    text = lp("ski-rental", "--print-dual").stdout
    assert text.startswith("maximise\n")
    assert "  rent1: y[ski1] ≤ 1\n" in text
    assert lp("ski-rental", "--print-dual", "--primal", tmp_path / "primal.lp").stdout == text
    assert solved(tmp_path / "primal.lp") == pytest.approx(4)


@pytest.mark.parametrize(
    ("resources", "dual", "message"),
    [
        (3, "dual.txt", "dual.txt: expected a name that ends in .lp, .mps or .tex"),
        (3, "primal.lp", "already reads or writes"),
        (3, "nowhere/dual.lp", "its folder does not exist"),
        (12, "dual.tex", "too large to write out"),
        (200, "dual.lp", "about 2^200 configurations"),
    ],
)
def test_a_refusal_exits_2_and_writes_nothing(resources, dual, message, tmp_path):
    path = tmp_path / "instance.json"
    instances.save(instances.generate("covering", resources=resources), path)
    result = lp(path, "--primal", tmp_path / "primal.lp", "--dual", tmp_path / dual)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [path])
    assert message in result.output
