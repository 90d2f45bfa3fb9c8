"""What a newcomer is told beside the answer: the option they meant, and a readable instance."""

import json

import pulp
import pytest
from typer.testing import CliRunner

import certify
import instances
from certify.cli import app
from certify.testing import assert_holds_for_all

DIET = "Minimize\n 3 x + 2 y\nSubject To\n protein: 2 x + y >= 4\n energy: x + y >= 3\n{}End\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plain.lp").write_text(DIET.format(""))
    (tmp_path / "mixed.lp").write_text(DIET.format("Binary\n x\n"))
    instances.save(instances.load("two-machines"), "paging")


@pytest.mark.parametrize(
    ("line", "note"),
    [
        ("run ski-rental", "myopic is the default; --algorithm ski-rental runs the classic proof"),
        ("explain greedy-matching", "--algorithm greedy-matching runs the classic proof"),
        ("run ski-rental --algorithm myopic", None),
        ("run ski-rental --json", None),
        ("run paging", None),  # the user's own file of that name
        ("run plain.lp", "--arrivals rows or columns reveals it in steps"),
        ("run plain.lp --arrivals none", None),
        ("lp plain.lp", None),
        ("lp mixed.lp", "read as a general LP, since it is not 0/1 covering or packing"),
    ],
)
def test_a_note_comes_only_where_it_helps(line, note, caplog):
    result = CliRunner().invoke(app, line.split())
    said = result.stderr + caplog.text
    assert result.exit_code == 0
    assert note in said if note else not said


@pytest.mark.parametrize(
    ("sense", "relation", "order"), [("Minimize", ">=", "rows"), ("Maximize", "<=", "columns")]
)
def test_a_model_read_as_another_problem_is_told_the_option_that_works(
    tmp_path, sense, relation, order
):
    model = f"{sense}\n x + 2 y\nSubject To\n r: x + y {relation} 1\nBinary\n x y\nEnd\n"
    (tmp_path / "binary.lp").write_text(model)
    line = ["run", "binary.lp", "--algorithm", "myopic"]
    refused = CliRunner().invoke(app, line)
    assert refused.exit_code == 2 and f"--arrivals {order}" in refused.stderr
    assert CliRunner().invoke(app, [*line, "--arrivals", order]).exit_code == 0


def test_run_takes_a_live_pulp_problem():
    model = pulp.LpProblem("diet", pulp.LpMinimize)
    x, y = (model.add_variable(name, lowBound=0) for name in "xy")
    model += 3 * x + 2 * y
    model += 2 * x + y >= 4
    model += x + y >= 3
    assert certify.run(model).optimum.exact == 7  # at x = 1, y = 2


class Idle:
    def start(self, setup):
        pass

    def arrive(self, arrival):
        return {}


def one_day():
    lp = instances.LPBuilder("min")
    buy = lp.variable("buy", cost=2, upper=1, integer=True)
    lp.arrive("monday", data="snow")
    lp.row("ski", buy + 3 * lp.variable("rent", cost=1) >= 1)
    return lp.build()


def test_an_online_lp_is_shown_as_on_paper():
    assert str(certify.exhaust([one_day()], Idle, jobs=1)).split("\n\n")[1].splitlines() == [
        "  arrivals        monday (buy)",
        "  minimise        2 buy + rent",
        "  row ski         buy + 3 rent ≥ 1",
        "  at most 1       buy",
        "  whole           buy",
        "  may rise later  buy",
        '  data            "snow" at monday',
    ]
    found = str(certify.search(None, Idle, family=[one_day()], jobs=1))
    assert "row ski" in found
    assert '"format"' not in found


def test_a_failed_assertion_still_holds_the_file():
    with pytest.raises(AssertionError) as failure:
        assert_holds_for_all(Idle, [one_day()])
    assert json.loads(str(failure.value).split("The instance:")[1]) == instances.to_json(one_day())
