"""What every rounding scheme is: an online algorithm that is told a fractional x as it grows."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, ClassVar, TypeAlias

from certify.algorithms.rounding.chosen import Chosen
from instances.costs.function import SetFunction
from instances.problems.row_problems import RowProblem

Step: TypeAlias = Mapping[str, Fraction]
"""The new x, in [0, 1], of the resources that one arrival changed."""


class Scheme(ABC):
    """Its decisions are 0/1, final and feasible, whatever x is.

    It asks the objective only about resources that have been revealed.
    """

    name: ClassVar[str]

    def __init__(self, objective: SetFunction) -> None:
        self.chosen = Chosen(objective)

    @abstractmethod
    def start(self, setup: Any) -> None:
        """Forget any earlier run."""

    @abstractmethod
    def arrive(self, arrival: Any, step: Step) -> Mapping[str, int]:
        """The resources that are taken at this arrival, each with the value 1."""

    @abstractmethod
    def factor(
        self, instance: RowProblem, steps: Sequence[Step], negligible: Fraction
    ) -> Fraction | None:
        """The factor proved between the expected value and F(x), or None outside the proofs.

        It is asked after a run, of steps that broke no rule. ``negligible`` is the part of F(x)
        that floating point leaves in doubt.
        """


def is_whole(steps: Sequence[Step]) -> bool:
    return all(x in (0, 1) for step in steps for x in step.values())
