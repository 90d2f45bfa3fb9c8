"""Installed outside the checkout, the README and the guides work as written."""

import json
import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from tests.test_docs import ROOT, follow

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout"),
]
LAST_COMMIT = f"git+{ROOT.as_uri()}"


def run(*words, check=True):
    """As from a terminal that knows nothing of the checkout, and compiles each library once."""
    unset = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    result = subprocess.run(words, env=environment, capture_output=True, encoding="utf-8")
    assert not (check and result.returncode), result.stdout + result.stderr
    return result


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """The programs of a fresh venv, which holds a wheel and only what that asks for."""
    folder = tmp_path_factory.mktemp("installed")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, LAST_COMMIT)
    (wheel,) = folder.glob("*.whl")
    venv.create(folder / "venv", symlinks=os.name != "nt")
    programs = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    run(sys.executable, "-m", "pip", "--python", folder / "venv", "install", "--no-compile", wheel)
    return programs


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_main_job_runs_from_the_wheel(programs):
    where = run(programs / "python", "-c", "import certify; print(certify.__file__)").stdout
    assert Path(where.strip()).resolve().is_relative_to(programs.parent.resolve())
    words = ["-m", "certify", "run", "two-machines", "--json", "--html", "run.html"]
    report = json.loads(run(programs / "python", *words).stdout)
    assert (report["verdict"], report["optimum"]["value"]) == ("certified", 8)
    assert "<svg" in Path("run.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "page", ["README.md", "docs/guide-proof.md", "docs/ci.md", "docs/teaching.md"]
)
def test_a_page_works_from_the_wheel(page, programs):
    def command(arguments):
        result = run(programs / "certify", *arguments, check=False)
        return result.returncode, result.stdout, result.stderr, result.stdout + result.stderr

    follow(ROOT / page, lambda body: run(programs / "python", "-c", body), command)
