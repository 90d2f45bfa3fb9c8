"""What a batch runs, and that each instance has only its own row to lose."""

import json
import os
from pathlib import Path

import pytest

import certify
import instances
from certify.algorithms.greedy import GreedyAlgorithm
from certify.studies.batch.cases import find_cases
from tests.certify.studies.workers.support import invoke, posix, rows_in, write_mood

TWO_KNAPSACKS = "2\n2 1 0\n6 4\n5 7\n10\n1 1 0\n9\n2\n3\n"


def names(sources=(), *sweeps):
    return [case.name for case in find_cases(sources, sweeps, {}, set())]


@pytest.mark.slow
def test_rows_hold_the_independently_computed_values():
    result = certify.batch(["two-machines", "many-rows"], jobs=1)
    # From expected.jsonl: greedy pays 10, the optimum is 8 and the bound 26/5.
    machines, rows = result.rows
    assert (machines.verdict, machines.online, machines.optimum) == ("certified", 10, 8)
    assert machines.ratio_certified == pytest.approx(25 / 13)
    assert (rows.verdict, rows.failed, result.failing) == ("refuted", ["ratio"], [rows])


def test_folders_are_walked_in_order_without_their_other_files(here):
    for name in ("b.json", "a.json", "deep/c.json", ".git/d.json", "README.md", "x.py", ".e.json"):
        Path("cases", name).parent.mkdir(parents=True, exist_ok=True)
        write_mood(Path("cases", name))
    Path("cases/two.txt").write_text(TWO_KNAPSACKS)
    expected = ["a.json", "b.json", "deep/c.json", "two.txt#1", "two.txt#2"]
    assert names(["./cases/", here / "cases" / "a.json"]) == [f"cases/{n}" for n in expected]


@posix
def test_a_link_in_a_circle_is_not_followed_and_a_pipe_is_not_opened():
    Path("cases").mkdir()
    os.symlink(".", "cases/again")
    os.mkfifo("cases/pipe")
    (row,) = certify.batch("cases", jobs=1).rows
    assert row.message == "cases/pipe: cannot be read: it is not a plain file"


@pytest.mark.slow
def test_each_problem_of_a_file_is_run_and_outputs_are_not_taken_for_instances():
    Path("cases").mkdir()
    Path("cases/two.txt").write_text(TWO_KNAPSACKS)
    Path("cases/out.json").write_text("from an earlier batch")
    rows = certify.batch("cases", "packing-guarded", jobs=1, out="cases/out.json").rows
    assert [row.optimum for row in rows] == [6, 9]


def test_a_sweep_is_every_combination():
    assert names((), "covering seed=1..2 cost=polynomial:1,0,3,linear", "many-rows rows=2,5") == [
        "covering cost=polynomial:1,0,3 seed=1",
        "covering cost=polynomial:1,0,3 seed=2",
        "covering cost=linear seed=1",
        "covering cost=linear seed=2",
        "many-rows rows=2 seed=0",
        "many-rows rows=5 seed=0",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "nothing to run"),
        (["--generate", "packin"], 'did you mean "packing"'),
        (["--generate", "packing size=3"], "one of resources, rows, cost, seed"),
        (["--generate", "packing seed=5..2"], "at least 5"),
        (["--generate", "packing seed=1..1e12"], "at most 100,000"),
        (["--generate", "packing cost=squre"], "expected a curve"),
        (["-"], "expected a file"),
        (["crossing", "--cost", "squre"], "--cost"),
        (["crossing", "--format", "jsn"], "--format"),
        (["crossing", "--jobs", "0"], "--jobs"),
        (["crossing", "--lp", "fast"], "lp: expected one of"),
        (["crossing", "--algorithm", "moody.py:Nobody"], 'defines no "Nobody"'),
        (["crossing", "--algorithm", "moody.py:Moody", "--junit", "moody.py"], "already reads"),
        (["crossing", "--junit", "kept.jsonl"], "already reads or writes"),
        (["kept.jsonl"], "already reads or writes"),
        (["crossing", "--junit", "nowhere/x.xml"], "its folder does not exist"),
        (["crossing", "--update-baseline"], "needs --baseline"),
    ],
)
def test_bad_usage_is_refused_before_anything_is_written(arguments, message):
    Path("kept.jsonl").write_text("kept")
    result = invoke("batch", *arguments, "--out", "kept.jsonl")
    assert (result.exit_code, Path("kept.jsonl").read_text()) == (2, "kept")
    assert message in result.stderr


@pytest.mark.slow
@posix
def test_a_bad_instance_costs_only_its_own_row():
    moods = ["raise", "exit", "killed", "talk", "calm"]
    for mood in moods:
        write_mood(f"{mood}.json", mood)
    Path("cut.json").write_text('{"format": 1, "problem"')
    files = ["cut.json", "absent.json", "many-rows", *(f"{mood}.json" for mood in moods)]
    result = invoke("batch", *files, "--algorithm", "moody.py:Moody", "--json", "--out", "o.jsonl")
    rows = rows_in("o.jsonl")
    assert [row["verdict"] for row in rows] == ["error"] * 6 + ["certified"] * 2
    causes = ["cut.json: line 1", "no such file", "is for", "moody.py:10", "status 1", "Killed"]
    assert all(cause in row["message"] for cause, row in zip(causes, rows, strict=False))
    assert result.exit_code == 2, "a crash is not a refutation"
    assert sorted(result.stdout.splitlines()) == sorted(map(json.dumps, rows))


@posix
@pytest.mark.slow
def test_a_slow_or_hanging_instance_is_undecided():
    for mood in ("slow", "deaf", "calm"):
        write_mood(f"{mood}.json", mood)
    options = ["--algorithm", "moody.py:Moody", "--time-limit", 2, "--jobs", 1, "--out", "o.jsonl"]
    assert invoke("batch", "slow.json", "deaf.json", "calm.json", *options).exit_code == 3
    slow, deaf, calm = rows_in("o.jsonl")
    assert [row["verdict"] for row in (slow, deaf, calm)] == ["undecided"] * 2 + ["certified"]
    assert "time limit was reached" in slow["message"] and "did not stop" in deaf["message"]


@pytest.mark.slow
def test_the_files_are_the_same_for_any_number_of_jobs():
    for jobs in (1, 3):
        certify.batch(list(instances.examples()), jobs=jobs, out=f"{jobs}.csv")
    assert Path("1.csv").read_bytes() == Path("3.csv").read_bytes()


@pytest.mark.slow
def test_a_local_class_and_a_python_cost_reach_the_workers():
    class Last(GreedyAlgorithm):
        duals = None

        def arrive(self, request):
            return {request.name: len(request.strategies.listing) - 1}

    costs = {"a": instances.Linear(), "b": lambda users: 3 * len(users)}
    instance = instances.Allocation(costs, [[{"a": 1}, {"b": 1}]])
    (row,) = certify.batch({"mine": instance}, Last, jobs=1).rows
    assert (row.name, row.online, row.ratio_certified) == ("mine", 3, 3)
