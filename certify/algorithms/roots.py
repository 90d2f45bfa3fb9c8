"""Where a rising function crosses zero.

This is the method of R. P. Brent, Algorithms for Minimization without Derivatives (1973), chapter
4. SciPy's ``brentq`` takes the same steps, but importing it takes longer than a whole small run.
"""

import math
from collections.abc import Callable


def root(function: Callable[[float], float], limit: float) -> float:
    """The zero of ``function`` in [0, limit], to the last bits; an end, if it has none inside."""
    if (f := function(limit)) <= 0:
        return limit
    if (f_last := function(0.0)) >= 0:
        return 0.0
    # Points are shares of the limit. The zero lies between x, the best so far, and ``far``.
    x, last, far, f_far, step, earlier_step = 1.0, 0.0, 0.0, f_last, 1.0, 1.0
    while f:
        if math.isnan(f) or math.isnan(f_last):
            raise ArithmeticError("a function whose zero is wanted has no value")
        if (f < 0) != (f_last < 0):
            far, f_far = last, f_last
            step = earlier_step = x - last
        if abs(f_far) < abs(f):
            last, x, far, f_last, f, f_far = x, far, x, f, f_far, f
        least, half = (1e-300 + 1e-15 * abs(x)) / 2, (far - x) / 2
        if abs(half) < least:
            break
        guess = math.inf
        if abs(earlier_step) > least and abs(f) < abs(f_last):
            guess = _interpolated_step((x, f), (last, f_last), (far, f_far))
        if 2 * abs(guess) < min(abs(earlier_step), 3 * abs(half) - least):
            step, earlier_step = guess, step
        else:
            step = earlier_step = half
        last, f_last = x, f
        x += step if abs(step) > least else math.copysign(least, half)
        f = function(x * limit)
    return x * limit


def _interpolated_step(*points: tuple[float, float]) -> float:
    """From the first point to the zero of the line, or inverse parabola, through all of them."""
    (x, f), (last, f_last), (far, f_far) = points
    if last == far:
        return -f * (x - last) / (f - f_last)
    slope, far_slope = (f_last - f) / (last - x), (f_far - f) / (far - x)
    divisor = far_slope * slope * (f_far - f_last)
    return -f * (f_far * far_slope - f_last * slope) / divisor if divisor else math.inf
