import gc
import os
import signal
from collections import defaultdict
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# A suite started in the background inherits an ignored Ctrl-C, and so would its child processes.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_sessionstart():
    gc.disable()


def pytest_collection_finish():
    """The collected tests stay to the end, so the garbage collector need never look at them."""
    gc.freeze()
    gc.enable()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark as slow each case that its test's ``quick_cases`` leaves out."""
    tests = defaultdict(list)
    for item in items:
        mark = item.get_closest_marker("quick_cases")
        if mark and not item.get_closest_marker("slow"):
            tests[item.path, item.originalname, mark.args].append(item)
    for (_, _, wanted), cases in tests.items():
        if isinstance(count := wanted[0], int):  # the first, the last, and evenly between them
            places = (k * (len(cases) - 1) // max(1, count - 1) for k in range(count))
            wanted = [cases[place].callspec.id for place in places]
        for case in cases:
            if case.callspec.id not in wanted:
                case.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def public_data():
    """The folder of public benchmark files, which are not part of the project."""
    folder = os.environ.get("LP_CERTIFY_DATA")
    if not folder:
        pytest.skip("set LP_CERTIFY_DATA to a folder of public benchmark files")
    return Path(folder).resolve()
