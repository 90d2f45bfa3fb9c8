"""Covering under the two classes of cost in the paper's section 3."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, TypeAlias

from instances.applications.reading import compact, entries, positions, row_json
from instances.basics.errors import located
from instances.basics.frozen import assign
from instances.basics.numbers import ZERO, Number
from instances.costs.plateau import Plateau
from instances.costs.polynomial import Polynomial
from instances.costs.sum import Sum
from instances.costs.weighted import Weighted
from instances.problems.application import Application, Cell, Description
from instances.problems.row_problems import Covering, Row

Rows: TypeAlias = Iterable[Row | Mapping[str, Number]]


def polynomial_covering(
    resources: Iterable[str],
    terms: Iterable[tuple[Iterable[Number], Mapping[str, Number]]],
    rows: Rows,
) -> Covering:
    """Cover arriving rows at the least sum of polynomials of loads.

    A term ([c₁, c₂, …], weights) costs c₁y + c₂y² + … when the chosen resources weigh y.
    """
    read = []
    for index, term in enumerate(terms):
        with located(f"terms[{index}]"):
            coefficients, weights = entries(term, (2,), "(coefficients, weights)")
            read.append(Polynomial(coefficients).of(weights))
    cost = read[0] if len(read) == 1 else Sum(read)
    instance = Covering(positions(resources, "resources"), cost, rows)
    assign(instance, application=PolynomialCovering(instance.resources, tuple(read), instance.rows))
    return instance


def plateau_covering(
    weights: Mapping[str, Number], exponent: Number, m1: Number, m2: Number, rows: Rows
) -> Covering:
    """Cover arriving rows at the cost y^exponent of the chosen weight y, but flat on [m1, m2).

    The resources are the keys of ``weights``.
    """
    cost = Plateau(exponent, m1, m2).of(weights)
    instance = Covering(weights, cost, rows)
    assign(instance, application=PlateauCovering(instance.resources, (cost,), instance.rows))
    return instance


@dataclass(frozen=True)
class _LoadCovering(Application):
    resources: tuple[str, ...]
    terms: tuple[Weighted, ...]
    rows: tuple[Row, ...]

    def _loads(self, x: Mapping[str, Fraction]) -> list[Fraction]:
        """The mean load of each term."""
        return [sum((w * x.get(e, 0) for e, w in t.weights.items()), ZERO) for t in self.terms]

    def _bought(self, x: Mapping[str, Fraction]) -> Sequence[Mapping[str, Cell]]:
        return [{"resource": e, "share": float(x[e])} for e in self.resources if x.get(e)]


class PolynomialCovering(_LoadCovering):
    kind: ClassVar[str] = "polynomial_covering"

    def to_json(self) -> dict[str, Any]:
        written = (term.to_json() for term in self.terms)
        terms = [{key: term[key] for key in ("coefficients", "weights")} for term in written]
        resources, rows = list(self.resources), list(map(row_json, self.rows))
        return compact("covering", self.kind, resources=resources, terms=terms, rows=rows)

    def describe(self, decisions: Any) -> Description:
        heaviest = max(self._loads(decisions), default=ZERO)
        return Description({"largest_mean_load": float(heaviest)}, self._bought(decisions))


class PlateauCovering(_LoadCovering):
    kind: ClassVar[str] = "plateau_covering"

    def to_json(self) -> dict[str, Any]:
        written = self.terms[0].to_json()
        cost = {key: written[key] for key in ("exponent", "m1", "m2", "weights")}
        return compact("covering", self.kind, **cost, rows=list(map(row_json, self.rows)))

    def describe(self, decisions: Any) -> Description:
        (load,), (m1, m2) = self._loads(decisions), self.terms[0].curve.bends or ()
        where = "below" if load < m1 else "on" if load < m2 else "past"
        facts: dict[str, Cell] = {"mean_load": float(load), "position": f"{where} the plateau"}
        return Description(facts, self._bought(decisions))
