"""Every command that reads a file takes the same options, and tells the readers' notes once."""

import inspect
import json
import logging
from dataclasses import fields

import pytest

import certify
import instances
from certify.cli import options
from tests.certify.studies.workers.support import invoke

# Either job alone on its faster machine costs 2² + 1², and every other schedule costs more.
JOBS = "job,left,right\na,2,3\nb,4,1\n"
KNAPSACK = "2 10\n6 5\n4 7\n"
COMMANDS = ["run", "explain", "lp", "convert", "smoothness", "audit --instance", "batch --jobs 1"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text(JOBS)
    return tmp_path


def test_the_groups_hold_the_keywords_of_load_and_run():
    def keywords(function):
        return set(list(inspect.signature(function).parameters)[1:])

    assert {own.name for own in fields(options.Reading)} == keywords(instances.load)
    running = set(vars(options.Running()))
    assert running | {"solution", "time_limit", "seed"} == keywords(certify.run)


@pytest.mark.parametrize("command", COMMANDS[:-1])
def test_each_command_reads_a_table(command):
    words = [*command.split(), "jobs.csv", "--format", "table", "--as", "load-balancing"]
    assert invoke(*words, "--cost", "power:2").exit_code == 0
    refused = invoke(*words, "--sheet", "first")
    assert refused.exit_code == 2 and "--sheet" in refused.stderr


def test_a_sheet_is_chosen_by_its_name():
    from openpyxl import Workbook

    book = Workbook()
    for name, load in (("May", 2), ("June", 3)):
        sheet = book.create_sheet(name)
        sheet.append(["job", "only"])
        sheet.append(["a", load])
    book.save("book.xlsx")
    words = ["book.xlsx", "--as", "load-balancing", "--sheet", "June", "--cost", "power:2"]
    assert json.loads(invoke("run", *words, "--json").stdout)["online"]["value"] == 9


@pytest.mark.slow
def test_a_batch_takes_the_tables_of_a_folder_only_when_told_what_they_hold():
    assert "holds no instance files" in invoke("batch", ".").stderr
    result = invoke("batch", ".", "--as", "load-balancing", "--cost", "power:2", "--json")
    assert json.loads(result.stdout)["optimum"] == 5


@pytest.mark.parametrize("name", ["index", "trips", "formt"])
def test_a_batch_refuses_an_option_that_it_does_not_have(name):
    with pytest.raises(TypeError, match=name):
        certify.batch("two-machines", **{name: 1})


@pytest.mark.parametrize("command", ["convert", COMMANDS[-1]])
@pytest.mark.slow
def test_a_note_is_one_plain_line_however_logging_is_set_up(command, folder, caplog):
    (folder / "items").write_text(KNAPSACK)
    with caplog.at_level(logging.DEBUG, "instances"):
        (line,) = invoke(*command.split(), "items").stderr.splitlines()
    assert line.startswith("note: items was read as knapsack, with 2 items")
    assert not caplog.records


@pytest.mark.slow
def test_a_batch_says_which_file_a_note_is_about(folder, caplog):
    (folder / "sets.csv").write_text("element,s,t\na,1,0\nb,1,1\n")
    certify.batch("sets.csv", as_="set-cover", jobs=1)
    assert caplog.messages == ['note: sets.csv: no line is named "cost", so every set costs 1']


def test_options_are_said_again_as_they_were_given():
    judging = options.Judging("mine.py:Mine", lam="3", every_step=True)
    assert judging.words() == ["--algorithm", "mine.py:Mine", "--lambda", "3", "--every-step"]
    assert options.Reading(as_="knapsack", seed=0).words() == ["--as", "knapsack", "--seed", "0"]
