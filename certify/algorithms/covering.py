"""Algorithm 1 of section 3.

The primal never depends on λ, so the run keeps ``peak`` = λβ and ``time`` = λL·α.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from certify.algorithms.flow import ROUNDING, Flow
from certify.algorithms.protocol import CoveringSetup
from instances.basics.numbers import ONE, rational
from instances.problems.row_duals import CoveringDuals, CoverKey
from instances.problems.row_problems import Row


class CoveringAlgorithm:
    """Raise each x of an uncovered row at the rate (b·x + 1/d)/(λβ)."""

    name = "covering"
    problem = "covering"

    def start(self, setup: CoveringSetup) -> None:
        self.setup = setup
        self.order = {name: index for index, name in enumerate(setup.resources)}
        self.x: dict[str, float] = {}
        self.peak: dict[str, float] = {}
        self.time: dict[CoverKey, float] = defaultdict(float)
        self.load: dict[str, float] = defaultdict(float)

    def arrive(self, row: Row) -> Mapping[str, float]:
        raised: dict[str, float] = {}
        while True:
            full = frozenset(e for e in row.normalised if self.x.get(e) == 1)  # A*
            cover = row.cover(full)
            active = sorted(cover, key=self.order.__getitem__)
            b = np.array([1.0 if cover[e] is ONE else float(cover[e]) for e in active])
            x = np.array([self.x.get(e, 0.0) for e in active])
            if not active or math.fsum(b * x) >= 1 - ROUNDING:
                return raised
            peak = np.array([self.peak.get(e, 0.0) for e in active])
            flow = Flow(self.setup.objective, self.x, active, b, self.setup.d)
            x, peak, elapsed = flow.follow(x, peak)
            raised.update(zip(active, x.tolist(), strict=True))
            self.x.update(raised)
            self.peak.update(zip(active, peak.tolist(), strict=True))
            if elapsed:
                self.time[row.name, full] += elapsed
            for e, entry in zip(active, b.tolist(), strict=True):
                self.load[e] += entry * elapsed
                self._require_room(e)

    def _require_room(self, e: str) -> None:
        """Steps 13–17, which lower α, can never run: b ≤ 1 and x ≤ 1 keep each load below β."""
        if self.load[e] > self.peak[e] * math.log1p(self.setup.d) * (1 + 1e-6):
            raise ArithmeticError(f"the load of {e!r} passed β·ln(1 + d)/L")

    def duals(self, lam: Fraction, mu: Fraction) -> CoveringDuals:
        per_time = 1 / (lam * rational(self.setup.log_factor))
        return CoveringDuals(
            alpha={key: rational(time) * per_time for key, time in self.time.items()},
            beta={e: rational(peak) / lam for e, peak in self.peak.items()},
            gamma=-mu / lam * rational(self.setup.objective.expectation(self.x)),
        )
