"""Where a search's instances come from, and which problem that makes it."""

import inspect
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import Any

from certify.running.player import AlgorithmLike, Player
from certify.studies.families import FamilyLike, read_family
from certify.studies.families.reading import read_size
from certify.studies.families.sampling import Sample, by_size
from certify.studies.families.users_code import has_family, own_family
from certify.studies.search.problems import PROBLEMS
from certify.studies.workers.shipping import players
from instances.basics.errors import InputError, quote
from instances.problems.any_problem import Instance


@dataclass
class Source:
    player: Player
    sample: Sample | None = None
    """None where instances are drawn from nothing."""
    first: Instance | None = None
    """Drawn already, to learn the problem."""
    is_own: bool = False
    """Whether the family is the algorithm's."""

    @property
    def has_hypothesis(self) -> bool:
        return self.player.has("accepts")

    def draw(self, count: int, may_repeat: bool) -> list[Instance] | None:
        if self.sample is None:
            return None
        found, self.first = [self.first] if self.first else [], None
        found += self.sample.new(count - len(found)) if count > len(found) else []
        repeats = may_repeat and self.sample.different is not None
        return found + self.sample.again(count - len(found)) if repeats else found


def read_source(
    problem: str | None,
    algorithm: AlgorithmLike,
    family: FamilyLike | None,
    size: int | None,
    restrictions: list[str],
    seed: int,
    reading: dict[str, Any],
) -> Source:
    """``restrictions`` are the flags given that apply only to instances drawn from nothing."""
    if problem is not None and problem not in list(PROBLEMS):
        raise InputError(
            f"expected one of {', '.join(PROBLEMS)}, got {quote(problem)}", "--problem"
        )
    suited = {problem: Player(algorithm, problem)} if problem else players(algorithm)
    some = next(iter(suited.values()))
    is_own = family is None and has_family(some) and not restrictions
    if family is None and not is_own:
        for name in [*reading, *["size"] * (size is not None)]:
            cause = "is for a search of --family, or of the algorithm's own family(size)"
            raise InputError(cause, f"--{name.rstrip('_')}")
    if family is not None and restrictions:
        raise InputError("does not apply to the instances of --family", restrictions[0])
    if family is not None:
        families = iter([read_family(family, size, seed=seed, **reading)])
    elif is_own:
        families = by_size(lambda own: own_family(some, own).read_with(reading), read_size(size))
    else:
        return Source(_only(suited))
    sample = Sample(families, Random(f"{seed} family"))
    if not (first := sample.new(1)):
        raise InputError("the family has no instances")
    if problem not in (None, found := first[0].problem):
        raise InputError(f"is {problem}, and the family has {found} instances", "--problem")
    return Source(Player(algorithm, found), sample, first[0], is_own)


def _only(suited: dict[str, Player]) -> Player:
    fitting = list(suited.values()) if len(suited) == 1 else list(_by_arguments(suited))
    if len(fitting) != 1:
        raise InputError(f"expected one of {', '.join(PROBLEMS)}", "--problem")
    return fitting[0]


def _by_arguments(suited: dict[str, Player]) -> Iterator[Player]:
    """Whether ``duals`` and ``claimed_ratio`` take λ and μ says which problems they are for."""
    for player in suited.values():
        methods = (getattr(player.algorithm, name, None) for name in ("duals", "claimed_ratio"))
        try:
            for method in filter(callable, methods):
                inspect.signature(method).bind(*[1, 0] * player.takes_constants)
        except (TypeError, ValueError):
            continue
        yield player
