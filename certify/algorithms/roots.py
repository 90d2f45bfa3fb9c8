"""Where a rising function crosses zero."""

from collections.abc import Callable


def root(function: Callable[[float], float], limit: float) -> float:
    """The zero of ``function`` in [0, limit], to the last bits; an end, if it has none inside."""
    from scipy.optimize import brentq

    if function(limit) <= 0:
        return limit
    if function(0.0) >= 0:
        return 0.0
    share = brentq(lambda t: function(t * limit), 0.0, 1.0, xtol=1e-300, rtol=1e-15, maxiter=2000)
    return float(share) * limit
