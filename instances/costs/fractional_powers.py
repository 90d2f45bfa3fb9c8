"""Powers whose exponent is not whole, each within a stated error."""

from fractions import Fraction

import numpy as np

from instances.basics.numbers import show
from instances.basics.vectors import Floats

_BITS = 128
ERROR = Fraction(1, 2 ** (_BITS - 4))
"""The true power lies within this relative distance of ``nearest``."""


def nearest(base: Fraction, exponent: Fraction) -> Fraction:
    """The number of 128 bits nearest to base^exponent."""
    from flint import arb, ctx, fmpq

    with ctx.workprec(3 * _BITS):
        ball = arb(fmpq(*base.as_integer_ratio())) ** arb(fmpq(*exponent.as_integer_ratio()))
        if ball.rel_accuracy_bits() < 2 * _BITS:
            raise ArithmeticError(f"cannot enclose {show(base)}^{show(exponent)}")
        mantissa, shift = map(int, ball.mid().man_exp())
    extra = max(0, mantissa.bit_length() - _BITS)
    top, rest = divmod(mantissa, 1 << extra)
    top += 2 * rest + (top & 1) > 1 << extra  # a tie goes to the even number
    shift += extra
    return Fraction(top << shift) if shift >= 0 else Fraction(top, 1 << -shift)


def times_roots(result: Floats, share: Floats, part: Fraction) -> Floats:
    """result·share^part for a part in (0, 1), by at most 64 square roots and products."""
    for _ in range(64):
        if not part:
            break
        share = np.sqrt(share)
        bit, part = divmod(2 * part, 1)
        if bit:
            result = result * share
    return result
