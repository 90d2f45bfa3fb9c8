import os
import signal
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


@pytest.fixture(scope="session")
def public_data():
    """The folder of public benchmark files, which are not part of the project."""
    folder = os.environ.get("LP_CERTIFY_DATA")
    if not folder:
        pytest.skip("set LP_CERTIFY_DATA to a folder of public benchmark files")
    return Path(folder).resolve()
