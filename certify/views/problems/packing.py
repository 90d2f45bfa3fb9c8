"""How packing is told: resources arrive, and each gets its x at once."""

import heapq
from collections.abc import Iterator, Sequence
from fractions import Fraction

from certify.algorithms.protocol import ResourceArrival
from certify.views.problems.interface import Formulation
from certify.views.problems.narration import MOST_OPTIONS, Decision, Narrator
from certify.views.problems.rows import RowDual, RowView, row_terms
from certify.views.symbols import Inequality, counted, labelled, number
from instances.basics.errors import shorten
from instances.problems.any_problem import Fractional
from instances.problems.row_duals import PackingDuals
from instances.problems.row_problems import Packing
from lp_models.solving.linear_program import Label


class _Dual(RowDual):
    duals: PackingDuals
    row_reason = "S fits every row, so its b in a row add to at most 1"

    def multipliers(self) -> dict[Label, Fraction]:
        return labelled("alpha", self.duals.alpha) | labelled("box", self.duals.box)


class _Narrator(Narrator):
    instance: Packing
    arrival: ResourceArrival

    def decision(self, after: Fractional) -> Decision:
        resource, before, named = self.arrival, self.before, self.instance.row_named
        x = {name: float(value) for name, value in before.items() if value}
        gradient, column, share = resource.gradient(x), resource.column, after[resource.name]
        shown = heapq.nlargest(MOST_OPTIONS, column, key=column.__getitem__)
        question = (
            f"All of it would add {number(gradient)} to the value (the gradient), "
            f"and it is in {counted(len(column), 'row')}"
        )
        cut = len(shown) < len(column)
        question += f"; these have the {len(shown)} largest entries." if cut else "."
        rows = [
            (shorten(i), *map(number, (column[i], named[i].load(before), named[i].load(after))))
            for i in shown
        ]
        full = ", or a row is full" if self.built_in == "packing-guarded" else ""
        if not self.built_in:
            answer = f"The algorithm takes x = {number(share)}."
        elif share:
            answer = (
                f"x rises to {number(share)}, and its rows' α with it, "
                f"until its price Σ b·α + box reaches the gradient divided by λ{full}."
            )
        else:
            answer = f"x stays at 0: its price Σ b·α has reached the gradient divided by λ{full}."
        columns = ("row", "entry", "load before", "load after")
        return Decision(question, columns, rows, [False] * len(rows), answer)


class PackingView(RowView[Packing]):
    dual, narrator = _Dual, _Narrator
    arrival_noun = "resource"

    def advice(self, algorithm: str, failed: Sequence[str]) -> str | None:
        if algorithm != "packing" or failed == ["dual"]:
            return None
        return (
            "Algorithm 2 as printed can overfill a row or miss its ratio: "
            "try --algorithm packing-guarded."
        )

    def formulation(self) -> Formulation:
        ending = (
            ".\nThe run's dual also has a multiplier *box* for each *x* ≤ 1, "
            "which counts as a row's *α* does."
        )
        return self._formulation(ending, ("∑[e]b[i, e] x[e] ≤ 1", "each row i"), "i", "i, e")

    def first_rows(self) -> Iterator[Inequality]:
        return (Inequality(row_terms(row.normalised), "<=", "1") for row in self.instance.rows)
