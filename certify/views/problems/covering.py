"""How covering is told: rows arrive, and x rises until each is covered."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np

from certify.views.problems.interface import Formulation
from certify.views.problems.narration import MOST_OPTIONS, Decision, Narrator, which_are_shown
from certify.views.problems.rows import RowDual, RowView, row_terms
from certify.views.symbols import Inequality, number, sum_text
from instances.basics.errors import shorten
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
        terms = row_terms(row.normalised)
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

    def formulation(self) -> Formulation:
        ending = ", and has a\nknapsack-cover row for each set *A* that is taken as given."
        row = "∑[e ∉ A]b[i, e, A] x[e] ≥ 1", "each row i and set A"
        return self._formulation(ending, row, "i, A", "i, e, A")

    def first_rows(self) -> Iterator[Inequality]:
        return (Inequality(row_terms(row.cover()), ">=", "1") for row in self.instance.rows)
