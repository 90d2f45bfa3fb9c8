"""Installed outside the checkout, the main job runs."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.slow


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", "-q", *map(str, arguments)], check=True)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_package_runs_a_bundled_example(source, tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        pip("wheel", "--no-deps", "--wheel-dir", tmp_path, requirement)
        (requirement,) = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    pip("install", "--no-deps", "--target", site, requirement)
    where = subprocess.check_output(
        [sys.executable, "-c", "import certify; print(certify.__file__)"], cwd=site, text=True
    )
    assert Path(where.strip()).is_relative_to(site.resolve())
    command = [
        sys.executable,
        "-m",
        "certify",
        "run",
        "two-machines",
        "--json",
        "--html",
        "run.html",
    ]
    report = json.loads(subprocess.check_output(command, cwd=site))
    assert (report["verdict"], report["optimum"]["value"]) == ("certified", 8)
    assert "<svg" in (site / "run.html").read_text(encoding="utf-8")
