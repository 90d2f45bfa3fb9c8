"""An online LP's files have its value in other people's hands, whatever its bounds and names."""

import re
import shutil
import subprocess

import pytest

import certify
from instances import OnlineLP
from lp_models import dual_program, primal_program, write
from lp_models.export.plain import plain_lines
from tests.brute_force.vipr import proved_range
from tests.certify.views.online_lps import row, ski, with_known_value
from tests.lp_models.export.test_solver_files import read, solved
from tests.lp_models.export.test_vipr import confirmed

each_seed = pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(k, marks=pytest.mark.slow) for k in range(4, 40))]
)


@each_seed
def test_highs_and_glpsol_find_the_value_of_both_programs(seed, tmp_path):
    instance, value = with_known_value(seed)
    for program in (primal_program(instance), dual_program(instance)):
        for path in (tmp_path / "m.mps", tmp_path / "m.lp"):
            write(program, path)
            assert solved(path) == pytest.approx(float(value))
        if shutil.which("glpsol"):
            command = ["glpsol", "--exact", "--lp", path, "-o", tmp_path / "out"]
            subprocess.run(command, check=True, capture_output=True)
            found = re.search(r"OPTIMAL\n.*objective = (\S+)", (tmp_path / "out").read_text())
            assert float(found[1]) == pytest.approx(float(value))


@each_seed
def test_vipr_and_the_certificate_prove_the_value(seed, tmp_path):
    instance, value = with_known_value(seed)
    report, path = certify.run(instance), tmp_path / "proof.vipr"
    report.save_vipr(path)
    assert proved_range(path.read_text()) == [value, None][:: instance.sign]
    if shutil.which("viprchk"):
        assert str(value) in confirmed(path)
    found = certify.verify(report.certificate())
    assert (found.verdict, found.bound, found.optimum) == ("certified", value, value)


def test_the_reading_of_vipr_refuses_a_bound_that_is_not_proved(tmp_path):
    certify.run(ski()).save_vipr(path := tmp_path / "proof.vipr")
    text = path.read_text()
    assert proved_range(text) == [3, None]
    with pytest.raises(AssertionError):
        proved_range(text.replace("range 3", "range 4").replace("bound G 3", "bound G 4"))


def test_files_keep_the_users_names(tmp_path):
    write(primal_program(ski(2, 2)), tmp_path / "m.lp")
    model = read(tmp_path / "m.lp").getLp()
    assert (model.col_names_, model.row_names_) == (["buy", "rent1", "rent2"], ["ski1", "ski2"])


def test_the_text_holds_to_zero_only_what_is_not_free():
    variables = [{"name": "a", "cost": 1}, {"name": "b-c", "lower": None}]
    rows = [row("tie", {"a": 1, "b-c": -1}, "=", 0), row("least", {"b-c": 1}, ">=", 2)]
    lp = OnlineLP("min", variables, rows)
    assert "".join(plain_lines(primal_program(lp))).endswith("≥ 2\n  a ≥ 0\n")
    assert "".join(plain_lines(dual_program(lp))).endswith("= 0\n  y[least] ≥ 0\n")


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on PATH")
@pytest.mark.parametrize("build", [primal_program, dual_program])
def test_latex_compiles(build, tmp_path):
    write(build(with_known_value(1)[0]), tmp_path / "m.tex")
    subprocess.run(["pdflatex", "-halt-on-error", "m.tex"], cwd=tmp_path, capture_output=True)
    assert (tmp_path / "m.pdf").exists()
