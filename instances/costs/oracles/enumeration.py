"""Visit every configuration, at the speed of floats and with the certainty of integers.

Floats only filter. A float slack is within ``error`` of the true one, so a configuration further
than that from the value in question is settled; every other one is recomputed in integers.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from instances.basics import clock
from instances.basics.vectors import MACHINE_LIMIT, Floats, Integers, RationalVector
from instances.costs.layout import Layout, Tabulation

Mask: TypeAlias = NDArray[np.bool_]
Found: TypeAlias = tuple[Fraction, int]
"""A slack, and the number of the configuration that has it."""
_Settled: TypeAlias = tuple[Integers, int, int]
"""(offsets, base, denominator), for the exact slacks (base + offsets[k]) / denominator."""

_WORD = 2**64


class Enumeration:
    """The slacks sign·(f(S) − price(S)) of all configurations S of a layout."""

    def __init__(
        self, layout: Layout, table: Tabulation, prices: RationalVector, sign: int
    ) -> None:
        self._layout, self._table, self._prices, self._sign = layout, table, prices, sign
        spent = Fraction(sum(map(abs, prices.numerators.tolist())), prices.denominator)
        # Floats are in units of the ceiling, which spares a pass, unless prices would overflow.
        self._unit = table.ceiling if spent < table.ceiling * _WORD else spent
        self._share = float(table.ceiling / self._unit)
        self._size = 1 + float(spent / self._unit)
        # A sum of n rounded prices errs by at most (n + 3)·2^−53 of their total size. The last
        # 16 cover the product with the share, the subtractions and the rounding of thresholds.
        self._error = (table.roundings + len(layout.groups) + 16) * self._size * 2.0**-52
        self._inner, self._outer = layout.sums(prices.floats(self._unit))
        self._buffer = np.empty(layout.block_size)

    def least(self, allowed: Callable[[int], Mask] | None = None) -> Found | None:
        """The least slack, and the first configuration with it, among those ``allowed``."""
        found: list[Found] = []
        bar = math.inf
        for block in range(self._layout.blocks):
            slacks, shift = self._floats(block)
            if allowed is not None and slacks.min() + shift <= bar:
                slacks[~allowed(block)] = math.inf
            lowest = float(slacks.min())
            if lowest < math.inf and lowest + shift <= bar:
                found = sorted(found + self._lowest(block, slacks, shift, 1))[:1]
                bar = float(found[0][0] / self._unit) + self._error
        return found[0] if found else None

    def below(self, threshold: Fraction, keep: int) -> tuple[int, list[Found]]:
        """How many slacks are less than ``threshold``, and the ``keep`` least of those."""
        # Beyond twice the size of any slack, only the threshold's side matters.
        reach = Fraction(2 * self._size)
        level = float(max(-reach, min(reach, threshold / self._unit)))
        count, found, bar = 0, list[Found](), math.inf
        for block in range(self._layout.blocks):
            slacks, shift = self._floats(block)
            lowest = float(slacks.min()) + shift
            if lowest > level + self._error:
                continue
            surely = slacks < level - shift - self._error
            here = int(np.count_nonzero(surely))
            close = slacks <= level - shift + self._error
            if (close := close ^ surely if here else close).any():
                positions = slice(None) if close.all() else np.flatnonzero(close)
                offsets, base, common = self._settle(block, positions, level, 3 * self._error)
                here += int(np.count_nonzero(offsets < math.ceil(threshold * common) - base))
            count += here
            if here and lowest <= bar:
                found = sorted(found + self._lowest(block, slacks, shift, min(keep, here)))[:keep]
                if len(found) == keep:
                    bar = float(found[-1][0] / self._unit) + self._error
        return count, found

    def _floats(self, block: int) -> tuple[Floats, float]:
        """The block's approximate slacks, as an array and a number to add to it."""
        clock.tick()
        values = self._table.approximate(block)
        if self._share != 1:
            values = values * self._share
        first, second = (values, self._inner) if self._sign > 0 else (self._inner, values)
        return np.subtract(first, second, out=self._buffer), -self._sign * float(self._outer[block])

    def _lowest(self, block: int, slacks: Floats, shift: float, keep: int) -> list[Found]:
        """Exactly the ``keep`` least slacks of a block."""
        lowest = float(slacks.min())
        last = float(np.partition(slacks, keep - 1)[keep - 1]) if keep > 1 else lowest
        positions = np.flatnonzero(slacks <= last + 2 * self._error)
        radius = last - lowest + 4 * self._error
        offsets, base, common = self._settle(block, positions, lowest + shift, radius)
        order = np.argsort(offsets, kind="stable")[:keep] if keep > 1 else [offsets.argmin()]
        numbers = block * self._layout.block_size + positions
        return [(Fraction(base + int(offsets[k]), common), int(numbers[k])) for k in order]

    def _settle(self, block: int, positions: Any, centre: float, radius: float) -> _Settled:
        """The exact slacks at ``positions``, all known to be within ``radius`` of ``centre``."""
        values = self._table.exact(block, positions)
        common = math.lcm(values.denominator, self._prices.denominator)
        per_value = self._sign * (common // values.denominator)
        per_price = self._sign * (common // self._prices.denominator)
        scale = self._unit * common
        if values.numerators.dtype == object or Fraction(radius) * scale >= MACHINE_LIMIT:
            inner, outer = self._exact_prices
            slacks = values.numerators.astype(object) * per_value - inner[positions] * per_price
            return slacks, -outer[block] * per_price, common
        # Each slack is within 2^62 + 1 of `base`, so its value modulo 2^64 determines it, however
        # large its terms are. This keeps a block of ties in machine words.
        base = math.floor(Fraction(centre) * scale)
        inner, outer = self._wrapped_prices
        words = values.numerators.view(np.uint64) * np.uint64(per_value % _WORD)
        words -= inner[positions] * np.uint64(per_price % _WORD)
        words -= np.uint64((int(outer[block]) * per_price + base) % _WORD)
        return words.view(np.int64), base, common

    @cached_property
    def _exact_prices(self) -> tuple[Integers, Integers]:
        return self._layout.sums(self._prices.numerators.astype(object))

    @cached_property
    def _wrapped_prices(self) -> tuple[Integers, Integers]:
        words = [top % _WORD for top in self._prices.numerators.tolist()]
        return self._layout.sums(np.array(words, dtype=np.uint64))
