"""From what ``--family`` says to a family."""

import os
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from certify.algorithms import BUILT_IN
from certify.running.player import Player
from certify.studies.batch.cases import files_within, find_cases, reading_options
from certify.studies.families.family import Family
from certify.studies.families.kinds import KINDS, built_in_family, read_sizes
from certify.studies.families.users_code import (
    SIZE,
    family_from,
    family_in_file,
    has_family,
    own_family,
    require_no_size,
)
from certify.studies.workers.shipping import players
from instances.applications.reading import whole
from instances.basics.errors import InputError, hint, located, quote
from instances.formats.loading import FilePath, PulpProblem, load
from instances.problems.any_problem import Instance

_Members: TypeAlias = Iterable[Instance | FilePath | PulpProblem]
FamilyLike: TypeAlias = FilePath | _Members | Callable[..., _Members]


def read_family(spec: FamilyLike, size: int | None = None, **reading: Any) -> Family:
    """A folder, "file.py:name", a built-in kind or a classic proof with its sizes, or any iterable.

    ``size`` is for a family that takes one, and ``reading`` is the options of ``instances.load``.
    No instance is built yet, unless the user's own code does so.
    """
    size, reading = read_size(size), reading_options(reading)
    if not isinstance(spec, str | os.PathLike):
        family = family_from(getattr(spec, "__name__", "the family"), spec, size)
    elif (text := os.fsdecode(spec)).rpartition(":")[0].endswith(".py"):
        family = family_in_file(text, size)
    elif os.path.isdir(text) or (os.path.isfile(text) and not text.endswith(".py")):
        require_no_size(text, size)
        return _in_folder(text, reading)
    else:
        with located(f"--family {quote(text, 200)}"):
            family = _named(text if size is None else f"{text} size={size}")
    return family.read_with(reading)


def read_size(size: int | None) -> int | None:
    return None if size is None else whole(size, "--size", 1)


def family_files(spec: str | None) -> list[str]:
    """The files that ``spec`` names, or that its folder holds."""
    if spec and os.path.isdir(spec):
        return list(files_within(spec))
    return [spec, spec.rpartition(":")[0]] if spec else []


def _in_folder(folder: str, reading: dict[str, Any]) -> Family:
    cases = find_cases(folder, (), reading, ())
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
