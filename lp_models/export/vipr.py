"""The explicit LP and a dual solution as a VIPR certificate, which exact SCIP's viprchk checks.

VIPR's variables are free, so each x ≥ 0 is a row, and its multiplier is the reduced cost. One
linear combination of all the rows then reads: objective ≥ bound (for packing, ≤).
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from instances.basics.numbers import ratio_text
from instances.basics.vectors import RationalVector
from instances.problems.pricing import Proof, margin
from lp_models.explicit.configurations import single
from lp_models.export.names import Names
from lp_models.export.terms import Terms
from lp_models.problems import primal_program, programs_of
from lp_models.solving.linear_program import Exact, LinearProgram

_SENSES = {"<=": "L", "=": "E", ">=": "G"}


def vipr_lines(proof: Proof) -> Iterator[str]:
    instance = proof.instance
    program, factor = primal_program(instance), margin(instance)
    yield f"% {program.name}: the {program.kind}, and a bound on its value\n"
    if instance.error:
        yield "% Costs are irrational: each is replaced by a rational on the safe side of it.\n"
    multipliers = programs_of(instance).multipliers(program, proof)
    if not any(program.costs):  # viprchk can fail on an objective with no terms
        row = program.add_rows(single("fixed"), "=", [0])
        program.put(row, program.add_variables(single("zero"), [1]), 1)
        multipliers.append(factor)
    costs = program.costs if factor == 1 else [factor * cost for cost in program.costs]
    yield from _certificate(program, costs, RationalVector.of(multipliers), _number(proof.bound))


def _certificate(
    program: LinearProgram, costs: Sequence[Exact], multipliers: RationalVector, bound: str
) -> Iterator[str]:
    columns, name_of, minimise = len(costs), Names(), program.sign > 0
    yield f"VER 1.0\nVAR {columns}\n"
    yield from (name_of(variable.label) + "\n" for variable in program.variables())
    yield f"INT 0\nOBJ {'min' if minimise else 'max'}\n{_vector(enumerate(costs))}\n"
    signed = [column for column, free in enumerate(program.free) if not free]
    yield f"CON {len(signed) + len(program.rhs)} {len(signed)}\n"
    yield from (f"sign_{column} G 0 1 {column} 1\n" for column in signed)
    earned: list[Exact] = [0] * columns
    tops = multipliers.numerators.tolist()
    for top, (label, terms, relation, rhs) in zip(tops, program.constraints(), strict=True):
        yield f"{name_of(label)} {_SENSES[relation]} {_number(rhs)} {_vector(terms)}\n"
        for column, value in terms if top else ():
            earned[column] += top * value
    reduced = [costs[j] - Fraction(earned[j], multipliers.denominator) for j in signed]
    yield f"RTP range {f'{bound} inf' if minimise else f'-inf {bound}'}\nSOL 0\nDER 1\n"
    combination = _vector(enumerate([*reduced, *multipliers.fractions()]))
    yield f"bound {'G' if minimise else 'L'} {bound} OBJ {{ lin {combination} }} -1\n"


def _vector(terms: Terms) -> str:
    entries = [f"{index} {_number(value)}" for index, value in terms if value]
    return " ".join([str(len(entries)), *entries])


def _number(value: Exact) -> str:
    return "1" if value == 1 else ratio_text(Fraction(value)).removesuffix("/1")
