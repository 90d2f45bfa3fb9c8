"""Linear expressions as text, for every format that writes them out."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction

from instances.basics.numbers import show, to_json
from lp_models.solving.linear_program import Exact, Label, LinearProgram

Terms = Iterable[tuple[int, Exact]]

_WIDTH = 100
_LONGEST_NUMBER = 21


def objective(program: LinearProgram) -> list[tuple[int, Exact]]:
    return [(column, cost) for column, cost in enumerate(program.costs) if cost]


def non_negative(program: LinearProgram) -> list[Label]:
    """The variables that are not free. A symbol alone stands for all that have it."""
    variables = list(program.variables())
    apart = {""} | {label.symbol for label, _, free in variables if free}
    held = (label for label, _, free in variables if not free)
    return list(dict.fromkeys(own if own.symbol in apart else Label(own.symbol) for own in held))


def signed(terms: Terms, names: Sequence[str], number: Callable[[Exact], str]) -> Iterator[str]:
    """Each term with its sign, such as "2 x" and then "- y"."""
    plus = ""
    for column, value in terms:
        size = "" if value in (1, -1) else number(-value if value < 0 else value) + " "
        yield ("- " if value < 0 else plus) + size + names[column]
        plus = "+ "


def folded(pieces: Iterable[str], indent: str) -> Iterator[str]:
    """Lines that are broken only between pieces."""
    line = ""
    for piece in pieces:
        if line and len(line) + len(piece) >= _WIDTH:
            yield line + "\n"
            line = indent + piece
        else:
            line = f"{line} {piece}" if line else piece
    yield line + "\n"


def double(value: Exact) -> str:
    """For a solver: the digits that read back as the nearest double."""
    return repr(float(value)).removesuffix(".0")


def legible(value: Exact) -> str:
    """For people: exact if that is short, and otherwise marked ≈."""
    exact = str(to_json(Fraction(value)))
    return exact if len(exact) <= _LONGEST_NUMBER else "≈" + show(value)
