"""The constraints of an online LP, and of its dual as ``instances.problems.lp_duals`` states it."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from certify.kernel.checker import NOISE, ROUNDING, Checker, Reference
from certify.kernel.shapes import Values
from certify.kernel.violation import DualCheck, Violation, worst_first
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError, quote
from instances.basics.numbers import ONE, ZERO, rational, show, total
from instances.formats.models import Model
from instances.problems.any_problem import Fractional
from instances.problems.lp_duals import LPDuals, multiples_within, proof_from
from instances.problems.lp_parts import LPRow, LPVariable
from instances.problems.online_lp import OnlineLP


class _Duals(Model):
    rows: Values | None = None
    upper: Values | None = None

    def build(self) -> LPDuals:
        return LPDuals(self.rows or {}, self.upper)


class LPChecker(Checker[OnlineLP]):
    solution_shape, duals_shape = Values, _Duals

    def read_solution(self, encoded: Any) -> Fractional:
        for name in encoded:
            if name not in self.instance.all_variables:
                raise InputError(f"{quote(name)} is not a variable")
        return self.instance.completed({name: rational(x) for name, x in encoded.items()})

    def primal_violations(self, solution: Fractional) -> list[Violation]:
        lp, x = self.instance, self.instance.completed(solution)
        found = [variable_violation(own, x[name]) for name, own in lp.all_variables.items()]
        for name, row in clock.ticking(lp.all_rows.items()):
            load = total(a * x[key] for key, a in lp.entries[name].items() if x[key])
            found.append(row_violation(row, load))
        return worst_first(list(filter(None, found)))

    def require_known(self, duals: LPDuals) -> None:
        duals.against(self.instance)

    def check_constraints(self, result: DualCheck, duals: LPDuals) -> None:
        found = list(self._violations(duals, result.tolerance))
        result.add(found, len(found))
        result.methods.add("enumeration")
        if found:
            result.hint = self._other_signs(duals, result.tolerance) or self._factor(duals)

    def _violations(self, duals: LPDuals, tolerance: Fraction) -> Iterator[Violation]:
        lp = self.instance
        noise = tolerance and NOISE * max(map(abs, duals.rows.values()), default=ZERO)
        for row, y in duals.rows.items():
            if y.numerator < 0 and lp.all_rows[row].relation != "=":
                yield Violation("sign", f"multiplier of row {row}", {"row": row}, y, ">=", ZERO)
        for name, z in duals.upper.items():
            if z < 0:
                where = f"multiplier of the upper bound of {name}"
                yield Violation("sign", where, {"variable": name}, z, ">=", ZERO)
        for name, own in clock.ticking(lp.all_variables.items()):
            if (slack := duals.slack(name)).numerator < 0 or (slack and own.lower is None):
                z = duals.upper.get(name, ZERO)
                column = [(a, duals.rows.get(row, ZERO)) for row, a in lp.columns[name].items()]
                size = total(map(abs, [own.cost, z, *(a * y for a, y in column)]))
                if not own.cost:  # every term may then be a solver's noise
                    size += noise * total(abs(a) for a, y in column if y)
                if abs(slack) > tolerance * size:
                    lhs = duals.prices[name] - lp.sign * z
                    where, names = f"variable {name}", {"variable": name}
                    relation = "<=" if lhs > own.cost else ">="
                    yield Violation("variable", where, names, lhs, relation, own.cost)  # type: ignore[arg-type]

    def _other_signs(self, duals: LPDuals, tolerance: Fraction) -> str | None:
        """Solvers differ: some negate every multiplier, and some give ∂objective/∂rhs."""
        lp, upper = self.instance, {name: abs(z) for name, z in duals.upper.items()}
        turned, others = ("≤", "≥ and =") if lp.sign > 0 else ("≥", "≤ and =")
        for along, against, which in (
            (-1, -1, "all the multipliers"),
            (1, -1, f"the multipliers of the {turned} rows"),
            (-1, 1, f"the multipliers of the {others} rows"),
            (1, 1, "the multipliers of the upper bounds"),
        ):
            rows = {
                k: y * (along if lp.direction(k) > 0 else against) for k, y in duals.rows.items()
            }
            if not any(self._violations(LPDuals(rows, upper).against(lp), tolerance)):
                return (
                    f"The duals hold with {which} negated. Solvers differ in sign: here every "
                    "inequality's multiplier is at least 0."
                )
        return None

    def _factor(self, duals: LPDuals) -> str | None:
        """Dual fitting: the multiple nearest 1 at which every constraint holds."""
        lp, limits = self.instance, []
        if next(self._violations(duals, ZERO)).family == "sign":
            return None
        for name, own in lp.all_variables.items():
            cost, price = lp.sign * own.cost, lp.sign * own.cost - duals.slack(name)
            limits += [(cost, price)] + [(-cost, -price)] * (own.lower is None)
        if (span := multiples_within(limits)) is None or span[1] == 0:
            return None
        t = span[0] if span[0] > 1 else span[1] or ONE
        verb, factor = ("multiplied", t) if t > 1 else ("divided", 1 / t)
        short = factor.denominator < 10**6 and not duals.rounded
        return f"The duals hold once {verb} by {factor if short else 'about ' + show(factor)}."

    def confirms_value(
        self, result: DualCheck, given: LPDuals, duals: LPDuals, reference: Reference | None
    ) -> bool:
        """Large multipliers that cancel earn a large allowance, so a feasible dual must agree."""
        if not any(self._violations(given, ZERO)):
            return True
        lp = self.instance
        scale = max(abs(given.value), NOISE * size_of_objective(lp, given))
        least = lp.sign * given.value - ROUNDING * result.tolerance * scale
        if (own := proof_from(lp, duals.rows)) and lp.sign * own.bound >= least:
            return True
        result.reference = reference() if reference else None
        if result.reference is None:
            raise UnfinishedError(
                "the duals hold only within the tolerance, and only the LP can confirm their value"
            )
        return lp.sign * result.reference.bound >= least


def size_of_objective(lp: OnlineLP, duals: LPDuals) -> Fraction:
    """The total size of its terms, up to what the LP's own numbers can explain."""
    variables = lp.all_variables.values()
    sides = [row.rhs for row in lp.all_rows.values()]
    sides += [end or ZERO for own in variables for end in (own.lower, own.upper)]
    dearest = max((abs(own.cost) for own in variables), default=ZERO)
    return min(duals.against(lp).size, dearest * max(map(abs, sides), default=ZERO))


def variable_violation(variable: LPVariable, x: Fraction, whole: bool = False) -> Violation | None:
    """A bound that x misses; or that it is not whole, if the variable or the caller asks that."""
    name, nearest = variable.name, variable.clipped(x)
    if nearest != x:
        family, where = "bound", f"{'lower' if x < nearest else 'upper'} bound of {name}"
    elif (variable.integer or whole) and x.denominator != 1:
        family, where, nearest = "integer", f"{name}, which is not whole", Fraction(round(x))
    else:
        return None
    return Violation(family, where, {"variable": name}, x, ">=" if x < nearest else "<=", nearest)


def row_violation(row: LPRow, load: Fraction) -> Violation | None:
    if row.holds(load):
        return None
    where, names = f"row {row.name}", {"row": row.name}
    return Violation("row", where, names, load, ">=" if load < row.rhs else "<=", row.rhs)
