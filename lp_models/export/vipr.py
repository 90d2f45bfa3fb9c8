"""The explicit LP and a dual solution as a VIPR certificate, which exact SCIP's viprchk checks.

VIPR's variables are free, so each x ≥ 0 is a row, and its multiplier is the reduced cost. One
linear combination of all the rows then reads: objective ≥ bound (for packing, ≤).
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice

from instances.basics.numbers import ZERO, ratio_text
from instances.basics.vectors import RationalVector
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance
from instances.problems.duals import (
    AllocationDuals,
    CoveringDuals,
    CoverKey,
    Duals,
    resource_prices,
)
from instances.problems.pricing import Proof, item_prices, margin
from lp_models.explicit import primal_program
from lp_models.explicit.configurations import single
from lp_models.export.names import Names
from lp_models.export.terms import Terms
from lp_models.solving.linear_program import Exact, LinearProgram

_SENSES = {"<=": "L", "=": "E", ">=": "G"}


def require_exportable(instance: Instance) -> None:
    """Raise TooLargeError unless the LP can be written out."""
    primal_program(instance)


def vipr_lines(proof: Proof) -> Iterator[str]:
    instance = proof.pricing.instance
    program, factor = primal_program(instance), margin(instance)
    yield f"% {program.name}: the configuration LP, and a bound on its value\n"
    if instance.error:
        yield "% Costs are irrational: each is replaced by a rational on the safe side of it.\n"
    multipliers = _multipliers(instance, program, proof.duals)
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
    yield f"CON {columns + len(program.rhs)} {columns}\n"
    yield from (f"sign_{column} G 0 1 {column} 1\n" for column in range(columns))
    earned: list[Exact] = [0] * columns
    tops = multipliers.numerators.tolist()
    for top, (label, terms, relation, rhs) in zip(tops, program.constraints(), strict=True):
        yield f"{name_of(label)} {_SENSES[relation]} {_number(rhs)} {_vector(terms)}\n"
        for column, value in terms if top else ():
            earned[column] += top * value
    reduced = [c - Fraction(e, multipliers.denominator) for c, e in zip(costs, earned, strict=True)]
    yield f"RTP range {f'{bound} inf' if minimise else f'-inf {bound}'}\nSOL 0\nDER 1\n"
    combination = _vector(enumerate([*reduced, *multipliers.fractions()]))
    yield f"bound {'G' if minimise else 'L'} {bound} OBJ {{ lin {combination} }} -1\n"


def _multipliers(instance: Instance, program: LinearProgram, duals: Duals) -> list[Fraction]:
    """The dual variable of each row of the primal, in order."""
    if isinstance(instance, Allocation):
        assert isinstance(duals, AllocationDuals)
        beta = item_prices(instance, duals.use_prices(instance))
        return [
            *(duals.alpha[request.name] for request in instance.requests),
            *(price for prices in beta for price in prices.fractions()),
            *(duals.gamma[name] for name in instance.resources),
        ]
    assert not isinstance(duals, AllocationDuals)
    rest = [*resource_prices(instance, duals.beta).fractions(), duals.gamma]
    if not isinstance(duals, CoveringDuals):
        return [duals.alpha.get(row.name, ZERO) for row in instance.rows] + rest
    # Given resources outside a row's support change nothing, so the LP has one row for them all.
    alpha: dict[CoverKey, Fraction] = defaultdict(Fraction)
    for (row, given), value in duals.alpha.items():
        alpha[row, given.intersection(instance.row_named[row].normalised)] += value
    covers = (
        row.label.names for row in islice(program.constraints(), len(program.rhs) - len(rest))
    )
    return [alpha[str(row), frozenset(given)] for row, given in covers] + rest


def _vector(terms: Terms) -> str:
    entries = [f"{index} {_number(value)}" for index, value in terms if value]
    return " ".join([str(len(entries)), *entries])


def _number(value: Exact) -> str:
    return "1" if value == 1 else ratio_text(Fraction(value)).removesuffix("/1")
