"""A cost in words and formulas. One that is known only as Python code is told by a few values."""

from collections.abc import Collection
from fractions import Fraction

import instances
from certify.views.problems.statement import amounts_text, listed
from certify.views.symbols import number, set_text
from instances.basics.errors import shorten
from instances.basics.numbers import ONE, ZERO, rational
from instances.costs.curve import Curve
from instances.costs.function import SetFunction

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def curve_text(curve: Curve) -> str:
    """A formula in "load"."""
    match curve:
        case instances.Powers():
            base = "load" if curve.scale == 1 else f"(load ÷ {number(curve.scale)})"
            terms = [_power(c, base, k) for c, k in curve.terms if c]
            return listed(terms, str, " + ") if terms else "0"
        case instances.Plateau():
            flat = f"from load {number(curve.m1)} to just below {number(curve.m2)}"
            return f"{curve_text(curve.power)}, but flat {flat}"
        case instances.FixedCharge():
            then = curve_text(curve.then)
            return f"{number(curve.charge)} if it is used at all" + f", plus {then}" * (then != "0")
        case instances.Piecewise():
            points = listed(curve.points, lambda at: f"{number(at[1])} at load {number(at[0])}")
            return f"straight lines through {points}"
    return f"a curve written in Python, {type(curve).__name__}"


def _power(coefficient: Fraction, base: str, exponent: Fraction) -> str:
    raised = str(exponent).translate(_RAISED) if exponent.denominator == 1 else f"^({exponent})"
    return f"{number(coefficient)}·" * (coefficient != 1) + base + raised * (exponent != 1)


def function_text(function: SetFunction, names: Collection[str]) -> str:
    """The cost or value of a set of these ``names``."""
    match function:
        case instances.Weighted():
            weights = amounts_text(function.weights)
            if function.curve.affine == (ZERO, ONE):
                return f"the total of those chosen, from {weights}"
            load = f"the load is the total of those chosen, from {weights}"
            return f"{curve_text(function.curve)}, where {load}"
        case instances.Coverage():
            sets = function.sets
            held = listed(sets, lambda name: f"{shorten(name)} holds {set_text(sets[name])}")
            worth = {item: value for item, value in function.values.items() if value != 1}
            values = f"1 unless given here: {amounts_text(worth)}" if worth else "1"
            return f"the items that those chosen hold, where {held}. An item counts {values}"
        case instances.Cut():
            link = " → " if function.directed else " – "
            edges = listed(
                function.edges, lambda e: f"{shorten(e[0])}{link}{shorten(e[1])}: {number(e[2])}"
            )
            return f"the weight of the edges that leave the chosen set. The edges are {edges}"
        case instances.FacilityValue():
            offers = function.benefits
            told = listed(offers, lambda e: f"{shorten(e)} offers {amounts_text(offers[e])}", "; ")
            return f"the sum, over clients, of the best offer among those chosen, where {told}"
        case instances.Sum():
            return listed(function.terms, lambda term: function_text(term, names), "; plus ")

    def alone(name: str) -> str:
        return f"{shorten(name)}: {number(rational(function.value(frozenset([name]))))}"

    return f"given set by set. Each one alone comes to {listed(names, alone)}"
