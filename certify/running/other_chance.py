"""Signs that a plug-in takes chance from somewhere else than ``setup.random``.

A sign only earns it some replays. What counts is whether those differ.
"""

import random
import sys
from functools import lru_cache
from types import CellType, FunctionType

from certify.running.members import names_in
from certify.running.player import Player

_SOURCES = {"default_rng", "Random", "RandomState", "SystemRandom", "secrets", "urandom", "uuid4"}
_GENERATORS = {"Generator", "Random", "RandomState", "SystemRandom"}


class ChanceWatch:
    """Made before a play, and asked after it."""

    def __init__(self, player: Player) -> None:
        self._player, self._before = player, None if player.is_built_in else _shared_states()

    def suspects(self) -> bool:
        algorithm = self._player.algorithm
        held = getattr(algorithm, "__dict__", {}).values()
        return (
            _shared_states() != self._before
            or any(type(own).__name__ in _GENERATORS for own in held)
            or _names_a_source(type(algorithm))  # type: ignore[arg-type]
        )


def _shared_states() -> object:
    numpy = sys.modules.get("numpy.random")
    state = numpy and numpy.get_state()
    return random.getstate(), state and (state[1].tobytes(), state[2])


@lru_cache(maxsize=32)
def _names_a_source(kind: type) -> bool:
    """Whether its methods, or the functions that they call, name a generator."""
    waiting = [own for base in kind.__mro__ for own in vars(base).values()]
    seen = set()
    while waiting:
        if type(own := waiting.pop()).__name__ in _GENERATORS:
            return True
        if isinstance(own, FunctionType) and own not in seen:
            seen.add(own)
            if _SOURCES & (names := set(names_in(own.__code__))):
                return True
            near = [own.__globals__.get(name) for name in names]
            near += [cell.cell_contents for cell in own.__closure__ or () if cell != CellType()]
            waiting += [other for other in near if not _is_ours(other)]
    return False


def _is_ours(found: object) -> bool:
    home = found.__module__ if isinstance(found, FunctionType) else None
    return (home or "").partition(".")[0] in ("certify", "instances", "lp_models")
