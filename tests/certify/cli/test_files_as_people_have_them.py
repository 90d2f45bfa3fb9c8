"""Files that other tools write, through the command line."""

import json
from pathlib import Path

import openpyxl
import pytest

from tests.certify.cli.test_file_commands import certify

FAULTS = Path(__file__).parents[2] / "instances/formats/faults"
CLOSED = {
    "format": 1,
    "problem": "packing",
    "resources": ["a", "b"],
    "objective": {"type": "linear", "weights": {"a": 9, "b": 2}},
    "rows": [
        {"name": "closed", "coefficients": {"a": 3}, "rhs": 0},
        {"name": "room", "coefficients": {"a": 1, "b": 1}},
    ],
}


def report(*words):
    return json.loads(certify("run", *words, "--json").stdout)


def written(path, content):
    path.write_text(content if isinstance(content, str) else json.dumps(content))
    return path


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "value", "note"),
    [
        ("fixed-binary.lp", 12, ""),
        ("pulp-empty-row.lp", 5, ""),
        ("dollar-comment.mps", 2, ""),
        ("block-comment.lp", 2, ""),
        ("lazy-rows.lp", 3, ""),
        ("infinity.lp", 2, ""),
        ("item-in-no-set.json", 2, ""),
        ("binding-capacity.txt", 18, "capacities are ignored"),
    ],
)
def test_a_file_has_its_optimum(name, value, note, caplog):
    result = certify("run", FAULTS / name, "--json")
    assert json.loads(result.stdout)["optimum"]["value"] == value
    assert note in result.stderr + caplog.text


@pytest.mark.slow
def test_networks_and_guesses(caplog):
    graph, roads = (
        json.loads(certify("convert", FAULTS / name).stdout)
        for name in ("node-attribute.gml", "ids_net.tntp")
    )
    assert (len(graph["nodes"]), len(graph["links"])) == (3, 2)
    assert (len(roads["links"]), len(roads["demands"])) == (1, 1)
    said = certify("convert", FAULTS / "matrix.tsv").stderr + caplog.text
    assert "read as knapsack, with 2 items and 1 row" in said


@pytest.mark.slow
def test_public_files(public_data, tmp_path):
    xml, native = (
        certify("convert", public_data / f"routing/sndlib/polska.{end}") for end in ("xml", "txt")
    )
    assert (xml.exit_code, xml.stdout) == (0, native.stdout)
    assert report(public_data / "mknap/pet2.dat")["optimum"]["value"] == 87061
    cover, gap = public_data / "setcover/scpe1.txt", public_data / "gap/gap1.txt"
    alone = " ".join(gap.read_text().split()[1 : 3 + 2 * 5 * 15 + 5])
    for whole, text in ((cover, "\n".join(cover.read_text().split())), (gap, alone)):
        result = certify("convert", written(tmp_path / "other", text))
        assert (result.exit_code, result.stdout) == (0, certify("convert", whole).stdout)


@pytest.mark.slow
def test_tables_are_read_and_yaml_is_named(tmp_path):
    book = openpyxl.Workbook()
    for line in (["name", "a", "b"], ["v", 1, 1], ["w", 1, None]):
        book.active.append(line)
    book.save(tmp_path / "t.xlsx")
    for table in (tmp_path / "t.xlsx", written(tmp_path / "t.csv", "name,a,b\nv,1,1\nw,1,\n")):
        assert report(table, "--as", "matching")["optimum"]["value"] == 2
        assert "say what it holds, with --as" in certify("run", table).output
    result = certify("run", written(tmp_path / "t.yaml", "---\nformat: 1\n"))
    assert result.exit_code == 2
    assert "not a format that is read; to start" in result.output


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    ("run", "code"),
    [
        ({"solution": {"a": 0, "b": 1}}, 0),
        ({"steps": [{"a": 0, "b": 1}]}, 0),
        ({"steps": [{"a": 1}]}, 1),
        ({"solution": {"a": -1, "b": 1}}, 1),
        ({"solution": {"a": "1/1000000000000", "b": 0}}, 1),
    ],
    ids=range(5),
)
def test_a_solution_may_name_what_a_limit_of_zero_forbids(run, code, tmp_path):
    duals = {"alpha": {"closed": 0, "room": 2}, "beta": {"a": 9, "b": 2}, "gamma": 0}
    solution = written(tmp_path / "run.json", run | {"duals": duals | {"box": {"a": 0}}})
    words = written(tmp_path / "closed.json", CLOSED), "--solution", solution
    assert certify("run", *words).exit_code == code
    assert certify("explain", *words).exit_code in (0, code)


@pytest.mark.slow
def test_so_may_a_certificate(tmp_path):
    path = tmp_path / "proof.json"
    certify("run", written(tmp_path / "closed.json", CLOSED), "--certificate", path)
    proof = json.loads(path.read_text()) | {"instance": CLOSED}
    proof["duals"]["alpha"]["closed"] = 0
    for value, code in ((0, 0), (1, 1)):
        proof["solution"]["a"] = value
        assert certify("verify", written(path, proof)).exit_code == code
