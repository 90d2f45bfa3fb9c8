"""What ``certify hardness`` finds, and its text. Attributes are the keys of its JSON."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal

import instances
from certify.studies.ratios import BestRatio, plain
from certify.studies.text import as_lines, in_blocks
from certify.views.problems.online_lp import arrival_outline
from certify.views.summary.model import JsonResult, plain_json
from instances.basics.errors import shorten
from instances.basics.notes import counted
from instances.basics.numbers import total
from instances.basics.terminal import table, wrapped
from instances.problems.online_lp import OnlineLP

_MOST_SHOWN = 24


@dataclass(frozen=True)
class Draw:
    """With this probability, the adversary plays this instance: a prefix of a family's member."""

    probability: Fraction
    lp: Fraction | None
    member: int
    """Its place in the family, from 1."""
    prefix: int
    instance: OnlineLP = field(repr=False)


@dataclass(frozen=True)
class Multiplier:
    """Of a ``row`` at a prefix, or of the rule that a variable is ``rising`` there."""

    prefix: int
    kind: str
    name: str
    multiplier: Fraction


@dataclass(frozen=True, slots=True)
class Move:
    """What the policy decides at the last arrival of a prefix, which ``member`` begins with."""

    prefix: int
    parent: int | None
    member: int
    arrival: str
    decisions: dict[str, Fraction]


@dataclass(frozen=True)
class Hardness(JsonResult):
    """``adversary`` and ``multipliers`` prove the lower bound, and ``policy`` the upper."""

    format: int
    status: Literal["exact", "unbounded", "infeasible", "undecided"]
    family: str
    sense: str | None
    instances: int
    prefixes: int
    ratio: BestRatio
    adversary: list[Draw] = field(repr=False)
    multipliers: list[Multiplier] = field(repr=False)
    policy: list[Move] | None = field(repr=False)
    notes: list[str]
    _online: Fraction | None = None
    """The best expected value of any algorithm against the adversary, if that is known."""

    def to_dict(self) -> dict[str, Any]:
        draws = [
            plain_json({**vars(own), "instance": None})
            | {"instance": instances.to_json(own.instance)}
            for own in self.adversary
        ]
        return dict(plain_json(replace(self, adversary=[])), adversary=draws)

    def __str__(self) -> str:
        notes = as_lines(self.notes)
        return in_blocks(self._headline(), self._adversary(), self._conclusion(), notes)

    def _headline(self) -> Iterator[str]:
        said = {
            "infeasible": "no online algorithm stays feasible",
            "unbounded": "no online algorithm has a finite ratio",
        }.get(self.status, f"the best ratio of any online algorithm is {self.ratio}")
        yield from wrapped(f"{self.status.upper()}: {said}")
        count = counted(self.instances, "instance")
        prefixes = counted(self.prefixes, "different prefix", "different prefixes")
        yield from wrapped(f"{shorten(self.family, 200)}: {count}, {prefixes}")

    def _adversary(self) -> Iterator[str]:
        if not self.adversary:
            return
        yield "The adversary draws one of these, and plays it to its end:"
        rows = [
            [
                plain(own.probability),
                "" if own.lp is None else plain(own.lp),
                str(own.member),
                _played(own.instance),
            ]
            for own in self.adversary[:_MOST_SHOWN]
        ]
        yield from table([["probability", "LP", "instance", "arrivals"], *rows])
        if (more := len(self.adversary) - _MOST_SHOWN) > 0:
            yield f"  … and {more:,} more in --json"

    def _conclusion(self) -> Iterator[str]:
        if self.status == "infeasible":
            yield from wrapped("Each is feasible alone, but every algorithm fails on one of them.")
        elif self.adversary:
            lp = total(own.probability * (own.lp or 0) for own in self.adversary)
            verb = "pays at least" if self.sense == "min" else "gains at most"
            does = "does worse" if self._online is None else f"{verb} {plain(self._online)}"
            yield from wrapped(
                f"On average the LP's value is {plain(lp)}, and every online algorithm {does}."
            )
        if self.status == "exact":
            yield "--json has the multipliers that prove it, and a policy that attains the ratio."


def _played(instance: OnlineLP) -> str:
    steps = list(map(arrival_outline, instance.arrivals))
    if len(steps) > 5:
        steps[2:-1] = [f"… {len(steps) - 3} more"]
    return "; ".join(steps)
