"""Which seeds a property is tried on."""

import pytest

_SWEEP = 7


def seeds(count):
    """``count`` seeds by default, and several times as many under the slow mark."""
    wider = range(count, _SWEEP * count)
    return [*range(count), *(pytest.param(seed, marks=pytest.mark.slow) for seed in wider)]
