"""How covering is told: rows arrive, and x rises until each is covered."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np

from certify.views.problems.configurations import CONSTANTS
from certify.views.problems.interface import Formulation
from certify.views.problems.narration import MOST_OPTIONS, Decision, Narrator, which_are_shown
from certify.views.problems.rows import RowDual, RowView
from certify.views.problems.statement import Statement
from certify.views.symbols import Inequality, number, sum_text, terms_of, unlabelled
from instances.basics.errors import shorten
from instances.basics.numbers import ZERO
from instances.problems.any_problem import Fractional
from instances.problems.row_duals import CoveringDuals
from instances.problems.row_problems import Covering, Row
from lp_models.solving.linear_program import Label


class _Dual(RowDual):
    duals: CoveringDuals
    row_reason = "S covers every row, so its b in a row add to at least 1"

    def multipliers(self) -> dict[Label, Fraction]:
        return {
            Label("alpha", (row, tuple(sorted(given))) if given else (row,)): value
            for (row, given), value in self.duals.alpha.items()
        }

    def in_program(self) -> dict[Label, Fraction]:
        """A resource that is given but is not in the row changes nothing, so such α add up."""
        values = {label: v for label, v in self.variables().items() if label.symbol != "alpha"}
        for (row, given), value in self.duals.alpha.items():
            within = given.intersection(self.instance.row_named[row].normalised)
            ordered = tuple(sorted(within, key=self.instance.position.__getitem__))
            label = Label("alpha", (row, ordered))
            values[label] = values.get(label, ZERO) + value
        return values


class _Narrator(Narrator):
    instance: Covering
    arrival: Row

    def decision(self, after: Fractional) -> Decision:
        instance, row, before = self.instance, self.arrival, self.before
        names = list(row.normalised)
        shown = heapq.nlargest(MOST_OPTIONS, names, key=lambda e: after[e] - before[e])
        risen = sum(after[e] > before[e] for e in names)
        shown.sort(key=instance.position.__getitem__)
        x = {name: float(value) for name, value in before.items() if value}
        slopes = instance.objective.gradient(x, shown)(np.array([x.get(e, 0.0) for e in shown]))
        terms = terms_of("x", row.normalised)
        question = f"It asks {sum_text(terms)} ≥ 1, and stands at {number(row.load(before))}."
        question += which_are_shown(len(shown), len(names), risen, "rise")
        if before == after:
            answer = "Nothing rises" + (": the row is covered already." if self.built_in else ".")
        elif self.built_in:
            answer = (
                "The x rise together, the cheap ones faster, until the row stands at "
                f"{number(row.load(after))}. The rate is (b·x + 1/d)/(λβ), where b is the entry "
                "and d the most resources in a row."
            )
        else:
            answer = f"The algorithm brings the row to {number(row.load(after))}."
        rows = [
            (shorten(e), *map(number, (row.normalised[e], slope, before[e], after[e])))
            for e, slope in zip(shown, slopes.tolist(), strict=True)
        ]
        columns = ("resource", "entry", "gradient", "x before", "x after")
        return Decision(question, columns, rows, [after[e] != before[e] for e in shown], answer)

    def known_duals(
        self, arrivals: range, costs: Sequence[Fraction], moved: bool
    ) -> tuple[Mapping[Label, Fraction], None] | None:
        """The duals of the paper's algorithm move only as x does."""
        return ({}, None) if self.built_in == "covering" and not moved else None


class CoveringView(RowView[Covering]):
    dual, narrator = _Dual, _Narrator
    arrival_noun = "row"

    def statement(self) -> Statement:
        task = (
            f"{self._sizes()} Rows arrive one at a time, and each must be met at once by raising "
            "some x. No x may fall. The aim is the least cost."
        )
        return Statement(task, [self._objective("The cost"), self._rows("The arrivals", "≥")])

    def legend(self) -> list[str]:
        return [
            "Each row is divided by its right-hand side, so it asks for 1. An entry is a "
            "resource's coefficient in it, and a gradient is how fast the cost rises with that x. "
            "In the duals, α is what a row is charged, where a set beside the row's name counts "
            "as chosen already. β is a resource's price, and γ makes up for prices that add to "
            "more than a set's cost.",
            CONSTANTS,
        ]

    def duals_from(self, values: Mapping[Label, Fraction]) -> CoveringDuals:
        alpha = {own.names: value for own, value in values.items() if own.symbol == "alpha"}
        return CoveringDuals(alpha, unlabelled("beta", values), values[Label("gamma")])

    def formulation(self) -> Formulation:
        ending = (
            ". It has a *knapsack-cover row* for each set *A*: what it still asks once *A* is "
            "taken."
        )
        row = "∑[e ∉ A]b[i, e, A] x[e] ≥ 1", "each row i and set A"
        return self._formulation(ending, row, "i, A", "i, e, A")

    def first_rows(self) -> Iterator[Inequality]:
        return (Inequality(terms_of("x", row.cover()), ">=", "1") for row in self.instance.rows)
