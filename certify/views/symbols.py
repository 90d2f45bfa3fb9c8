"""How variables, sums and numbers are written. Names in the results are the user's raw text."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from certify.kernel.violation import braces
from instances.basics.digits import round_significant
from instances.basics.errors import shorten
from instances.basics.numbers import ONE, ZERO, rational, show
from lp_models.solving.linear_program import Exact, Label

LETTERS = {"alpha": "α", "beta": "β", "gamma": "γ"}
RELATIONS = {"<=": "≤", ">=": "≥", "=": "="}
MOST_TERMS = 6
"""A longer sum or set is cut short, and says how long it is."""


class Term(NamedTuple):
    """``coefficient`` times a variable, whose ``value`` may be known."""

    label: Label
    value: Fraction = ONE
    coefficient: Exact = 1


class Inequality(NamedTuple):
    """Terms on the left, and on the right terms or a number."""

    left: Sequence[Term]
    relation: str
    right: Sequence[Term] | str


def number(value: Exact | float, digits: int = 7) -> str:
    """A simple fraction as it is, and anything else rounded, though not above the units."""
    exact = Fraction(value)
    whole = len(str(round(min(abs(exact), Fraction(10**11)))))
    simple = exact.denominator < 100 and 10**6 % exact.denominator and abs(exact) < 1000
    text = str(exact) if simple else show(exact, max(digits, whole if whole <= 10 else 0))
    return "−" + text[1:] if text.startswith("-") else text


def safe_number(value: Fraction, *, up: bool) -> str:
    """A limit, rounded to its safe side so that it still holds as printed."""
    exact = rational(number(abs(value))) == abs(value)
    return number(value if exact else round_significant(value, 7, up=up))


def set_text(names: Sequence[str]) -> str:
    more = [f"… {len(names):,} in all"] if len(names) > MOST_TERMS else []
    return braces([*map(shorten, names[:MOST_TERMS]), *more]) if names else "∅"


def index_text(names: Iterable[str | tuple[str, ...]]) -> str:
    return ", ".join(shorten(name) if isinstance(name, str) else set_text(name) for name in names)


def label_parts(label: Label) -> tuple[str, str, str]:
    """The letter, its subscript, and for a cost its argument in brackets."""
    letter, names = LETTERS.get(label.symbol, label.symbol), label.names
    if not letter:
        return index_text(names), "", ""
    if letter == "f":
        return letter, index_text(names[:-1]), f"({index_text(names[-1:])})"
    return letter, index_text(names), ""


def label_text(label: Label) -> str:
    letter, index, argument = label_parts(label)
    return letter + (f"[{index}]" if index else "") + argument


def terms_of(symbol: str, coefficients: Mapping[str, Fraction]) -> list[Term]:
    return [Term(Label(symbol, (name,)), coefficient=a) for name, a in coefficients.items() if a]


def signed(terms: Sequence[Term], most: int = MOST_TERMS) -> list[tuple[str, Label]]:
    """The first terms of a sum, each with what stands before its variable, such as " − 2 "."""
    written = []
    for place, (label, _, coefficient) in enumerate(terms[:most]):
        sign = (" − " if place else "−") if coefficient < 0 else " + " if place else ""
        size = abs(Fraction(coefficient))
        written.append((sign if size == 1 else f"{sign}{number(size)} ", label))
    return written


def ellipsis(terms: Sequence[Term], most: int = MOST_TERMS) -> str:
    """What ends a sum: its length if it was cut short, and 0 if it is empty."""
    return f" + … ({len(terms):,} terms)" if len(terms) > most else "" if terms else "0"


def sum_text(terms: Sequence[Term], most: int = MOST_TERMS) -> str:
    written = (before + label_text(label) for before, label in signed(terms, most))
    return "".join(written) + ellipsis(terms, most)


def sum_numbers(terms: Sequence[Term], total: bool) -> str:
    """A sum with values in place of variables, and if asked its ``total``."""
    values = [term.value * term.coefficient for term in terms]
    if not 1 < len(values) <= MOST_TERMS:
        return number(sum(values, ZERO))
    rest = "".join(f" {'−' if value < 0 else '+'} {number(abs(value))}" for value in values[1:])
    return number(values[0]) + rest + f" = {number(sum(values, ZERO))}" * total


def labelled(symbol: str, values: Mapping[str, Fraction]) -> dict[Label, Fraction]:
    return {Label(symbol, (name,)): value for name, value in values.items()}


def unlabelled(symbol: str, values: Mapping[Label, Fraction]) -> dict[str, Fraction]:
    """The variables with this symbol, each by its one name."""
    return {str(own.names[0]): value for own, value in values.items() if own.symbol == symbol}
