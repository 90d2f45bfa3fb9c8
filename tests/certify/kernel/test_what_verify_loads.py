"""A sceptic can read all that checking a small certificate runs."""

import json
import subprocess
import sys
from pathlib import Path

import certify
import instances

SCRIPT = """
import certify, json, sys
assert certify.verify(sys.argv[1]).verdict == "certified"
ours = ("certify", "instances", "lp_models")
print(json.dumps({n: m.__file__ for n, m in sys.modules.items() if n.split(".")[0] in ours}))
"""
UNUSED = (
    "instances.applications",
    "instances.costs.extensions.",
    "instances.costs.linear",
    "instances.costs.piecewise",
    "instances.costs.sum",
    "instances.costs.table",
    "instances.formats.loading",
    "instances.formats.registry",
    "instances.generators",
    "lp_models",
)


def test_verifying_two_machines_loads_at_most_3500_lines_of_ours(tmp_path):
    path = tmp_path / "proof.json"
    path.write_text(json.dumps(certify.run(instances.load("two-machines")).certificate()))
    done = subprocess.run([sys.executable, "-c", SCRIPT, path], capture_output=True, check=True)
    files = json.loads(done.stdout)
    lines = {name: Path(file).read_bytes().count(b"\n") for name, file in files.items()}
    assert "instances.costs.powers" in lines
    assert [name for name in lines if name.startswith(UNUSED)] == []
    assert sum(lines.values()) <= 3500, lines
