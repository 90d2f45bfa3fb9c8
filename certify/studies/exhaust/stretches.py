"""A family, cut into stretches as the workers need them, so that only a few are ever held."""

import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from certify.studies.families import Family
from certify.studies.families.kinds import built_in_family
from certify.studies.workers.shipping import by_value
from instances.basics import clock
from instances.basics.errors import InputError
from instances.problems.any_problem import Instance

_SHORTEST, _LONGEST, _LONGEST_BY_NUMBER = 8, 128, 512
_BUILDING = 0.5
"""Seconds after which a stretch is handed out, however short."""


@dataclass(frozen=True)
class _ByNumber:
    """Members of a built-in kind, which a worker builds for itself."""

    spec: str
    positions: range

    def __iter__(self) -> Iterator[Instance]:
        return map(built_in_family(self.spec).member, self.positions)

    def __getitem__(self, place: int) -> Instance:
        return built_in_family(self.spec).member(self.positions[place])


@dataclass(frozen=True)
class Stretch:
    start: int
    members: Sequence[Instance] | _ByNumber

    def member(self, position: int) -> Instance:
        return self.members[position - self.start]

    def packed(self, here: bool) -> Iterable[Instance] | bytes:
        as_it_is = here or isinstance(self.members, _ByNumber)
        return self.members if as_it_is else by_value(self.members, "an instance")


def stretches(family: Family) -> Iterator[Stretch]:
    """Short ones come first, so that an early witness is found early."""
    start, rest = 0, iter(family)
    while family.built_in and family.count and start < family.count:
        stop = min(start + max(_SHORTEST, min(start, _LONGEST_BY_NUMBER)), family.count)
        yield Stretch(start, _ByNumber(family.name, range(start, stop)))
        start = stop
    while not family.built_in:
        members, until = [], time.monotonic() + min(_BUILDING, clock.remaining() / 20)
        try:
            for member in islice(rest, max(_SHORTEST, min(start, _LONGEST))):
                members.append(member)
                if time.monotonic() > until:
                    break
        except InputError:
            yield Stretch(start, members)  # a witness may come before the fault
            raise
        if not members:
            return
        yield Stretch(start, members)
        start += len(members)
