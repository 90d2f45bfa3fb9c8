"""A failed case of a definition, in the user's own names."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.kernel.violation import braces
from certify.smoothness.frontier import Inequality
from instances.basics.json_numbers import nearest
from instances.basics.numbers import show
from instances.basics.terminal import show_apart


@dataclass(frozen=True)
class Witness:
    """A case of the definition in which ``lhs relation rhs`` is false."""

    where: str
    sets: dict[str, Any]
    lhs: float | None
    relation: str
    rhs: float | None
    exact: dict[str, Fraction]


def witness_of(case: Inequality, lam: Fraction, mu: Fraction) -> Witness:
    sets, rhs = case.sets(), case.allowed(lam, mu)
    relation = "<=" if case.sign > 0 else ">="
    exact = {"lhs": case.gain, "rhs": rhs}
    return Witness(_where(sets), sets, nearest(case.gain), relation, nearest(rhs), exact)


def failure(witness: Witness) -> str:
    lhs, rhs = show_apart(witness.exact["lhs"], witness.exact["rhs"])
    sign = ">" if witness.relation == "<=" else "<"
    return f"{witness.where}: {lhs} {sign} {rhs}"


def short(value: Fraction) -> str:
    """Exact where that is readable."""
    decimal = show(value)
    plain = Fraction(decimal) == value or max(abs(value.numerator), value.denominator) >= 10**6
    return decimal if plain else str(value)


def _amounts(amounts: Mapping[str, Fraction]) -> str:
    return braces([f"{name}: {short(amount)}" for name, amount in amounts.items()])


def _where(sets: Mapping[str, Any]) -> str:
    if "requests" in sets:
        loads = f"{show(sets['requests'])} × the load {short(sets['load'])}"
        return f"A = {loads}, with every B_i = B of load {short(sets['base'])}"
    if "S" in sets:
        others = {e: point for e, point in sets["points"].items() if point != sets["x"]}
        points = "".join(f", x^{e} = {_amounts(point)}" for e, point in others.items())
        return f"S = {braces(sets['S'])}, x = {_amounts(sets['x'])}{points}"
    others = {i: part for i, part in enumerate(sets["chain"], 1) if part != sets["B"]}
    chain = "".join(f", B_{i} = {_amounts(part)}" for i, part in others.items())
    return (
        f"resource {sets['resource']}, A = {_amounts(sets['A'])}, B = {_amounts(sets['B'])}{chain}"
    )
