"""Twenty-one runs whose reports come from an independent brute-force computation."""

import json
from pathlib import Path

import pytest

import certify
import instances

RUNS = [
    json.loads(line) for line in (Path(__file__).parent / "expected.jsonl").read_text().splitlines()
]


def look_up(value, path):
    for key in path.split("."):
        value = value[int(key)] if isinstance(value, list) else value[key]
    return value


@pytest.mark.quick_cases(10)
@pytest.mark.parametrize("mode", ["explicit", "generate"])
@pytest.mark.parametrize(
    "run", RUNS, ids=lambda r: f"{r['instance']}-{r['algorithm']}-{r['lambda']}"
)
def test_the_report_matches_brute_force(run, mode):
    instance = instances.load(run["instance"])
    report = certify.run(instance, run["algorithm"], lam=run["lambda"], mu=run["mu"], lp=mode)
    found = json.loads(report.to_json())
    for path, expected in run["report"].items():
        if isinstance(expected, float | dict):
            assert look_up(found, path) == pytest.approx(expected, rel=1e-6, abs=0), path
        else:
            assert look_up(found, path) == expected, path
    assert report.lp.exact is not None
    assert report.lp.dual_value == report.lp.value
    assert mode == "generate" or report.lp.explicit.agree
    assert str(report).startswith(report.verdict.upper())
