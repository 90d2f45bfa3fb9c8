"""How packing is told: resources arrive, and each gets its x at once."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np

from certify.algorithms.protocol import ResourceArrival
from certify.views.problems.configurations import CONSTANTS
from certify.views.problems.interface import Formulation
from certify.views.problems.narration import MOST_OPTIONS, Decision, Narrator
from certify.views.problems.rows import RowDual, RowView
from certify.views.problems.statement import Statement, amounts_text, part
from certify.views.symbols import Inequality, labelled, number, terms_of, unlabelled
from instances.basics.errors import shorten
from instances.basics.notes import counted
from instances.problems.any_problem import Fractional
from instances.problems.row_duals import PackingDuals
from instances.problems.row_problems import Packing
from lp_models.explicit.configurations import each
from lp_models.solving.linear_program import Label, LinearProgram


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

    def statement(self) -> Statement:
        instance = self.instance

        def uses(name: str) -> tuple[str, str]:
            column = {i: instance.row_named[i].coefficients[name] for i in instance.columns[name]}
            return name, amounts_text(column)

        task = (
            f"{self._sizes()} Resources arrive one at a time, and each gets its x at once and for "
            "good. No row may pass its limit. The aim is the greatest value."
        )
        arrivals = part("The arrivals, and what each takes of the rows", instance.resources, uses)
        return Statement(
            task, [self._objective("The value"), self._rows("The rows", "≤"), arrivals]
        )

    def legend(self) -> list[str]:
        return [
            "Each row is divided by its limit, so its load may reach 1. An entry, b, is the share "
            "of the row that all of a resource would take. In the duals, α is a row's price, box "
            "is the price of the limit x ≤ 1, β is what a resource is credited with, and γ makes "
            "up for credits that add to less than a set's value.",
            CONSTANTS,
        ]

    def programs(self, most: int) -> tuple[LinearProgram, LinearProgram]:
        """With the rows x ≤ 1. The others imply them, but a run's duals give them multipliers."""
        primal, dual = super().programs(most)
        resources = self.instance.resources
        boxes, ones, x = each("box", resources), [1] * len(resources), np.arange(len(resources))
        primal.put(primal.add_rows(boxes, "<=", ones) + x, x, 1)
        dual.put(x, dual.add_variables(boxes, ones) + x, 1)
        return primal, dual

    def duals_from(self, values: Mapping[Label, Fraction]) -> PackingDuals:
        alpha, beta, box = (unlabelled(symbol, values) for symbol in ("alpha", "beta", "box"))
        return PackingDuals(alpha, beta, values[Label("gamma")], box)

    def formulation(self) -> Formulation:
        row = "∑[e]b[i, e] x[e] ≤ 1", "each row i"
        return self._formulation(".", row, "i", "i, e", box=True)

    def first_rows(self) -> Iterator[Inequality]:
        return (Inequality(terms_of("x", row.normalised), "<=", "1") for row in self.instance.rows)
