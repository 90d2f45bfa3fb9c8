"""Only a refutation exits 1, whatever is in the user's folder and whatever breaks."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.certify.studies.workers.support import invoke, posix

ROOT = Path(__file__).parents[3]
MODULE = ["-m", "certify"]
SCRIPT = ["-P", "-c", "from certify.__main__ import main; main()"]  # as the installed command does
FIRST = """
class A:
    def start(self, setup): pass
    def arrive(self, request): return {request.name: 0}
"""


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def python(*words, first=(), **streams):
    path = os.pathsep.join(map(str, [*first, ROOT]))
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    environment = os.environ | {"PYTHONPATH": path}
    return subprocess.run([sys.executable, *words], env=environment, text=True, **streams)


@pytest.mark.slow
@pytest.mark.parametrize("start", [MODULE, SCRIPT], ids=["module", "script"])
def test_the_users_own_files_hide_nothing(start):
    Path("lp_models").mkdir()
    theirs = ["lp_models/__init__.py", "random.py", "typer.py", "lazy_loader.py"]
    for name in theirs + ["certify.py"] * (start is SCRIPT):
        Path(name).write_text("raise SystemExit(1)")
    Path("instances.py").write_text(FIRST)
    done = python(*start, "batch", "two-machines", "--algorithm", "instances.py:A", "--jobs", "1")
    assert done.returncode == 0 and "1 certified" in done.stdout, done.stderr


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ["instances.py", "lp_models/__init__.py"])
def test_a_clash_that_the_user_forces_is_named(name, tmp_path):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).touch()
    done = python(*SCRIPT, "run", "two-machines", first=[tmp_path])
    assert done.returncode == 2 and name in done.stderr and done.stderr.count("\n") == 1


def test_a_plug_in_that_means_its_own_instances_is_told():
    Path("instances.py").write_text("MINE = 1")
    Path("a.py").write_text("from instances import MINE")
    result = invoke("run", "two-machines", "--algorithm", "a.py:A")
    assert result.exit_code == 2 and "rename" in result.stderr and "instances.py" in result.stderr


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("library", "text", "status"),
    [
        ("typer", "raise ImportError", 70),
        ("typer", "raise SystemExit(1)", 70),
        ("typer", "raise KeyboardInterrupt", 130),
        ("lazy_loader", "raise ImportError", 70),
        ("pydantic", "raise SystemExit('no')", 70),
    ],
)
def test_a_library_that_breaks_on_import(library, text, status, tmp_path):
    Path(f"{library}.py").write_text(text)
    assert python(*MODULE, "run", "two-machines", first=[tmp_path]).returncode == status


@pytest.mark.slow
@pytest.mark.parametrize(
    ("error", "status"),
    [("TypeError", 70), ("EOFError", 70), ("SystemExit(1)", 70), ("KeyboardInterrupt", 130)],
)
def test_a_crash_while_the_arguments_are_parsed(error, status):
    code = f"import certify.cli\ndef crash(*_): raise {error}\ncertify.cli.with_groups = crash\n"
    assert python("-c", code + SCRIPT[-1], "run", "two-machines").returncode == status


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("def start(self, setup): raise GeneratorExit", 2),
        ("def start(self, setup): raise SystemExit(1)", 2),
        ("def start(self, setup): raise KeyboardInterrupt", 130),
        ("stepwise = integral = property(lambda self: __import__('sys').exit(1))", 70),
    ],
)
def test_a_plug_in_that_leaves(line, status):
    Path("a.py").write_text(f"{FIRST}    {line}\n")
    assert invoke("run", "two-machines", "--algorithm", "a.py:A").exit_code == status


@posix
@pytest.mark.slow
@pytest.mark.parametrize(
    ("stream", "words"), [("stdout", "--help"), ("stdout", "--version"), ("stderr", "nonsense")]
)
def test_a_closed_pipe(stream, words):
    reading, writing = os.pipe()
    os.close(reading)
    try:
        assert python(*MODULE, words, **{stream: writing}).returncode == 141
    finally:
        os.close(writing)
