"""What the slider moves: a gauge for each level or dual variable that is drawn, and its frames."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.views.page.charts import Objectives
from certify.views.problems.interface import ProblemView
from certify.views.symbols import number
from certify.views.walkthrough.trace import Step, Trace
from instances.basics.numbers import ONE, ZERO
from lp_models.solving.linear_program import Label

_MOST_BARS = 12


@dataclass(frozen=True)
class Gauge:
    """A variable as it is drawn after the last step."""

    index: int
    label: Label
    share: float
    text: str


@dataclass(frozen=True)
class Panel:
    title: str
    dual: bool
    gauges: list[Gauge]
    total: int
    """How many variables of this kind were ever other than 0."""


class Dashboard:
    def __init__(self, view: ProblemView[Any], trace: Trace) -> None:
        self._trace, self._level = trace, view.level
        self._final: dict[Label, Fraction] = {}
        self._gauges: dict[Label, Gauge] = {}
        peaks: dict[str, dict[Label, Fraction]] = defaultdict(dict)
        if len(view.level_names) <= _MOST_BARS:
            peaks[self._level] = {Label(self._level, (e,)): ZERO for e in view.level_names}
        for step in trace.steps:
            for label, value in self._changes(step):
                own, size = peaks[label.symbol], abs(value)
                own[label] = max(own[label], size) if label in own else size
                self._final[label] = value
        self._scales = {s: max(own.values(), default=ONE) or ONE for s, own in peaks.items()}
        self.panels = [
            self._panel(s, title, peaks[s]) for s, title in view.panels.items() if peaks.get(s)
        ]

    def _changes(self, step: Step) -> Iterator[tuple[Label, Fraction]]:
        yield from ((Label(self._level, (name,)), value) for name, value in step.levels.items())
        yield from step.duals.items()

    def _panel(self, symbol: str, title: str, peaks: Mapping[Label, Fraction]) -> Panel:
        shown = list(peaks)
        if len(shown) > _MOST_BARS:
            shown = heapq.nlargest(_MOST_BARS, shown, key=peaks.__getitem__)
        gauges = list(map(self._gauge, shown))
        return Panel(title, symbol != self._level, gauges, len(peaks))

    def level(self, resource: str) -> Gauge:
        """The gauge of a resource's load, for a picture. Ask before the frames are made."""
        return self._gauge(Label(self._level, (resource,)))

    def _gauge(self, label: Label) -> Gauge:
        reading = self._reading(label, self._final.get(label, ZERO))
        return self._gauges.setdefault(label, Gauge(len(self._gauges), label, *reading))

    def _reading(self, label: Label, value: Fraction) -> tuple[float, str]:
        return round(float(abs(value) / self._scales.get(label.symbol, ONE)), 3), number(value, 4)

    def frames(self, objectives: Objectives) -> list[dict[str, Any]]:
        """For the start and each step: the gauges to set, those to point out, and the cursor."""
        frames = [{"arrival": 0, "set": [], "now": [], "cursor": objectives.cursor(0)}]
        for index, step in enumerate(self._trace.steps, 1):
            moved = {label: value for label, value in self._changes(step) if label in self._gauges}
            now = list(moved)
            if self._trace.loads:  # not the resources that only untold arrivals used
                used = self._trace.loads[step.number - 1]
                now = [own for own in now if own.symbol != self._level or own.names[0] in used]
            to_set = [[self._gauges[v].index, *self._reading(v, moved[v])] for v in moved]
            pointed, cursor = [self._gauges[label].index for label in now], objectives.cursor(index)
            frames.append({"arrival": step.number, "set": to_set, "now": pointed, "cursor": cursor})
        return frames
