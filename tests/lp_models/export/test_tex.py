"""The .tex files compile, stay on the page, and show names as text."""

import shutil
import subprocess

import pytest

import instances
from lp_models import dual_program, primal_program, write
from tests.lp_models.export.samples import AWKWARD, VALUES

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on PATH")


def compiled(program, folder):
    write(program, folder / "lp.tex")
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-no-shell-escape", "lp.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True)
    log = (folder / "lp.log").read_text(errors="replace")
    assert done.returncode == 0, log[-2000:]
    assert "Overfull" not in log
    assert "Missing character" not in log


def test_numbers_are_exact_or_marked_and_names_are_escaped(tmp_path):
    def text(instance):
        write(primal_program(instance), tmp_path / "lp.tex")
        return (tmp_path / "lp.tex").read_text()

    assert r"\tfrac{2}{3} x_{\text{a}}" in text(VALUES["packing"][0])
    assert r"{\approx}1.41421356 z" in text(VALUES["irrational"][0])
    lines = [line for line in text(AWKWARD).splitlines() if not line.startswith("%")]
    assert "".join(lines).isascii()
    assert "".join(lines).count(r"\end{document}") == 1


@pytest.mark.quick_cases(1)
@needs_latex
@pytest.mark.parametrize(
    ("sample", "build"),
    [
        ("awkward", primal_program),
        ("covering", dual_program),
        ("packing", primal_program),
        ("empty", dual_program),
    ],
)
def test_pdflatex_compiles(sample, build, tmp_path):
    compiled(build(VALUES[sample][0]), tmp_path)


@pytest.mark.slow
@needs_latex
def test_every_character_of_the_european_blocks_compiles(tmp_path):
    letters = [chr(code) for code in (*range(0x530), *range(0x1E00, 0x2200), 0x1F600)]
    names = ["".join(letters[k : k + 16]) for k in range(0, len(letters), 16)]
    instance = instances.Allocation(dict.fromkeys(names, instances.Linear()), [])
    compiled(dual_program(instance), tmp_path)


@needs_latex
@pytest.mark.slow
@pytest.mark.parametrize("build", [primal_program, dual_program])
def test_the_largest_program_with_wide_names_compiles(build, tmp_path):
    weights = {f"Warehouse number {k}": 10**30 + k for k in range(11)}
    instance = instances.Covering(weights, instances.Power(2).of(weights), [weights])
    compiled(build(instance), tmp_path)
