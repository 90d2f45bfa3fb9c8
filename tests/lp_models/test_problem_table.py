"""Each problem's programs are found in one table, and a run loads only what it needs."""

import subprocess
import sys

import pytest

_SMALL_RUN = """
import sys, instances
from lp_models.offline import solve_offline
assert solve_offline(instances.load("two-machines"), "auto")[1].optimal
print(*sys.modules)
"""


@pytest.mark.slow
def test_a_small_allocation_loads_no_scipy_no_search_and_no_other_problem():
    done = subprocess.run([sys.executable, "-c", _SMALL_RUN], capture_output=True, check=True)
    loaded = set(done.stdout.decode().split())
    assert {"lp_models.problems.allocation", "lp_models.optimum.enumeration"} <= loaded
    assert not loaded & {"scipy", "lp_models.optimum.branching", "lp_models.problems.row_problems"}
