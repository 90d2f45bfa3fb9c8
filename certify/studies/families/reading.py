"""From what ``--family`` says to a family."""

import os
from collections.abc import Callable, Iterable
from typing import TypeAlias

from certify.algorithms import BUILT_IN
from certify.running.player import Player
from certify.studies.batch.cases import find_cases
from certify.studies.families.family import Family
from certify.studies.families.kinds import KINDS, built_in_family, read_sizes
from certify.studies.families.users_code import (
    SIZE,
    family_from,
    family_in_file,
    has_family,
    own_family,
)
from certify.studies.workers.shipping import players
from instances.applications.reading import whole
from instances.basics.errors import InputError, hint, located, quote
from instances.formats.loading import load
from instances.problems.any_problem import Instance

FamilyLike: TypeAlias = (
    str | os.PathLike[str] | Iterable[Instance] | Callable[[], Iterable[Instance]]
)


def read_family(spec: FamilyLike) -> Family:
    """A folder, "file.py:name", a built-in kind or a classic proof with its sizes, or any iterable.

    No instance is built yet, unless the user's own code does so.
    """
    if not isinstance(spec, str | os.PathLike):
        return family_from(getattr(spec, "__name__", "the family"), spec)
    text = os.fsdecode(spec)
    if text.rpartition(":")[0].endswith(".py"):
        return family_in_file(text)
    if os.path.isdir(text) or (os.path.isfile(text) and not text.endswith(".py")):
        return _in_folder(text)
    with located(f"--family {quote(text, 200)}"):
        return _named(text)


def family_file(spec: str | None) -> str | None:
    """The file that ``spec`` names, if it names one."""
    file = (spec or "").rpartition(":")[0]
    return file if file.endswith(".py") else spec if spec and os.path.isfile(spec) else None


def _in_folder(folder: str) -> Family:
    cases = find_cases(folder, (), {}, ())
    return Family.numbered(
        folder, len(cases), lambda k: load(str(cases[k].path), **cases[k].options)
    )


def _named(text: str) -> Family:
    kind, *settings = text.split() or [""]
    sized = any(setting.startswith("size=") for setting in settings)
    if (sized or kind not in KINDS) and (player := classic_proof(kind)):
        size = read_sizes(settings, ["size"]).get("size", SIZE)
        return own_family(player, whole(size, "size", 1))
    if kind in KINDS:
        return built_in_family(" ".join([kind, *settings]))
    if kind.endswith(".py"):
        raise InputError(f"name what the file defines, as in {quote(kind + ':family', 200)}")
    listing = "certify families lists the kinds"
    offered = hint(kind, [*KINDS, *filter(classic_proof, BUILT_IN)], listing)
    raise InputError(f"is no folder, file.py:name or built-in kind; {offered}")


def classic_proof(name: str) -> Player | None:
    """The built-in algorithm of this name, if it has a family of its own."""
    return next(filter(has_family, players(name).values()), None) if name in BUILT_IN else None
