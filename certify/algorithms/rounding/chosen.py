"""A growing set, and exactly what one more resource would add to its value."""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache

from instances.basics.numbers import ZERO
from instances.costs.function import SetFunction

_REMEMBERED = 2**16


class Chosen:
    """What it has worked out outlasts ``clear``, since each outcome asks much the same."""

    def __init__(self, objective: SetFunction) -> None:
        self._form = form = objective.structure
        self._value = lru_cache(_REMEMBERED)(objective.checked)
        self._rise = lru_cache(_REMEMBERED)(self._rise_of_curve)
        self._curves: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for index, curve in enumerate(form.curves if form else ()):
            for name, units in curve.units.items():
                self._curves[name].append((index, units))
        self.clear()

    def clear(self) -> None:
        self.names: set[str] = set()
        self._loads: dict[int, int] = defaultdict(int)
        self.work = 0
        """How many terms the questions so far have touched."""

    def add(self, name: str) -> None:
        self.names.add(name)
        for index, units in self._curves.get(name, ()):
            self._loads[index] += units

    def marginal(self, name: str, alone: bool = False) -> Fraction:
        """What ``name`` adds to this set; or, ``alone``, to the empty one."""
        if self._form is None:
            before = frozenset(() if alone else self.names)
            self.work += 1 + len(before)
            return self._value(before | {name}) - self._value(before)
        added = self._form.linear.get(name, ZERO)
        for index, units in self._curves.get(name, ()):
            self.work += 1
            added += self._rise(index, 0 if alone else self._loads[index], units)
        return added

    def _rise_of_curve(self, index: int, load: int, units: int) -> Fraction:
        assert self._form is not None
        curve = self._form.curves[index]
        return curve.at(load + units) - curve.at(load)
