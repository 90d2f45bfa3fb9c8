"""Each problem's online rules."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from certify.algorithms.protocol import Setup
from certify.running.game import Game
from certify.running.player import Player
from certify.running.problems.allocation import AllocationGame
from certify.running.problems.rows import CoveringGame, PackingGame
from instances.problems.any_problem import Instance

GAMES: Mapping[str, type[Game[Any]]] = {
    "allocation": AllocationGame,
    "covering": CoveringGame,
    "packing": PackingGame,
}


def new_game(instance: Instance, player: Player, tolerance: Fraction) -> Game[Any]:
    return GAMES[instance.problem](instance, player, tolerance)


def setup_of(instance: Instance) -> Setup:
    return GAMES[instance.problem].setup_of(instance)
