"""A family builds its instances only when they are asked for."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from instances import formats
from instances.basics.errors import InputError, located, quote
from instances.formats.loading import PulpProblem, load
from instances.formats.source import Options
from instances.problems.any_problem import Instance


@dataclass(frozen=True)
class Family:
    """Iterate it for its instances. One that was given as an iterator can be gone through once."""

    name: str
    members: Callable[[], Iterable[object]]
    count: int | None = None
    """None if only going through it would tell; it may then be endless."""
    at: Callable[[int], object] | None = None
    """The member at a position from 0, where that needs none of those before it."""
    built_in: bool = False
    """Whether it is a built-in kind: these come smallest first, and any worker can build them."""
    listed: bool = False
    """Whether its instances were all built before it was handed over."""
    reading: Mapping[str, Any] = field(default_factory=dict)
    """The options of ``instances.load``, for each member."""

    @classmethod
    def numbered(
        cls, name: str, count: int, at: Callable[[int], object], built_in: bool = False
    ) -> "Family":
        return cls(name, lambda: map(at, range(count)), count, at, built_in)

    def read_with(self, reading: Mapping[str, Any]) -> "Family":
        unchanged = reading.keys() <= {"seed"}
        return replace(self, reading=reading, built_in=self.built_in and unchanged)

    def __iter__(self) -> Iterator[Instance]:
        for position, member in enumerate(self.members()):
            yield self._read(member, position)

    def member(self, position: int) -> Instance:
        assert self.at is not None
        return self._read(self.at(position), position)

    def place_of(self, position: int) -> str:
        return f"instance {position + 1:,} of {quote(self.name, 200)}"

    def _read(self, member: object, position: int) -> Instance:
        if isinstance(member, Instance) and self.reading.keys() <= {"seed"}:
            return member
        with located(self.place_of(position)):
            if isinstance(member, Instance):
                return _rearranged(member, self.reading)
            if isinstance(member, str | os.PathLike | PulpProblem):
                return load(member, **self.reading)
            raise InputError(f"expected an instance or a file, got {quote(member)}")


def _rearranged(instance: Instance, reading: Mapping[str, Any]) -> Instance:
    for name in sorted(reading.keys() - {"seed", "arrivals", "relax"}):
        raise InputError("applies only to a family of files", f"--{name.rstrip('_')}")
    return formats.arrivals.rearranged(instance, Options(**reading))
