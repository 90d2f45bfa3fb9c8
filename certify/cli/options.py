"""The arguments and options that several commands share, each written once.

A group is a dataclass of options. A command that has a parameter of that type offers them all,
and passes them straight on, since each is named as in ``instances.load`` or ``certify.run``.
"""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path
from typing import Annotated, Any, get_args

import typer

TIME_LIMIT = 60.0


def option(flag: str, metavar: str | None, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help)


File = Annotated[
    str, typer.Argument(metavar="FILE", help="An instance file, or the name of a bundled example.")
]
Paths = Annotated[int | None, option("--paths", "K", "Edge-disjoint paths for each demand.")]
Seed = Annotated[int | None, option("--seed", "N", "The seed of what is drawn at random.")]
Solution = Annotated[
    Path | None, option("--solution", "FILE", "Check decisions and duals made elsewhere.")
]
Lambda = Annotated[str | None, option("--lambda", "L", "λ, as a decimal or p/q; needs --mu.")]
TimeLimit = Annotated[float, option("--time-limit", "S", "Seconds for the whole run.")]
Jobs = Annotated[int | None, option("--jobs", "N", "Local processes; by default one a core.")]
Scheduler = Annotated[
    str | None, option("--scheduler", "ADDRESS", "Use this Dask cluster, such as tcp://host:8786.")
]
Out = Annotated[Path | None, option("--out", "OUT", "Write to this file instead.")]
Json = Annotated[bool, option("--json", None, "Print JSON, and nothing else.")]


@dataclass
class Group:
    def given(self) -> dict[str, Any]:
        """The value of each option that is not at its default, by its flag."""
        # Inside Annotated, typer keeps an option's flag where its default would stand.
        return {
            get_args(own.type)[1].default: value
            for own in fields(self)
            if (value := getattr(self, own.name)) != own.default
        }

    def words(self) -> list[str]:
        """The words that give these options on another command line."""
        said = ([flag] if own is True else [flag, str(own)] for flag, own in self.given().items())
        return [word for words in said for word in words]


@dataclass
class ReadingMany(Group):
    """How to read a file, as far as that can hold for every file of a batch."""

    format: Annotated[
        str | None,
        option(
            "--format",
            "F",
            "json, scp, rail, steiner, mknap1, mknap2, knapsack, cap, gap, mps, lp, tntp, sndlib, "
            "gml, graphml or table. Detected when exactly one fits.",
        ),
    ] = None
    as_: Annotated[
        str | None,
        option(
            "--as",
            "KIND",
            "What a table holds: load-balancing, facility-location, set-cover or knapsack.",
        ),
    ] = None
    sheet: Annotated[str | None, option("--sheet", "NAME", "Which sheet of a workbook.")] = None
    cost: Annotated[
        str | None,
        option(
            "--cost",
            "SPEC",
            "Put a curve on the file's linear loads: linear, power:2, polynomial:1,0,3 or "
            "plateau:2,10,40.",
        ),
    ] = None
    paths: Paths = None
    demands: Annotated[
        int | None, option("--demands", "N", "Demands to draw on a GML or GraphML topology.")
    ] = None
    seed: Seed = None


@dataclass
class Reading(ReadingMany):
    """How to read one file: the keywords of ``instances.load``."""

    trips: Annotated[
        Path | None, option("--trips", "FILE", "The trips file of a TNTP network.")
    ] = None
    index: Annotated[
        int | None, option("--index", "N", "Which problem of a file of several, from 1.")
    ] = None


@dataclass
class Choosing(Group):
    """Which algorithm plays."""

    algorithm: Annotated[
        str | None,
        option(
            "--algorithm",
            "A",
            "greedy, covering or packing (the defaults), packing-guarded, or file.py:Name.",
        ),
    ] = None


@dataclass
class Judging(Choosing):
    """Which algorithm plays, and how its claims are judged."""

    lam: Lambda = None
    mu: Annotated[
        str | None, option("--mu", "M", "μ. By default both are proved, or else fitted.")
    ] = None
    tolerance: Annotated[
        str, option("--tolerance", "T", "Relative; only for runs in floating point.")
    ] = "1e-9"
    every_step: Annotated[
        bool, option("--every-step", None, "Check the dual after each arrival too.")
    ] = False


@dataclass
class Running(Judging):
    """A whole run, which solves the LP too."""

    lp: Annotated[str, option("--lp", "MODE", "auto, explicit, generate or off.")] = "auto"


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
