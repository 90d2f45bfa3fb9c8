"""An interrupted batch keeps its rows, leaves nothing running, and never reuses a stale row."""

import signal
import sys
from pathlib import Path

import pytest

import certify
from tests.certify.studies.workers.support import (
    finish,
    gone,
    posix,
    rows_in,
    start,
    until,
    waiting_pids,
    write_mood,
)

FILES = ["a.json", "b.json"]
OPTIONS = {"algorithm": "mine.py:Mine", "jobs": 1, "out": "rows.jsonl", "lp": "off"}
MINE = """
from certify.algorithms.greedy import GreedyAlgorithm

class Mine(GreedyAlgorithm):
    def claimed_ratio(self, lam, mu):
        import promise
        return promise.RATIO
"""


@pytest.fixture
def interrupted():
    """A batch that was stopped after its first row."""

    def stop(row):
        raise KeyboardInterrupt

    Path("mine.py").write_text(MINE)
    Path("promise.py").write_text("RATIO = 6")
    for file in FILES:
        write_mood(file)
    with pytest.raises(KeyboardInterrupt):
        certify.batch(FILES, **OPTIONS, on_row=stop)
    assert [row["name"] for row in rows_in("rows.jsonl")] == ["a.json"]


@pytest.mark.slow
def test_finished_rows_are_kept_even_if_the_journal_is_torn(interrupted):
    (journal,) = Path().glob(".certify-*")
    journal.write_bytes(journal.read_bytes() + b'7\n[1, 2, 3]\n["torn\xff')
    result = certify.batch(FILES, **OPTIONS)
    assert result.resumed == 1 and not journal.exists()
    assert [(row["name"], row["online"]) for row in rows_in("rows.jsonl")] == [
        (file, 4) for file in FILES
    ]


@pytest.mark.parametrize(
    ("change", "options", "column", "value"),
    [
        (lambda: write_mood("a.json", load=3), {}, "online", 9),
        (lambda: Path("promise.py").write_text("RATIO = 77"), {}, "ratio_claimed", 77),
        (lambda: Path("mine.py").write_text(MINE[:-1] + " * 2"), {}, "ratio_claimed", 12),
        (str, {"cost": "power:3"}, "online", 8),
        (str, {"lam": 1, "mu": 0}, "dual", 4),
        (str, {"lp": "auto"}, "lp", 4),
        (str, {"fresh": True}, "online", 4),
    ],
)
@pytest.mark.slow
def test_a_changed_row_is_run_again(interrupted, change, options, column, value):
    change()
    result = certify.batch(FILES, **OPTIONS | options)
    assert (result.resumed, getattr(result.rows[0], column)) == (0, value)


@pytest.mark.slow
def test_a_module_that_is_not_beside_the_plugin_is_watched_too(here, monkeypatch):
    from certify.studies.workers.shipping import players, ship

    Path("elsewhere").mkdir()
    monkeypatch.syspath_prepend(here / "elsewhere")
    Path("elsewhere/far_away.py").write_text("RATIO = 6")
    Path("mine.py").write_text("import far_away" + MINE)
    players("mine.py:Mine")
    before = ship("mine.py:Mine").fingerprint
    Path("elsewhere/far_away.py").write_text("RATIO = 7")
    assert ship("mine.py:Mine").fingerprint != before
    del sys.modules["far_away"]


@posix
@pytest.mark.slow
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGTERM", -15), ("SIGKILL", -9)])
def test_a_signal_leaves_no_orphan_and_no_half_written_file(here, name, status):
    write_mood("a.json")
    write_mood("b.json", f"wait {here}")
    Path("junit.xml").write_text("earlier")
    command = ["batch", *FILES, "--algorithm", "moody.py:Moody", "--jobs", 1]
    command += ["--out", "rows.jsonl", "--junit", "junit.xml"]
    with start(*command) as process:
        _, *pids = waiting_pids(here)
        until(lambda: rows_in("rows.jsonl"))
        process.send_signal(getattr(signal, name))
        assert "Traceback" not in process.communicate(timeout=30)[1]
    assert process.returncode == status
    until(lambda: all(map(gone, pids)))
    assert [row["name"] for row in rows_in("rows.jsonl")] == ["a.json"]
    assert Path("junit.xml").read_text() == "earlier" and not list(here.glob(".*.part"))
    Path("go").touch()
    assert "Kept from an interrupted batch: 1." in finish(*command)
    assert Path("junit.xml").read_text().count("<testcase") == 2
