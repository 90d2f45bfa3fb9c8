"""CPLEX LP and free MPS files. PuLP's writers would round the numbers, and lose an MPS's sense."""

from collections.abc import Iterator

from lp_models.export.names import Names
from lp_models.export.terms import Terms, double, folded, objective, signed
from lp_models.solving.linear_program import LinearProgram

_ROW_KINDS = {"<=": "L", "=": "E", ">=": "G"}


def lp_lines(program: LinearProgram) -> Iterator[str]:
    name_of = Names()
    # The format has no way to write a sum, or a program, with nothing in it.
    names = [name_of(variable.label) for variable in program.variables()] or ["unused"]

    def line(name: str, terms: Terms, *end: str) -> Iterator[str]:
        return folded([f" {name}:", *signed(terms or [(0, 0)], names, double), *end], "   ")

    yield f"\\ {program.name}\n{'Minimize' if program.sign > 0 else 'Maximize'}\n"
    yield from line("objective", objective(program))
    yield "Subject To\n"
    for label, terms, relation, rhs in program.constraints():
        yield from line(name_of(label), terms, f"{relation} {double(rhs)}")
    if not program.rhs:
        yield from line("nothing", [], "= 0")
    if any(program.free):
        yield "Bounds\n"
        yield from (f" {names[j]} free\n" for j, free in enumerate(program.free) if free)
    yield "End\n"


def mps_lines(program: LinearProgram) -> Iterator[str]:
    name_of = Names()
    names = [name_of(variable.label) for variable in program.variables()]
    rows = [name_of(constraint.label) for constraint in program.constraints()]
    yield f"NAME {program.name}\n"
    if program.sign < 0:
        yield "OBJSENSE\n    MAX\n"  # on one line, HiGHS would minimise
    yield "ROWS\n N objective\n"
    for row, relation in zip(rows, program.relations, strict=True):
        yield f" {_ROW_KINDS[relation]} {row}\n"
    yield "COLUMNS\n"
    starts, indices, codes, values = program.matrix(by_row=False)
    numbers = list(map(double, values))
    for column, name in enumerate(names):
        yield f" {name} objective {double(program.costs[column])}\n"
        span = slice(starts[column], starts[column + 1])
        for i, code in zip(indices[span].tolist(), codes[span].tolist(), strict=True):
            yield f" {name} {rows[i]} {numbers[code]}\n"
    yield "RHS\n"
    yield from (f" rhs {rows[i]} {double(rhs)}\n" for i, rhs in enumerate(program.rhs) if rhs)
    if any(program.free):
        yield "BOUNDS\n"
        yield from (f" FR bounds {names[j]}\n" for j, free in enumerate(program.free) if free)
    yield "ENDATA\n"
