"""An allocation as stacked blocks: on each resource, or in each time slot of each machine."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, NamedTuple, TypeAlias

from certify.views.symbols import number
from instances.applications.energy import EnergyScheduling
from instances.applications.profiles import PENALTY, slot_name
from instances.basics.numbers import ONE, ZERO
from instances.problems.allocation import Allocation

Loads: TypeAlias = Sequence[Mapping[str, Fraction]]
"""The strategy of each request that was played."""

_MOST_LANES = 16
_MOST_SLOTS = 96
_MOST_BLOCKS = 600


class _Piece(NamedTuple):
    """A request's load on one resource, from ``start`` to ``end`` as shares of the highest."""

    arrival: int
    request: str
    load: Fraction
    start: float
    end: float


@dataclass(frozen=True)
class Block:
    """``box`` is x, y, width and height, as percentages of its lane."""

    arrival: int
    request: str
    load: str
    box: Sequence[float]


@dataclass(frozen=True)
class SchedulePicture:
    kind: ClassVar[str] = "schedule"
    lanes: Mapping[str, Sequence[Block]]
    slots: Sequence[tuple[float, int]]
    """The middle and the number of the slots to label; none unless time runs along the lanes."""
    peak: str
    refused: Sequence[tuple[int, str]]

    @property
    def tall(self) -> bool:
        return bool(self.slots)


def schedule_picture(instance: Allocation, played: Loads) -> SchedulePicture | None:
    """None unless it is small enough to draw."""
    if not 0 < sum(map(len, played)) <= _MOST_BLOCKS:
        return None
    model = instance.application
    if not isinstance(model, EnergyScheduling):
        if len(instance.resources) > _MOST_LANES:
            return None
        stacks, peak = _stacks(instance, played, list(instance.resources))
        lanes = {
            name: [_block(piece, piece.start, 0, piece.end - piece.start, 1) for piece in stack]
            for name, stack in stacks.items()
        }
        return SchedulePicture(lanes, [], number(peak), [])
    slots = range(min(job.release for job in model.jobs), max(job.deadline for job in model.jobs))
    if slots.stop - slots.start > _MOST_SLOTS or len(model.machines) > _MOST_LANES:
        return None
    names = [slot_name(machine, slot) for machine in model.machines for slot in slots]
    stacks, peak = _stacks(instance, played, names)
    width = 1 / len(slots)

    def blocks(machine: str) -> Iterator[Block]:
        for place, slot in enumerate(slots):
            for piece in stacks[slot_name(machine, slot)]:
                yield _block(piece, place * width, 1 - piece.end, width, piece.end - piece.start)

    labels = [(round(100 * (place + 0.5) * width, 2), slot) for place, slot in enumerate(slots)]
    served = enumerate(zip(instance.requests, played, strict=False), 1)
    return SchedulePicture(
        {machine: list(blocks(machine)) for machine in model.machines},
        labels[:: 1 + len(slots) // 12],
        number(peak),
        [(arrival, request.name) for arrival, (request, loads) in served if PENALTY in loads],
    )


def _stacks(
    instance: Allocation, played: Loads, names: Sequence[str]
) -> tuple[dict[str, list[_Piece]], Fraction]:
    peak = max((sum((own.get(e, ZERO) for own in played), ZERO) for e in names), default=ZERO)
    stacks: dict[str, list[_Piece]] = {name: [] for name in names}
    heights: dict[str, Fraction] = defaultdict(Fraction)
    for arrival, (request, loads) in enumerate(zip(instance.requests, played, strict=False), 1):
        for name, load in loads.items():
            if name in stacks and load:
                ends = (float(y / (peak or ONE)) for y in (heights[name], heights[name] + load))
                stacks[name].append(_Piece(arrival, request.name, load, *ends))
                heights[name] += load
    return stacks, peak


def _block(piece: _Piece, *box: float) -> Block:
    return Block(piece.arrival, piece.request, number(piece.load), [round(100 * v, 2) for v in box])
