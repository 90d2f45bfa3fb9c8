"""The conditions that every problem puts on its names and costs."""

from collections.abc import Collection, Sequence
from fractions import Fraction

from instances import costs
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import distinct_names
from instances.basics.numbers import show
from instances.costs.function import MAX_TABULATED, SetFunction, SetFunctionLike

_COST_POWER = 200


def fill_names(given: Sequence[str | None], prefix: str, what: str) -> list[str]:
    """Distinct names, those left out becoming prefix1, prefix2, … by position."""
    taken = set(distinct_names([name for name in given if name is not None], what))
    names = []
    for position, name in enumerate(given, 1):
        if name is None:
            name = f"{prefix}{position}"
            while name in taken:
                name += "'"
        names.append(name)
    return names


def as_table(function: SetFunction, names: Sequence[str]) -> "costs.Table":
    """``Table.of``, whose file is loaded only for a cost that needs it."""
    return costs.Table.of(function, names)


def admit(
    function: SetFunctionLike, names: Sequence[str], known: Collection[str], what: str
) -> SetFunction:
    """The set function to keep, for sets drawn from ``names``; it may mention only ``known``."""
    result = function if isinstance(function, SetFunction) else costs.as_set_function(function)
    for name in result.elements or ():
        if name not in known:
            raise InputError(f"{quote(name)} is not a {what}")
    result = result.over(names, as_table)
    if result.structure is None and (empty := result.checked(frozenset())):
        raise InputError(f"the value of the empty set must be 0, got {show(empty)}")
    require_float_range(result)
    return result


def require_size(value: Fraction, power: int) -> None:
    """Refuse a computed number that floating point, and so the solver, could not work with."""
    top, bottom = value.as_integer_ratio()
    bits = abs(top.bit_length() - bottom.bit_length())
    if bits > 3 * power and value and not Fraction(1, 10**power) <= abs(value) <= 10**power:
        raise InputError(f"{show(value)} is out of range: sizes go from 1e-{power} to 1e{power}")


def require_float_range(function: SetFunction) -> None:
    if function.structure is None:
        return
    with located("the size of the cost"):
        for value in function.structure.linear.values():
            require_size(value, _COST_POWER)
    for term in function.structure.curves:
        least = term.at(min(term.units.values()))
        with located("the size of the cost"):
            require_size(least, _COST_POWER)
            require_size(term.ceiling, _COST_POWER)
        with located("the greatest cost over the least"):
            require_size(least and term.ceiling / least, _COST_POWER)


def require_monotone(function: SetFunction, names: Sequence[str]) -> None:
    """Refuse a cost that is seen to fall. A large opaque one is taken at its word."""
    if function.monotone:
        return
    elements = list(names if function.elements is None else function.elements)
    named = all(isinstance(name, str) for name in elements)
    if named and len(elements) <= MAX_TABULATED:
        reason = as_table(function, elements).fall
    elif function.structure is None:
        reason = None
    elif named and function.submodular:
        # The least marginal of a submodular function is the one on top of everything else.
        everything = frozenset(elements)
        most = function.value(everything)
        worse = (e for e in elements if function.value(everything - {e}) > most)
        reason = next((f"adding {quote(e)} to all the others lowers it" for e in worse), None)
    else:
        reason = "one of its curves or terms falls"
    if reason:
        raise InputError(f"the theorem needs a cost that never falls, but {reason}")
