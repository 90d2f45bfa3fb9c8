"""The strategies of a job with a deadline: a machine and a speed in each slot, or refusal."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations_with_replacement, groupby
from operator import add

from instances.applications.implicit import MAX_LISTED, Implicit
from instances.basics import clock
from instances.problems.strategies import Choice, Formulation, Use

PENALTY = "penalty"
"""The linear resource that carries the penalties. Every other resource has an @ in its name."""


def slot_name(machine: str, slot: int) -> str:
    return f"{machine}@{slot}"


@dataclass(frozen=True)
class Profiles(Implicit):
    """Do ``volumes[machine]`` units of work, each of size ``unit``, in the slots of ``window``.

    With a ``penalty`` the job may be refused instead. Ties go to the first machine, then to the
    profile that does most work earliest, and to refusal last.
    """

    volumes: Mapping[str, int]
    window: range
    unit: Fraction
    penalty: Fraction | None

    @cached_property
    def _index(self) -> dict[tuple[str, int, int], int]:
        """The position of each use (machine, slot, units of work). Refusal comes after these."""
        cells = (
            (machine, slot, work)
            for machine, volume in self.volumes.items()
            for slot in self.window
            for work in range(1 if len(self.window) > 1 else volume, volume + 1)
        )
        return {cell: position for position, cell in enumerate(cells)}

    @cached_property
    def _cells(self) -> list[tuple[str, int, int]]:
        return list(self._index)

    @property
    def _refusals(self) -> list[Choice]:
        return [] if self.penalty is None else [(len(self._index),)]

    @cached_property
    def uses(self) -> Sequence[Use]:
        uses = [Use(slot_name(m, slot), work * self.unit) for m, slot, work in self._index]
        return tuple(uses) if self.penalty is None else (*uses, Use(PENALTY, self.penalty))

    @cached_property
    def listing(self) -> Sequence[Choice] | None:
        count = sum(math.comb(v + len(self.window) - 1, v) for v in self.volumes.values())
        if count > MAX_LISTED:
            return None
        return (*(c for machine in self.volumes for c in self._profiles(machine)), *self._refusals)

    def _profiles(self, machine: str) -> Iterator[Choice]:
        for slots in combinations_with_replacement(self.window, self.volumes[machine]):
            yield tuple(self._index[machine, t, len(list(units))] for t, units in groupby(slots))

    def search(self, prices: Sequence[int]) -> Choice:
        options = [self._cheapest_on(machine, prices) for machine in self.volumes] + self._refusals
        return min(options, key=lambda choice: sum(prices[use] for use in choice))

    def _cheapest_on(self, machine: str, prices: Sequence[int]) -> Choice:
        volume = self.volumes[machine]
        if len(self.window) == 1:
            return (self._index[machine, self.window[0], volume],)
        starts = [self._index[machine, slot, 1] for slot in self.window]
        price = [[0, *prices[start : start + volume]] for start in starts]  # [slot][work]
        # least[slot][left] is the least price of doing `left` units from that slot on.
        least = list(price)
        for slot in reversed(range(len(starts) - 1)):
            clock.tick()
            here, later = price[slot], least[slot + 1]
            least[slot] = [min(map(add, here, later[left::-1])) for left in range(volume + 1)]
        choice, left = [], volume
        for slot, start in enumerate(starts):
            work = left
            if slot + 1 < len(starts):
                while price[slot][work] + least[slot + 1][left - work] != least[slot][left]:
                    work -= 1
            if work:
                choice.append(start + work - 1)
                left -= work
        return tuple(choice)

    def allows(self, choice: Choice) -> bool:
        if not choice or not self._well_formed(choice):
            return False
        if choice[-1] == len(self._index):
            return len(choice) == 1
        machines, slots, works = zip(*(self._cells[use] for use in choice), strict=True)
        once = len(set(machines)) == 1 and len(set(slots)) == len(slots)
        return once and sum(works) == self.volumes[machines[0]]

    def unlisted_formulation(self) -> Formulation:
        """A variable for each use, and one for each machine that says whether it has the job."""
        variables: list[Choice] = [(use,) for use in range(len(self.uses))]
        one_way = {use: 1 for (use,) in self._refusals}
        rows: list[tuple[int, Mapping[int, int], int]] = []
        for machine, cells in groupby(self._index, key=lambda cell: cell[0]):
            runs = len(variables)
            variables.append(())
            one_way[runs] = 1
            done = {runs: -self.volumes[machine]}
            for _, speeds in groupby(cells, key=lambda cell: cell[1]):
                works = {self._index[cell]: cell[2] for cell in speeds}
                rows.append((-1, dict.fromkeys(works, 1) | {runs: -1}, 0))
                done |= works
            rows.append((0, done, 0))
        return Formulation(variables, [*rows, (1, one_way, 1)])
