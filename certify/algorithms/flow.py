"""The continuous part of Algorithm 1: dx/dτ = (b·x + 1/d)/peak, until something happens.

``peak`` is the running maximum of ∇F. A stretch ends when Σ b·x reaches 1 or an x reaches 1.
"""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from certify.algorithms.roots import root
from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.vectors import Floats
from instances.costs.function import SetFunction

ROUNDING = 1e-13
"""A float this close to 1 stands for 1."""

_ACCURACY = 1e-11
_SAMPLES = np.array([0, 0.001, 0.25, 0.5, 0.75, 0.999, 1])

Stretch = tuple[Floats, Floats, float]
"""x and peak at the end, and the time that it took."""


class Flow:
    """The resources ``active`` of one knapsack-cover row, whose coefficients are ``b``."""

    def __init__(
        self,
        objective: SetFunction,
        x: Mapping[str, float],
        active: Sequence[str],
        b: Floats,
        d: int,
    ) -> None:
        self.objective, self.b, self.d = objective, b, d
        self.gradient = objective.gradient(x, active)

    def follow(self, x: Floats, peak: Floats) -> Stretch:
        clock.tick()
        peak = np.maximum(peak, self.gradient(x))
        missing = 1 - math.fsum(self.b * x)
        if not peak.all():
            # A free resource has an infinite rate: the first one rises at once.
            free = int(np.flatnonzero(peak == 0)[0])
            x, elapsed = x.copy(), 0.0
            x[free] += missing / self.b[free]
        elif self.objective.submodular or len(x) == 1:
            x, elapsed = self._exponential(x, peak, missing)
        else:
            x, peak, elapsed = self._integrate(x, peak, missing)
        x = np.where(x > 1 - ROUNDING, 1.0, x)
        if not self.objective.submodular:
            peak = np.maximum(peak, self.gradient(x))
        return x, peak, elapsed

    def _exponential(self, x: Floats, peak: Floats, missing: float) -> tuple[Floats, float]:
        """The closed form, for a gradient that cannot rise."""
        size, rate = x + 1 / (self.b * self.d), self.b / peak
        full = float((np.log1p((1 - x) / size) / rate).min())

        def rise(time: float) -> Floats:
            return np.asarray(size * np.expm1(rate * time))

        elapsed = root(lambda time: float((self.b * rise(time)).sum()) - missing, full)
        return x + rise(elapsed), elapsed

    def _integrate(self, x: Floats, peak: Floats, missing: float) -> Stretch:
        """Integrate in the progress s = Σ b·x, in which every speed is bounded."""
        from scipy.integrate import DOP853

        unit, held = float(peak.min()), peak.copy()

        def velocity(_: float, state: Floats) -> Floats:
            at, speeds = state[:-1], np.empty(len(state))
            speeds[:-1] = (self.b * abs(at) + 1 / self.d) / np.maximum(held, self.gradient(at))
            speeds[-1] = 1 / unit
            speeds /= np.add.reduce(self.b * speeds[:-1])
            return speeds

        done, state = 0.0, np.append(x, 0.0)
        while missing - done > 0:
            solver = DOP853(
                velocity,
                done,
                state,
                missing,
                rtol=_ACCURACY,
                atol=1e-40,
                first_step=missing - done,
            )
            while solver.status == "running":
                clock.tick()
                if failure := solver.step():
                    raise UnfinishedError(f"Algorithm 1 could not be integrated: {failure}")
                start, done, state = done, solver.t, solver.y
                full = state[:-1].max() >= 1
                if not full and self.objective.supermodular:
                    continue
                path = solver.dense_output()
                if full:
                    done = _first_full(path, start, done)
                summit = (
                    None if self.objective.supermodular else self._summit(path, start, done, held)
                )
                if full or summit is not None:
                    done = done if summit is None else summit
                    state = path(done)
                np.maximum(held, self.gradient(state[:-1]), out=held)
                if summit is not None:
                    break  # the rest of this step let a peak fall, so start again from here
                if full:
                    return state[:-1], held, float(state[-1]) * unit
        return state[:-1], held, float(state[-1]) * unit

    def _summit(
        self, path: Callable[[float], Floats], start: float, end: float, held: Floats
    ) -> float | None:
        """The first point inside a step where a gradient turns down from above its held peak."""
        from scipy.optimize import minimize_scalar

        points = start + (end - start) * _SAMPLES
        heights = np.array([self.gradient(path(point)[:-1]) for point in points])
        later = np.minimum.accumulate(heights[::-1])[::-1]
        inner = heights[1:-1]
        turning = (
            (inner >= heights[:-2]) & (inner >= heights[2:]) & (inner > later[2:] * (1 + 1e-12))
        )
        summits = []
        for sample, e in np.argwhere(turning).tolist():
            found = minimize_scalar(
                lambda s, e: -float(self.gradient(path(s)[:-1])[e]),
                bounds=(float(points[sample]), float(points[sample + 2])),
                args=(e,),
                method="bounded",
                options={"xatol": (end - start) * 1e-8},
            )
            if -found.fun > held[e] * (1 + 1e-12):
                summits.append(float(found.x))
        return min(summits, default=None)


def _first_full(path: Callable[[float], Floats], start: float, end: float) -> float:
    return start + root(lambda s: float(path(start + s)[:-1].max()) - 1, end - start)
