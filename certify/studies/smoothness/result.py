"""What ``certify smoothness`` finds, and its text. Attributes are the keys of its JSON."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from certify.smoothness.witnesses import Witness, failure, short
from certify.studies.text import as_lines, in_blocks
from certify.views.summary.model import JsonResult
from instances.basics.digits import round_significant
from instances.basics.numbers import rational, show
from instances.basics.terminal import table, wrapped

_MOST_VERTICES = 12
_MEANING = {
    "run": ("fitted to this order of arrival", "no pair gives this run a finite ratio"),
    "instance": ("these costs, in every order", "no pair gives these costs a finite ratio"),
    "class": ("every cost of their class", "they are in no class with a known pair"),
}


@dataclass(frozen=True)
class Pair:
    """λ and μ, rounded so that they still hold, and the ratio that the theorem gives them."""

    lambda_: float | None
    """``lambda`` in JSON, which Python keeps for itself."""
    mu: float | None
    ratio: float | None
    exact: dict[str, Fraction] | None


setattr(Pair, "lambda", property(lambda self: self.lambda_))


@dataclass(frozen=True)
class Smoothness(Pair, JsonResult):
    """The given pair, or else the best one at ``level``; and what each level allows."""

    format: int
    definition: int
    level: Literal["class", "instance", "run"]
    subject: str
    holds: bool | None
    """Whether the given pair satisfies the definition; None when no pair was given."""
    witness: Witness | None
    tolerance: float
    levels: dict[str, Pair | None]
    frontier: list[Pair] | None
    notes: list[str]

    def __str__(self) -> str:
        return in_blocks(_headline(self), _levels(self), _frontier(self), as_lines(self.notes))


def _cells(pair: Pair | None, definition: int) -> list[str]:
    """λ, μ and the ratio. A long λ or μ is cut short in the direction in which it still holds."""
    if pair is None or pair.lambda_ is None or pair.mu is None:
        return ["none", "", ""]
    exact = pair.exact or {"lambda": rational(pair.lambda_), "mu": rational(pair.mu)}
    ratio = "none" if pair.ratio is None else show(pair.ratio, 7)
    if "ratio" in exact and 1 < exact["ratio"].denominator < 1000 and "/" in short(exact["ratio"]):
        ratio = f"{exact['ratio']} = {ratio}"
    return [_safe(exact["lambda"], up=definition != 5), _safe(exact["mu"], up=True), ratio]


def _safe(value: Fraction, *, up: bool) -> str:
    text = short(value)
    return text if Fraction(text) == value else show(round_significant(value, 9, up=up))


def _headline(result: Smoothness) -> Iterator[str]:
    lam, mu, ratio = _cells(result, result.definition)
    about = f"Definition {result.definition} for {result.subject}"
    if result.holds is not None:
        yield from wrapped(f"{'HOLDS' if result.holds else 'FAILS'}: {about}")
        yield f"λ = {lam}, μ = {mu}" + (f", ratio {ratio}" if result.holds else "")
    elif result.lambda_ is None:
        yield from wrapped(f"NO PAIR with a finite ratio: {about}")
    else:
        yield from wrapped(f"BEST PAIR: {about}")
        yield f"λ = {lam}, μ = {mu}, ratio {ratio}"
    if result.witness:
        yield from wrapped(f"It fails at {failure(result.witness)}.")


def _levels(result: Smoothness) -> Iterator[str]:
    if result.level != "class":
        rows = [
            [level, *_cells(pair, result.definition), _MEANING[level][pair is None]]
            for level, pair in result.levels.items()
        ]
        yield from table([["best for", "λ", "μ", "ratio", ""], *rows])


def _frontier(result: Smoothness) -> Iterator[str]:
    if not (vertices := result.frontier):
        return
    yield "The frontier is straight between these corners, and level after the last:"
    rows = [_cells(vertex, result.definition) for vertex in vertices]
    if (more := len(rows) - _MOST_VERTICES) > 1:
        rows[_MOST_VERTICES // 2 : -_MOST_VERTICES // 2] = [[f"… {more} more in --json", "", ""]]
    yield from table([["λ", "μ", "ratio"], *rows])
