"""What ``certify smoothness`` finds. Attributes are the keys of its JSON."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from certify.views.report.model import plain_json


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
class Witness:
    """A case of the definition in which ``lhs relation rhs`` is false."""

    where: str
    sets: dict[str, Any]
    lhs: float | None
    relation: str
    rhs: float | None
    exact: dict[str, Fraction]


@dataclass(frozen=True)
class Smoothness(Pair):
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

    def to_dict(self) -> dict[str, Any]:
        """The result as plain JSON values."""
        return dict(plain_json(self))

    def to_json(self) -> str:
        from instances.formats.json_text import format_json

        return format_json(self.to_dict())

    def __str__(self) -> str:
        from certify.smoothness.text import smoothness_text

        return smoothness_text(self)
