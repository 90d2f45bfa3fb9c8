"""A family builds its instances only when they are asked for."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from instances.basics.errors import InputError, quote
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

    @classmethod
    def numbered(
        cls, name: str, count: int, at: Callable[[int], object], built_in: bool = False
    ) -> "Family":
        return cls(name, lambda: map(at, range(count)), count, at, built_in)

    def __iter__(self) -> Iterator[Instance]:
        for position, member in enumerate(self.members()):
            yield self._checked(member, position)

    def member(self, position: int) -> Instance:
        assert self.at is not None
        return self._checked(self.at(position), position)

    def place_of(self, position: int) -> str:
        return f"instance {position + 1:,} of {quote(self.name, 200)}"

    def _checked(self, member: object, position: int) -> Instance:
        if not isinstance(member, Instance):
            raise InputError(f"expected an instance, got {quote(member)}", self.place_of(position))
        return member
