"""Linear expressions that are written as PuLP's are, and whose numbers stay exact.

PuLP's own cannot hold 1/3: version 4 stores doubles, and version 3 divides in floating point.
No double shows whether it was rounded, so whatever has passed through PuLP is refused.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, NoReturn, TypeAlias

from instances.basics.errors import InputError
from instances.basics.numbers import ONE, ZERO, Number, number
from instances.problems.lp_parts import Relation

Term: TypeAlias = "Expression | Number"

_FOREIGN = "this has a variable of another model: make each one with this builder's variable()"
_ROUNDS = "PuLP rounds numbers: use lp.variable(), and lp.sum() in place of pulp.lpSum()"


class Expression:
    """constant + Σ terms[name]·name. It never changes: each operation gives a new one."""

    def __init__(
        self, algebra: "Algebra", terms: dict[str, Fraction], constant: Fraction = ZERO
    ) -> None:
        self._algebra, self.terms, self.constant = algebra, terms, constant

    def __add__(self, other: Term) -> "Expression":
        return self._algebra.sum([self, other])

    __radd__ = __add__

    def __neg__(self) -> "Expression":
        return self * -1

    def __pos__(self) -> "Expression":
        return self

    def __sub__(self, other: Term) -> "Expression":
        return self + -self._algebra.read(other)

    def __rsub__(self, other: Term) -> "Expression":
        return -self + other

    def __mul__(self, other: Term) -> "Expression":
        factor, rest = self._algebra.read(other), self
        if factor.terms:
            factor, rest = rest, factor
        if factor.terms:
            raise InputError("a product of two variables is not linear")
        terms = {name: a * factor.constant for name, a in rest.terms.items()}
        return Expression(self._algebra, terms, rest.constant * factor.constant)

    __rmul__ = __mul__

    def __truediv__(self, other: Term) -> "Expression":
        if (divisor := self._algebra.read(other)).terms or not divisor.constant:
            raise InputError("an expression can be divided only by a number other than 0")
        return self * (1 / divisor.constant)

    def __ge__(self, other: Term) -> "Comparison":
        return Comparison(self - other, ">=")

    def __le__(self, other: Term) -> "Comparison":
        return Comparison(self - other, "<=")

    def __eq__(self, other: Any) -> "Comparison":  # type: ignore[override]
        return Comparison(self - other, "=")

    __hash__ = object.__hash__

    def __iter__(self) -> NoReturn:
        """``pulp.lpSum`` tries this on each of its terms."""
        raise InputError(f"an expression is not a list of terms. {_ROUNDS}")

    def __repr__(self) -> str:
        return " + ".join([*(f"{a}*{name}" for name, a in self.terms.items()), str(self.constant)])


class Comparison(NamedTuple):
    """``difference``, the left side less the right, against 0."""

    difference: Expression
    relation: Relation

    def __bool__(self) -> bool:
        raise InputError("a row is neither true nor false: write a <= x <= b as two rows")


class Algebra:
    """The expressions of one builder."""

    def variable(self, name: str) -> Expression:
        return Expression(self, {name: ONE})

    def sum(self, parts: Iterable[Term]) -> Expression:
        """As for ``pulp.lpSum``, a mapping stands for its values, and one expression for itself."""
        if isinstance(parts, Expression) or _is_pulps(parts):
            return self.read(parts)
        terms: dict[str, Fraction] = {}
        constant = ZERO
        for part in map(self.read, parts.values() if isinstance(parts, Mapping) else parts):
            constant += part.constant
            shared = (
                {name: terms[name] + a for name, a in part.terms.items() if name in terms}
                if terms
                else {}
            )
            terms |= part.terms
            terms |= shared
        return Expression(self, terms, constant)

    def read(self, given: Any) -> Expression:
        """An expression, or a number."""
        if isinstance(given, Expression):
            if given._algebra is not self:
                raise InputError(_FOREIGN)
            return given
        if _is_pulps(given):
            raise InputError(_ROUNDS)
        return Expression(self, {}, number(given))

    def comparison(self, given: Any) -> Comparison:
        if isinstance(given, Comparison):
            return Comparison(self.read(given.difference), given.relation)
        if _is_pulps(given):
            raise InputError(_ROUNDS)
        raise InputError(
            "expected a comparison such as x + y >= 1; one with no variable yet is lp.sum() <= 1"
        )


def _is_pulps(given: object) -> bool:
    return type(given).__module__.partition(".")[0] == "pulp"
