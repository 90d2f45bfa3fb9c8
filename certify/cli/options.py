"""The arguments and options that several commands share, each written once.

A group is a dataclass of options. A command that has a parameter of that type offers them all,
and passes them straight on, since each is named as in ``instances.load`` or ``certify.run``.
"""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path
from typing import Any

import typer


def option(flag: str, metavar: str, help: str, default: object = None) -> Any:
    return typer.Option(default, flag, metavar=metavar, help=help)


def switch(flag: str, help: str) -> Any:
    return typer.Option(False, flag, help=help)


def time_limit(default: float | None = 60.0, help: str = "Seconds for the whole command.") -> Any:
    return option("--time-limit", "S", help, default)


FILE = typer.Argument(metavar="FILE", help="An instance file, or the name of a bundled example.")
PATHS = option("--paths", "K", "Edge-disjoint paths for each demand.")
SEED = option("--seed", "N", "The seed of what is drawn at random; 0 by default.")
SOLUTION = option("--solution", "FILE", "Check decisions and duals made elsewhere.")
LAMBDA = option("--lambda", "L", "λ, as a decimal or p/q; needs --mu.")
JOBS = option("--jobs", "N", "Local processes; by default one a core.")
SCHEDULER = option("--scheduler", "ADDRESS", "Use this Dask cluster, such as tcp://host:8786.")
OUT = option("--out", "OUT", "Write to this file instead.")
FAMILY = option(
    "--family",
    "F",
    'A folder, file.py:name, or a kind from certify families such as "matching offline=3".',
)
SIZE = option("--size", "N", "The size, for a family that takes one; 3 by default.")
NO_TIME_LIMIT = time_limit(None, "Seconds for the whole command; by default there is no limit.")
JSON = switch("--json", "Print JSON, and nothing else.")
NO_VARIABLES = switch("--no-variables", "With --json, leave the dual variables out.")


@dataclass
class Group:
    def given(self) -> dict[str, Any]:
        """The value of each option that is not at its default, by its flag."""
        # A field's default is typer's record of the option, which holds the flag and the default.
        return {
            own.default.param_decls[0]: value
            for name, own in inspect.signature(type(self)).parameters.items()
            if (value := getattr(self, name)) not in (own.default, own.default.default)
        }

    def words(self) -> list[str]:
        """The words that give these options on another command line."""
        said = (
            [flag] if own is True else [flag, str(own)]
            for flag, given in self.given().items()
            for own in (given if isinstance(given, list) else [given])
        )
        return [word for words in said for word in words]


@dataclass
class ReadingFormat(Group):
    """How to read files, but for ``--cost`` and ``--seed``, which a search has already."""

    format: str | None = option(
        "--format",
        "F",
        "json, scp, rail, steiner, mknap1, mknap2, knapsack, cap, gap, mps, lp, tntp, sndlib, "
        "gml, graphml or table. Detected when exactly one fits.",
    )
    as_: str | None = option(
        "--as",
        "KIND",
        "What a table holds: load-balancing, facility-location, set-cover, knapsack or matching.",
    )
    sheet: str | None = option("--sheet", "NAME", "Which sheet of a workbook.")
    paths: int | None = PATHS
    demands: int | None = option("--demands", "N", "Demands to draw on a GML or GraphML topology.")
    arrivals: str | None = option(
        "--arrivals", "ORDER", "Read a linear program as an online LP: rows, columns or none."
    )
    relax: bool = switch("--relax", "Drop a linear program's integer marks.")


@dataclass
class ReadingMany(ReadingFormat):
    """How to read a file, as far as that can hold for every file of a batch or a family."""

    cost: str | None = option(
        "--cost",
        "SPEC",
        "Put a curve on the file's linear loads: linear, power:2, polynomial:1,0,3 or "
        "plateau:2,10,40.",
    )
    seed: int | None = SEED


@dataclass
class Reading(ReadingMany):
    """How to read one file: the keywords of ``instances.load``."""

    trips: Path | None = option("--trips", "FILE", "The trips file of a TNTP network.")
    index: int | None = option("--index", "N", "Which problem of a file of several, from 1.")


@dataclass
class Choosing(Group):
    """Which algorithm plays. What ``--set`` gives becomes a part of ``algorithm``."""

    algorithm: str | None = option(
        "--algorithm",
        "A",
        "greedy, covering, packing or myopic (the defaults), packing-guarded, "
        "facility-location, a name from certify proofs, or file.py:Name.",
    )
    keywords: list[str] | None = option(
        "--set", "NAME=VALUE", "A keyword for the algorithm's class, such as rate=1/2. Repeatable."
    )

    def __post_init__(self) -> None:
        settings = vars(self).pop("keywords")
        if isinstance(settings, list | tuple) and settings:  # else, typer's record of the option
            from certify.running.keywords import read_keywords
            from certify.running.player import Configured

            vars(self)["algorithm"] = Configured(self.algorithm, read_keywords(settings))

    def given(self) -> dict[str, Any]:
        given = super().given()
        if isinstance(chosen := given.get("--algorithm"), tuple):
            given["--algorithm"] = chosen[0]
            given["--set"] = [f"{name}={value}{_point(value)}" for name, value in chosen[1].items()]
        return {flag: value for flag, value in given.items() if value is not None}


def _point(value: object) -> str:
    """What keeps a whole Fraction from being read back as an int."""
    return ".0" if not isinstance(value, int) and getattr(value, "denominator", 0) == 1 else ""


@dataclass
class Judging(Choosing):
    """Which algorithm plays, and how its claims are judged."""

    lam: str | None = LAMBDA
    mu: str | None = option("--mu", "M", "μ. By default both are proved, or else fitted.")
    tolerance: str = option(
        "--tolerance", "T", "Relative; only for runs in floating point.", default="1e-9"
    )
    every_step: bool = switch("--every-step", "Check the dual after each arrival too.")


@dataclass
class Running(Judging):
    """A whole run, which solves the LP too."""

    lp: str = option("--lp", "MODE", "auto, explicit, generate or off.", default="auto")
    round: bool = switch("--round", "Also round a covering's or a packing's x to 0/1, online.")


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """The command as typer must see it: with each group's options in the place of the group."""
    groups: dict[str, Any] = {}
    offered: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if isinstance(group := parameter.annotation, type) and is_dataclass(group):
            groups[name] = group
            offered += inspect.signature(group).parameters.values()
        else:
            offered.append(parameter)

    @functools.wraps(command)
    def regrouped(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(**{own.name: given.pop(own.name) for own in fields(group)})
        command(**given)

    signature = inspect.Signature([own.replace(kind=own.KEYWORD_ONLY) for own in offered])
    regrouped.__dict__["__signature__"] = signature
    regrouped.__annotations__ = {own.name: own.annotation for own in offered}
    return regrouped
