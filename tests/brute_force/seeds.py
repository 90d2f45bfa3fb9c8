"""Which seeds a property is tried on."""

import pytest


def seeds(count, quick=2):
    """The first ``count`` seeds, all but the first ``quick`` of them under the slow mark."""
    wider = range(quick, count)
    return [*range(quick), *(pytest.param(seed, marks=pytest.mark.slow) for seed in wider)]
