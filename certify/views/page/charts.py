"""Where things go in the charts. Positions are percentages, so text keeps its size on a phone."""

import math
from collections.abc import Iterable
from fractions import Fraction

from certify.views.symbols import number
from certify.views.walkthrough.region import Region
from certify.views.walkthrough.trace import Trace
from instances.basics.numbers import ONE, ZERO
from lp_models.results import OptimumResult

Value = Fraction | float


class Axis:
    """A scale that holds 0 and all the ``values``. A vertical one runs from the bottom up."""

    def __init__(
        self, values: Iterable[Value], vertical: bool = False, whole: bool = False
    ) -> None:
        known = [ZERO, *(Fraction(value) for value in values)]
        self.low, self.high, self.vertical = min(known), max(known), vertical
        self.high = self.high if self.high > self.low else ONE
        rough = (self.high - self.low) / 6
        size = math.log10(rough.numerator) - math.log10(rough.denominator)
        unit = Fraction(10) ** math.floor(size)
        self.step = next(k * unit for k in (1, 2, 5, 10, 20) if k * unit >= rough)
        self.step = max(self.step, ONE) if whole else self.step

    def at(self, value: Value) -> float:
        share = (Fraction(value) - self.low) / (self.high - self.low)
        return round(100 * float(1 - share if self.vertical else share), 2)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        steps = range(math.ceil(self.low / self.step), math.floor(self.high / self.step) + 1)
        return [(self.at(k * self.step), _tick(k * self.step)) for k in steps]


def _tick(value: Fraction) -> str:
    for size, suffix in ((10**9, "G"), (10**6, "M"), (10**3, "k")):
        if 10**4 <= abs(value) < 1000 * size and abs(value) >= size:
            return number(value / size) + suffix
    return number(value)


class _Plane:
    x: Axis
    y: Axis

    def points(self, pairs: Iterable[tuple[Value, Value]]) -> str:
        return " ".join(f"{self.x.at(x):g},{self.y.at(y):g}" for x, y in pairs)


class Objectives(_Plane):
    """The online value and the dual objective after each arrival."""

    def __init__(self, trace: Trace, optimum: OptimumResult, expected: Fraction | None) -> None:
        self.expected = expected
        self.online, self.dual = trace.objectives()
        self.optimum = optimum.best.value if optimum.best and optimum.optimal else None
        values = [value for _, value in self.online + self.dual]
        self.x = Axis([trace.arrivals], whole=True)
        self.y = Axis([*values, self.optimum or ZERO, expected or ZERO], vertical=True)

    def cursor(self, index: int) -> list[float]:
        """The x of step ``index``, 0 being the start, and the y of each objective."""
        heights = (self.y.at(line[index][1]) for line in (self.online, self.dual) if line)
        return [self.x.at(self.online[index][0]), *heights]


class RegionChart(_Plane):
    def __init__(self, region: Region) -> None:
        self.region = region
        self.x, self.y = Axis([region.width]), Axis([region.floor, region.height], vertical=True)
