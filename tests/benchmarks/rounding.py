"""A run with --round, against the same run without it."""

import json
import os
from functools import partial
from pathlib import Path

from tests.benchmarks.measures import output, seconds

FILES = {
    "scp41": ("setcover/scp41.txt",),
    "mknap2 problem 1": ("mknap/mknap2.txt", "--index", 1),
    "submodular-maximisation": ("submodular-maximisation",),
}


def with_and_without(file, *options):
    """Whole processes, which take turns."""
    if "/" in file:
        if not (folder := os.environ.get("LP_CERTIFY_DATA")):
            return None
        file = Path(folder, file)
    run = partial(output, "-m", "certify", "run", file, *options, "--json")
    rounds = [(seconds(run, 1), seconds(partial(run, "--round"), 1)) for _ in range(3)]
    assert json.loads(rounds[0][1][1])["rounded"]["ratio"] >= 1
    return tuple(min(spent for spent, _ in own) for own in zip(*rounds, strict=True))
