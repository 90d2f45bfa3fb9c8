"""A program for the terminal, in the user's own names."""

import re
from collections.abc import Iterator

from instances.basics.errors import quote
from lp_models.export.terms import folded, legible, objective, signed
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
    if symbols := dict.fromkeys(label.symbol for label, _, free in variables if not free):
        yield f"  {', '.join(symbols)} ≥ 0\n"


def _label(label: Label) -> str:
    parts = [
        _name(part) if isinstance(part, str) else "{" + ", ".join(map(_name, part)) + "}"
        for part in label.names
    ]
    return f"{label.symbol}[{', '.join(parts)}]" if parts else label.symbol


def _name(name: str) -> str:
    return name if re.fullmatch(r"[\w.:/>-]+", name) else quote(name, _LONGEST_NAME)
