"""``certify examples``, ``convert`` and ``schema``."""

import json

import jsonschema
import pytest
from typer.testing import CliRunner

import instances
from certify.cli import app
from tests.instances.formats.samples import SAMPLES


def certify(*words):
    return CliRunner().invoke(app, list(map(str, words)))


def test_examples_lists_each_name_with_its_summary():
    lines = certify("examples").stdout.splitlines()
    assert dict(line.split(maxsplit=1) for line in lines) == instances.examples()


@pytest.mark.slow
def test_a_printed_example_is_an_instance_file_that_fits_the_schema():
    text = certify("examples", "two-machines.json").stdout
    assert instances.loads(text) == instances.load("two-machines")
    jsonschema.validate(json.loads(text), json.loads(certify("schema").stdout))


@pytest.mark.parametrize("name", ["two-machine", "../examples/crossing"])
def test_an_unknown_example_is_bad_input(name):
    result = certify("examples", name)
    assert result.exit_code == 2
    assert f"{name}: there is no such example" in result.output


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("form", SAMPLES)
def test_convert_then_run_gives_the_report_of_run(form, tmp_path):
    original, converted = tmp_path / "original", tmp_path / "converted.json"
    original.write_text(SAMPLES[form][0])
    converted.write_text(certify("convert", original).stdout)
    first, second = (certify("run", path, "--json").stdout for path in (original, converted))
    assert json.loads(first)["optimum"]["status"] == "optimal"
    assert first == second


def test_convert_writes_a_file_but_never_over_its_input_or_after_an_error(tmp_path):
    text, expected = SAMPLES["scp"]
    original, out = tmp_path / "scp.txt", tmp_path / "out.json"
    original.write_text(text)
    assert certify("convert", original, "--out", out).exit_code == 0
    assert certify("convert", original, "--out", out, "--index", 2).exit_code == 2
    assert certify("convert", original, "--out", original).exit_code == 2
    assert (instances.load(out), original.read_text()) == (expected, text)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "options", "problem", "lp", "optimum"),
    [
        ("mps/stein27.mps.gz", [], "covering", None, 18),
        ("mps/pack1.mps", [], "covering", 1.5, 2),
        ("mps/nw460.mps", [], "packing", None, 176),
        ("steiner/data.9", ["--cost", "power:2"], "covering", 9, 25),
        ("mknap/mknap1.txt", ["--index", 2], "packing", 9297.712467, 8706.1),
        ("uflp/cap71.txt", [], "allocation", 932615.75, 932615.75),
        ("uflp/cap101.txt", [], "allocation", None, 796648.4375),
    ],
)
def test_public_files_reach_their_known_values(public_data, file, options, problem, lp, optimum):
    report = json.loads(certify("run", public_data / file, *options, "--json").stdout)
    assert (report["problem"], report["optimum"]["value"]) == (problem, pytest.approx(optimum))
    assert lp is None or report["lp"]["value"] == pytest.approx(lp)
