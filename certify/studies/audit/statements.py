"""A statement of the paper, and a section: all that the audit knows of one problem."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from certify.running.judgement import TOLERANCE
from certify.studies.audit.comparisons import Check
from certify.studies.audit.growth import GrowingSequence

CURVES = ("linear", "power:2", "power:3", "polynomial", "powers", "plateau", "fixed_charge")


@dataclass(frozen=True)
class Statement:
    """``known_false`` says what the docs explain. It sets the exit status, never the verdict."""

    name: str
    claim: str
    test: Check | GrowingSequence
    known_false: bool = False


false_statement = partial(Statement, known_false=True)


@dataclass(frozen=True)
class Section:
    statements: Sequence[Statement]
    """In the paper's order. docs/paper.md discusses each."""
    costs: Sequence[str]
    """The types of cost of the instances that are drawn."""
    parts: tuple[str, str] = ("resources", "rows")
    """What an instance's size counts, as it and its generator name them."""
    tolerance: Fraction = TOLERANCE
    """For comparisons on exact costs: 0 if neither the algorithm nor a check uses floats."""
