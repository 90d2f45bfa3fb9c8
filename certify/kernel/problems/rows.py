"""The constraints of covering and packing. x meets its rows and lies in [0, 1]; and in the dual

covering     Σ b·α ≤ β_e,  α ≥ 0               γ + Σ β over S ≤ f(S)
packing      Σ b·α + box_e ≥ β_e,  α, box ≥ 0  γ + Σ β over S ≥ f(S)
"""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, Literal

from certify.kernel.configurations import ConfigurationChecker
from certify.kernel.shapes import Value, Values, once_each
from certify.kernel.violation import DualCheck, Violation, braces, worst_first
from instances.basics.errors import InputError, quote
from instances.basics.numbers import (
    ONE,
    ZERO,
    rational,
)
from instances.formats.models import Model, Name
from instances.problems.any_problem import Fractional
from instances.problems.row_duals import (
    CoveringDuals,
    PackingDuals,
    RowDuals,
    RowPricing,
    resource_prices,
    row_loads,
)
from instances.problems.row_problems import Row, RowProblem


class _Multiplier(Model):
    row: Name
    given: tuple[Name, ...] = ()
    value: Value


class _CoveringDuals(Model):
    alpha: list[_Multiplier]
    beta: Values
    gamma: Value

    def build(self) -> CoveringDuals:
        alpha = (((a.row, frozenset(a.given)), a.value) for a in self.alpha)
        return CoveringDuals(once_each(alpha, "alpha"), self.beta, self.gamma)


class _PackingDuals(Model):
    alpha: Values
    beta: Values
    gamma: Value
    box: Values | None = None

    def build(self) -> PackingDuals:
        return PackingDuals(self.alpha, self.beta, self.gamma, self.box)


class _RowChecker(ConfigurationChecker[RowProblem]):
    solution_shape = Values

    def read_solution(self, encoded: Any) -> Fractional:
        for name in encoded:
            if name not in self.instance.position and name not in self.instance.forbidden:
                raise InputError(f"{quote(name)} is not a resource")
        return {name: rational(x) for name, x in encoded.items()}

    def primal_violations(self, solution: Fractional) -> list[Violation]:
        found = forbidden_violations(self.instance, solution)
        for name in self.instance.resources:
            if (value := solution.get(name, ZERO)) < 0:
                found.append(
                    Violation("box", f"x of {name}", {"resource": name}, value, ">=", ZERO)
                )
            elif value > 1:
                found.append(Violation("box", f"x of {name}", {"resource": name}, value, "<=", ONE))
        rows = (row_violation(r, r.load(solution), self.instance.sign) for r in self.instance.rows)
        return worst_first([*found, *filter(None, rows)])

    def is_integral(self, solution: Fractional) -> bool:
        return all(x in (0, 1) for x in solution.values())

    def value(self, solution: Fractional) -> tuple[Fraction | None, bool]:
        """F of a fractional x is left to floating point, unless it is linear."""
        function, x = self.instance.objective, {name: v for name, v in solution.items() if v}
        if self.is_integral(x) or (function.structure and not function.structure.curves):
            return super().value(x)
        return rational(function.expectation({name: float(v) for name, v in x.items()})), False

    def check_constraints(self, result: DualCheck, duals: RowDuals) -> None:
        instance, prices = self.instance, resource_prices(self.instance, duals.beta)
        rows = list(duals.rows(instance))
        loads = sizes = row_loads(instance, rows)
        if any(multiplier < 0 for multiplier, _ in rows):
            sizes = row_loads(instance, ((abs(multiplier), row) for multiplier, row in rows))
        relation: Literal["<=", ">="] = "<=" if instance.sign > 0 else ">="
        for name, load in loads.items():
            beta = duals.beta.get(name, ZERO)
            excess = load - beta if instance.sign > 0 else beta - load
            if excess > 0 and excess > result.tolerance * (sizes[name] + abs(beta)):
                where, names = f"resource {name}", {"resource": name}
                result.add([Violation("resource", where, names, load, relation, beta)], 1)
        for value, where, named in self._negative(duals):
            result.add([Violation("sign", where, named, value, ">=", ZERO)], 1)
        self.check_configurations(result, 0, duals.gamma, prices)

    @abstractmethod
    def _negative(self, duals: Any) -> Iterator[tuple[Fraction, str, dict[str, Any]]]:
        """Each multiplier below 0, with its name in words and as data."""

    def require_known(self, duals: RowDuals) -> None:
        duals = duals.against(self.instance)
        list(duals.rows(self.instance))
        resource_prices(self.instance, duals.beta)

    def pricing(self, duals: RowDuals) -> RowPricing:
        return RowPricing(self.instance, duals.multipliers)

    def name_configuration(self, index: int, items: Sequence[int]) -> tuple[str, dict[str, Any]]:
        chosen = [self.instance.resources[item] for item in sorted(items)]
        return f"configuration {braces(chosen)}", {"configuration": chosen}


class CoveringChecker(_RowChecker):
    duals_shape = _CoveringDuals

    def _negative(self, duals: CoveringDuals) -> Iterator[tuple[Fraction, str, dict[str, Any]]]:
        for (row, given), value in duals.alpha.items():
            if value < 0:
                where = f"α of row {row} given {braces(sorted(given))}"
                yield value, where, {"row": row, "given": sorted(given)}


class PackingChecker(_RowChecker):
    duals_shape = _PackingDuals

    def _negative(self, duals: PackingDuals) -> Iterator[tuple[Fraction, str, dict[str, Any]]]:
        yield from ((a, f"α of row {row}", {"row": row}) for row, a in duals.alpha.items() if a < 0)
        for resource, value in duals.box.items():
            if value < 0:
                yield value, f"box multiplier of {resource}", {"resource": resource}


def forbidden_violations(instance: RowProblem, x: Fractional) -> list[Violation]:
    """A resource that a row with the limit 0 forbids must be at 0."""
    found = []
    for name, row in instance.forbidden.items():
        if (load := row.coefficients[name] * x.get(name, ZERO)) > 0:
            found.append(Violation("row", f"row {row.name}", {"row": row.name}, load, "<=", ZERO))
        elif load < 0:
            found.append(Violation("box", f"x of {name}", {"resource": name}, x[name], ">=", ZERO))
    return found


def row_violation(row: Row, load: Fraction, sign: int) -> Violation | None:
    """``load`` is the row's left-hand side over its right-hand side."""
    if sign * (1 - load) <= 0:
        return None
    where, names = f"row {row.name}", {"row": row.name}
    return Violation("row", where, names, load * row.rhs, ">=" if sign > 0 else "<=", row.rhs)
