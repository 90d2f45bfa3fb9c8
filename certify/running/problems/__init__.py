"""Each problem's online rules."""

from collections.abc import Mapping
from fractions import Fraction
from pkgutil import resolve_name
from typing import Any

from certify.algorithms.chance import Chance
from certify.algorithms.protocol import Setup
from certify.running.game import Game
from certify.running.player import Player
from certify.running.problems.allocation import AllocationGame
from certify.running.problems.online_lp import LPGame
from certify.running.problems.rows import CoveringGame, PackingGame
from instances.problems.any_problem import Instance

GAMES: Mapping[str, type[Game[Any]]] = {
    "allocation": AllocationGame,
    "covering": CoveringGame,
    "packing": PackingGame,
    "online_lp": LPGame,
}
_FORMS = {"routing": "certify.running.problems.routing:RoutingGame"}


def game_of(instance: Instance) -> type[Game[Any]]:
    return resolve_name(_FORMS[instance.form]) if instance.form else GAMES[instance.problem]


def new_game(instance: Instance, player: Player, tolerance: Fraction, seed: int = 0) -> Game[Any]:
    return game_of(instance)(instance, player, tolerance, Chance(seed))


def setup_of(instance: Instance) -> Setup:
    return GAMES[instance.problem].setup_of(instance)
