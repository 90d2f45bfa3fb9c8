"""All that the text, ``explain``, the page and the plots ask of a problem.

A view is only ever given its own problem's arrivals, solutions and duals. They are ``Any`` here,
and each problem's file gives them their types.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, ClassVar, Generic, NamedTuple, Protocol, TypeVar

from certify.running.judgement import Judgement
from certify.views.problems.constraints import PricedDual
from certify.views.problems.narration import Narrator
from certify.views.problems.statement import Statement
from certify.views.symbols import Inequality
from instances.basics.json_numbers import nearest
from instances.basics.numbers import ZERO
from instances.problems.any_problem import Instance, Solution
from instances.problems.duals import Duals
from lp_models.problems import dual_program, primal_program
from lp_models.solving.linear_program import Label, LinearProgram

Own = TypeVar("Own", bound=Instance)


class Formulation(NamedTuple):
    """The primal and the dual in symbols. A line is a formula, and what it ranges over.

    The page sets ``∑[i]`` as a sum, ``x[i]`` with a subscript, ``*i*`` in italics and ``**min**``
    in bold.
    """

    name: str
    introduction: str
    primal: Sequence[tuple[str, str]]
    dual: Sequence[tuple[str, str]]


class Picture(Protocol):
    kind: ClassVar[str]
    """The macro of pictures.html that draws it."""

    @property
    def tall(self) -> bool: ...


@dataclass
class ProblemView(ABC, Generic[Own]):
    instance: Own

    dual: ClassVar[type[PricedDual]]
    narrator: ClassVar[type[Narrator]]
    arrival_noun: ClassVar[str]
    has_constants: ClassVar[bool] = False
    """Whether λ and μ scale the duals. Only then is there a region of them to draw."""
    level: ClassVar[str] = "x"
    """The symbol of the levels: the numbers by which a solution is shown as it grows."""
    panels: ClassVar[Mapping[str, str]]
    """A title for ``level`` and for each symbol of the dual, in the page's order."""
    opening: ClassVar[str] = "Nothing is decided, and every variable is 0."
    """How things stand before the first arrival."""
    describes_infeasible: ClassVar[bool] = True
    """Whether an application can tell a solution that breaks the rules."""
    slackness: ClassVar[str] = "An optimal primal uses only variables whose constraint is tight"
    """What a tight constraint of an optimal dual says of the primal."""
    slack_symbols: ClassVar[Sequence[str]] = ()
    """The variables of the written dual that follow from the others, and that no run gives."""

    @abstractmethod
    def statement(self) -> Statement:
        """What is asked, with the costs and the arrivals: in short form if they are many."""

    def outline(self) -> list[tuple[str, str]] | None:
        """Named lines that show a small instance as on paper; None if its file reads as well."""
        return None

    @abstractmethod
    def legend(self) -> list[str]:
        """Sentences that define the numbers of a step, and the variables of the dual."""

    def programs(self, most: int) -> tuple[LinearProgram, LinearProgram]:
        """The primal, and the very dual that a run's duals are checked against."""
        return primal_program(self.instance, most), dual_program(self.instance, most)

    @abstractmethod
    def duals_from(self, values: Mapping[Label, Fraction]) -> Duals:
        """Duals, from a value for each variable of that dual but the slacks."""

    @property
    @abstractmethod
    def level_names(self) -> Collection[str]:
        """The resources or variables that have a level."""

    @property
    def start(self) -> tuple[Fraction, Fraction]:
        """The online value and the dual objective before the first arrival."""
        return ZERO, ZERO

    def spent(self, run: Judgement) -> Mapping[Label, Fraction]:
        """With ``has_constants``: for the γ of each cost, in order, the online value there."""
        return {}

    def count_prices(self, duals: Any) -> int:
        """How many variables the duals have beyond about one for each level and arrival."""
        return 0

    def dual_after(self, duals: Any, arrivals: int) -> PricedDual:
        """The duals of the first ``arrivals``, for their variables and their objective."""
        return self.dual(self.instance, duals)

    def variable_lister(self, duals: Any) -> Callable[[], dict[str, Any]] | None:
        """What lists these duals for a report; None if they are too many."""
        return partial(duals.to_json, nearest)

    def why_no_region(self, duals: Any) -> str | None:
        """Why the pairs (λ, μ) that suit these duals are not even sought."""
        return None if self.has_constants else "This problem has no λ and μ."

    def solution_note(self, solution: Solution) -> str:
        """What follows "the algorithm's cost", if a feasible solution's value needs more words."""
        return ""

    def advice(self, algorithm: str, failed: Sequence[str]) -> str | None:
        """What to try after a refutation that is known for this problem."""
        return None

    @abstractmethod
    def formulation(self) -> Formulation: ...

    @abstractmethod
    def first_rows(self) -> Iterator[Inequality]:
        """The primal's rows from the first on, without building the LP."""

    def picture(self, loads: Sequence[Mapping[str, Fraction]]) -> Picture | str | None:
        """A picture of the narrator's ``loads``; or a sentence on why one is missing."""
        return None
