"""What covering and packing share: one x and one β a resource, rows, and a single γ."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, TypeVar

from certify.running.judgement import Judgement
from certify.views.problems.configurations import ConfigurationDual, ConfigurationView, RowDuals
from certify.views.problems.constraints import ChainLine, Constraint, Notes
from certify.views.problems.cost_words import function_text
from certify.views.problems.interface import Formulation
from certify.views.problems.statement import Part, linear_text, part
from certify.views.symbols import Term, labelled, number, set_text
from instances.basics import clock
from instances.basics.notes import counted
from instances.basics.numbers import ZERO
from instances.problems.any_problem import Fractional
from instances.problems.row_problems import Covering, Packing, Row
from lp_models.optimum.candidate import Candidate
from lp_models.solving.linear_program import Label

Rows = TypeVar("Rows", Covering, Packing)


class RowView(ConfigurationView[Rows]):
    def solution_note(self, solution: Fractional) -> str:
        if set(solution.values()) <= {0, 1}:
            return ", for a 0/1 solution"
        return " F(x), for a fractional x read as probabilities"

    def _objective(self, title: str) -> Part:
        instance = self.instance
        return Part(title, [("f", function_text(instance.objective, instance.resources))])

    def _rows(self, title: str, relation: str) -> Part:
        def asked(row: Row) -> tuple[str, str]:
            return row.name, f"{linear_text(row.coefficients, 'x')} {relation} {number(row.rhs)}"

        return part(title, self.instance.rows, asked)

    def _sizes(self) -> str:
        resources, rows = len(self.instance.resources), len(self.instance.rows)
        return (
            f"This instance has {counted(resources, 'resource')} and {counted(rows, 'row')}. "
            "Each resource has an x from 0 to 1: how much of it is chosen."
        )

    def spent(self, run: Judgement) -> Mapping[Label, Fraction]:
        return {Label("gamma"): run.value or ZERO}

    def _formulation(
        self, ending: str, row: tuple[str, str], index: str, entry: str, box: bool = False
    ) -> Formulation:
        """``row`` is the rows' line in the primal. ``index`` is that of α, and ``entry`` of b.

        With ``box``, each x ≤ 1 is a row, and has a multiplier.
        """
        minimising = self.instance.sign > 0
        sense, other, relation = ("min", "max", "≤") if minimising else ("max", "min", "≥")
        introduction = (
            "x[e] says that resource *e* is taken, and z[S] that exactly the set *S* is: "
            "such a set is a *configuration*. Each row is divided by its right-hand side, which "
            f"gives its entries *b*{ending}"
        )
        primal = [
            (f"**{sense}** ∑[S]f[](*S*) z[S]", ""),
            row,
            *[("x[e] ≤ 1", "each resource e")] * box,
            ("∑[S ∋ e]z[S] = x[e]", "each resource e"),
            ("∑[S]z[S] = 1", ""),
            ("*x*, *z* ≥ 0", ""),
        ]
        boxes, own = " + ∑[e]box[e]" * box, " + box[e]" * box
        dual = [
            (f"**{other}** ∑[{index}]α[{index}]{boxes} + γ[]", ""),
            (f"∑[{index}]b[{entry}] α[{index}]{own} {relation} β[e]", "each resource e"),
            (f"γ[] + ∑[e ∈ S]β[e] {relation} f[](*S*)", "each set S"),
            (f"*α*{', *box*' * box} ≥ 0; *β*, *γ* free", ""),
        ]
        return Formulation("the configuration LP", introduction, primal, dual)


class RowDual(ConfigurationDual):
    instance: Covering | Packing
    duals: RowDuals
    row_reason: ClassVar[str]
    """Why a feasible set's entries bound the α of the rows."""

    @abstractmethod
    def multipliers(self) -> dict[Label, Fraction]:
        """The variables of the rows, in the order of ``duals.rows``."""

    def variables(self) -> dict[Label, Fraction]:
        beta = labelled("beta", self.duals.beta)
        return self.multipliers() | beta | {Label("gamma"): self.duals.gamma}

    @cached_property
    def _columns(self) -> dict[str, list[Term]]:
        columns: dict[str, list[Term]] = {}
        rows = self.duals.rows(self.instance)
        for label, (value, row) in zip(self.multipliers(), rows, strict=True):
            for name, b in row.items() if value else ():
                columns.setdefault(name, []).append(Term(label, value, b))
        return columns

    def _beta(self, name: str) -> Term:
        return Term(Label("beta", (name,)), self.duals.beta.get(name, ZERO))

    def _resource(self, name: str) -> Constraint:
        """Σ b·α against β_e."""
        column = self._columns.get(name, [])
        return self.judged("resource", f"resource {name}", column, [self._beta(name)])

    def _names(self, items: Sequence[int]) -> list[str]:
        return [self.instance.resources[item] for item in items]

    def linear(self, keep: int, notes: Notes) -> Iterator[Constraint]:
        for name in self.instance.resources:
            clock.tick()
            yield self._resource(name)

    def terms(self, index: int, items: Sequence[int]) -> list[Term]:
        return [Term(Label("gamma"), self.duals.gamma), *map(self._beta, self._names(items))]

    def negative_multipliers(self) -> Iterator[Constraint]:
        for label, value in self.multipliers().items():
            if value < 0:
                where, left = f"the sign of {label.names[0]}'s multiplier", [Term(label, value)]
                yield Constraint("sign", where, value, ">=", ZERO, "violated", left)

    def solution_text(self, best: Candidate) -> str:
        return f"S = {set_text(self._names(best.configurations[0]))}"

    def chain(self, best: Candidate) -> list[ChainLine]:
        taken = list(map(self._resource, self._names(best.configurations[0])))
        whole = self.configuration(0, best.configurations[0])
        loads = sum((own.lhs for own in taken), self.duals.gamma)
        box = " + Σ box" * any(v for own, v in self.multipliers().items() if own.symbol == "box")
        negative = list(self.negative_multipliers())
        return [
            ChainLine("", f"Σ α{box} + γ", self.duals.value, "the dual objective"),
            self.line(f"Σ b·α{box} over S + γ", loads, f"{self.row_reason}, and α ≥ 0", negative),
            self.line("Σ β over S + γ", whole.lhs, "the constraint of each resource in S", taken),
            self.line("f(S)", best.value, "the constraint of the configuration S", [whole]),
        ]
