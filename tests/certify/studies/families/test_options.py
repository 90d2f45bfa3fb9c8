"""``--size`` and the reading options mean the same to every command that takes a family."""

import json
from fractions import Fraction

import pytest

import certify
import instances
from certify.studies.families import read_family
from certify.studies.families.online_lps import season
from tests.certify.studies.workers.support import invoke

COMMANDS = {"exhaust --jobs 1": "instances", "hardness": "instances", "search --jobs 1": "trials"}
MINE = """
from certify.studies.families.online_lps import season
def some(size): return [season(2, days) for days in range(1, size + 1)]
"""
COVER = "Minimize\n obj: a + b\nSubject To\n r1: a + b >= 1\n r2: {} >= 1\nBinary\n a b\nEnd\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(MINE)
    (tmp_path / "models").mkdir()
    for last in "ab":
        (tmp_path / "models" / f"{last}.lp").write_text(COVER.format(last))
    return tmp_path


def answer(words):
    return json.loads(invoke(*words.split(), "--json").stdout)


def seasons(count):
    return [season(2, days) for days in range(1, count + 1)]


class Algorithm:
    def family(self, size):
        return seasons(size)


@pytest.mark.parametrize(("command", "key"), COMMANDS.items())
def test_a_size_reaches_the_function(command, key):
    assert answer(f"{command} --family mine.py:some")[key] == 3
    assert answer(f"{command} --family mine.py:some --size 5")[key] == 5


@pytest.mark.parametrize(
    ("family", "size", "count"),
    [
        (lambda n=4: seasons(n), None, 4),
        (lambda n=4: seasons(n), 2, 2),
        (lambda price=9, *, size: seasons(size), 2, 2),
        (lambda n, /: seasons(n), None, 3),
        (Algorithm, 2, 2),
        ("nested-matching", 4, 24),
    ],
)
def test_which_parameter_is_the_size(family, size, count):
    assert len(list(read_family(family, size))) == count


@pytest.mark.parametrize("family", ["models", seasons(1), lambda: seasons(1), "matching"])
def test_a_size_is_never_ignored(family):
    with pytest.raises(instances.InputError, match="size"):
        read_family(family, 2)


def test_each_command_reads_models_as_it_is_told():
    reading = "--family models --arrivals rows --relax"
    # Half of each set, and then the rest of one; or else the wrong set, and then the other.
    assert answer(f"hardness {reading}")["ratio"]["exact"] == "3/2"
    for command in ("exhaust --jobs 1", "search --worst --jobs 1"):
        found = answer(f"{command} {reading}")
        assert found["ratio"] in (2, answer(f"exhaust {reading} --jobs 1")["ratio"])
        assert not any(own.integer for own in instances.from_json(found["instance"]).variables)


def test_a_member_may_be_a_file_and_any_member_may_be_rearranged(folder):
    files = sorted(folder.glob("models/*"))
    for family in (files, map(instances.load, files)):
        assert certify.hardness(family, arrivals="none").ratio.exact == 1
        assert certify.hardness(files).ratio.exact == Fraction(3, 2)
    result = certify.exhaust("covering resources=2 rows=1", arrivals="rows", jobs=1)
    assert (result.algorithm, result.instances) == ("myopic", 12)


@pytest.mark.parametrize("command", COMMANDS)
def test_an_option_for_files_needs_files(command):
    refused = invoke(*command.split(), "--family", "matching", "--cost", "power:2")
    assert refused.exit_code == 2 and "--cost: applies only to a family of files" in refused.stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_a_member_is_not_overwritten(command, folder):
    assert invoke(*command.split(), "--family", "models", "--out", "models/a.lp").exit_code == 2
    assert (folder / "models" / "a.lp").read_text() == COVER.format("a")
