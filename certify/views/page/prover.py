"""The part of the page in which the reader chooses the duals.

Its script is given linear inequalities and nothing else: it knows no problem. The file that it
saves is written here, with a gap for each variable.
"""

import json
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from certify.kernel.checker import checker_of
from certify.views.symbols import Inequality, Term, number
from certify.views.walkthrough import Walkthrough
from certify.views.walkthrough.checked_dual import DualConstraint, checked_dual
from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ZERO, ratio_text

_SECONDS = 10


def prover_of(walkthrough: Walkthrough) -> "Prover | str":
    """Or why this instance has none."""
    try:
        with clock.limit(_SECONDS):
            return Prover(walkthrough)
    except UnfinishedError as error:
        return str(error)


class Prover:
    def __init__(self, walkthrough: Walkthrough) -> None:
        self._run, self._view = run, view = walkthrough.run, walkthrough.view
        self.dual = dual = checked_dual(view)
        self.optimum = dual.solve()
        self.of_run: list[Fraction] | None = None
        if run.duals is not None and run.check is not None:
            values = view.dual(run.instance, run.duals.against(run.instance)).in_program()
            self.of_run = [values.get(label, ZERO) for label in dual.labels]
        self.in_floats = bool(self.of_run and run.tolerance)
        self.saves_online = run.solution is not None and not (
            run.violations or checker_of(run.instance).primal_violations(run.solution)
        )
        if self.saves_online:
            self._solution = run.solution
        elif best := walkthrough.outcome.optimum.best:
            self._solution = best.solution
        else:
            raise UnfinishedError("no feasible solution was found in time")

    @property
    def objective(self) -> list[Term]:
        return self._terms(dict(enumerate(self.dual.costs)))

    def written(self, own: DualConstraint) -> Inequality:
        left, right = self._sides(own)
        return Inequality(self._terms(left), own.relation, self._terms(right) or number(own.rhs))

    def _terms(self, coefficients: Mapping[int, Fraction]) -> list[Term]:
        terms = [Term(self.dual.labels[k], coefficient=a) for k, a in coefficients.items() if a]
        return sorted(terms, key=lambda term: term.label.symbol != "gamma")

    def _sides(self, own: DualConstraint) -> tuple[dict[int, Fraction], dict[int, Fraction]]:
        """Against 0, the negative terms go to the right."""
        right = {k: -a for k, a in own.terms.items() if a < 0 and not own.rhs}
        return {k: a for k, a in own.terms.items() if k not in right}, right

    def numbers(self) -> dict[str, Any]:
        """The script's data, without any name. A sum is its constant and its terms."""
        dual, best, run = self.dual, self.optimum, self._run

        def linear(constant: Fraction, terms: Mapping[int, Fraction]) -> list[Any]:
            return [ratio_text(constant), [[k, ratio_text(a)] for k, a in terms.items() if a]]

        def constraint(own: DualConstraint, used: Fraction) -> dict[str, Any]:
            left, right = self._sides(own)
            sides = {"left": linear(ZERO, left), "right": linear(own.rhs, right)}
            return sides | {"relation": own.relation, "used": ratio_text(abs(used))}

        rated = self.saves_online and run.value_is_exact and not run.is_sampled
        return {
            "maximise": dual.sign < 0,
            "objective": linear(dual.constant, dict(enumerate(dual.costs))),
            "free": dual.free,
            "room": _texts(best.room),
            "constraints": list(map(constraint, dual.constraints, best.used)),
            "lp": ratio_text(best.value),
            "online": ratio_text(run.value) if rated and run.value is not None else None,
            "presets": {"run": _texts(self.of_run or []), "optimal": _texts(best.duals)},
        }

    def file(self) -> str:
        """A solution file, as a JSON list in ASCII: its text, cut where a variable's number goes.

        It claims no ratio, so it is certified exactly when its duals are feasible.
        """
        numbered = {label: Fraction(k) for k, label in enumerate(self.dual.labels)}
        duals = self._view.duals_from(numbered)
        solution = self._run.instance.solution_to_json(self._solution, ratio_text)

        def text(mark: str) -> str:
            gaps = duals.to_json(lambda k: f"{mark}{k}")
            keys = {"format": 1, "name": "my duals", "solution": solution, "duals": gaps}
            return json.dumps(keys, indent=1) + "\n"

        mark = "@" * (text("").count("@") + 1)  # so it is in no name
        pieces = re.split(f'"{mark}([0-9]+)"', text(mark))
        return json.dumps([int(own) if k % 2 else own for k, own in enumerate(pieces)])


def _texts(values: Sequence[Fraction]) -> list[str]:
    return list(map(ratio_text, values))
