"""A program for the terminal, in the user's own names."""

import re
from collections.abc import Iterator

from instances.basics.errors import quote
from lp_models.export.terms import folded, legible, non_negative, objective, signed
from lp_models.solving.linear_program import Label, LinearProgram

_RELATIONS = {"<=": "≤", "=": "=", ">=": "≥"}
_LONGEST_NAME = 200


def plain_lines(program: LinearProgram) -> Iterator[str]:
    variables = list(program.variables())
    names = [_label(variable.label) for variable in variables]
    yield "minimise\n" if program.sign > 0 else "maximise\n"
    yield from folded([" ", *(list(signed(objective(program), names, legible)) or ["0"])], "    ")
    yield "subject to\n"
    for label, terms, relation, rhs in program.constraints():
        left = list(signed(terms, names, legible)) or ["0"]
        right = f"{_RELATIONS[relation]} {legible(rhs)}"
        yield from folded([f"  {_label(label)}:", *left, right], "      ")
    if held := list(map(_label, non_negative(program))):
        yield from folded([" ", *(name + "," for name in held[:-1]), held[-1] + " ≥ 0"], "  ")


def _label(label: Label) -> str:
    if not label.symbol:  # in a sum, a name such as a-b or 2 must not read as arithmetic
        name = str(label.names[0])
        return name if re.fullmatch(r"[^\W\d][\w.]*", name) else quote(name, _LONGEST_NAME)
    parts = [
        _name(part) if isinstance(part, str) else "{" + ", ".join(map(_name, part)) + "}"
        for part in label.names
    ]
    return f"{label.symbol}[{', '.join(parts)}]" if parts else label.symbol


def _name(name: str) -> str:
    return name if re.fullmatch(r"[\w.:/>-]+", name) else quote(name, _LONGEST_NAME)
