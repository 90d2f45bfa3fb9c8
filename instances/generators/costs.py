"""Random curves and set functions of each type."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from random import Random
from typing import TypeAlias

from instances.applications.facility_value import FacilityValue
from instances.basics.errors import InputError, quote
from instances.costs.cost_spec import parse_cost
from instances.costs.coverage import Coverage
from instances.costs.curve import Curve
from instances.costs.cut import Cut
from instances.costs.fixed_charge import FixedCharge
from instances.costs.function import SetFunction
from instances.costs.linear import Linear
from instances.costs.piecewise import Piecewise
from instances.costs.plateau import Plateau
from instances.costs.polynomial import Polynomial
from instances.costs.powers import Power, Powers
from instances.costs.sum import Sum
from instances.costs.table import Table

Cost: TypeAlias = str | Curve
"""A type, whose numbers are then drawn; a curve such as "power:2"; or "mixed"."""

_MAX_TABLE = 14


def names(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{k}" for k in range(1, count + 1)]


def some(rng: Random, items: Sequence[str], most: int, least: int = 1) -> list[str]:
    """From ``least`` to ``most`` of the items, as far as there are so many, in their own order."""
    count = min(len(items), rng.randint(least, most))
    return [items[k] for k in sorted(rng.sample(range(len(items)), count))]


def weights(rng: Random, items: Sequence[str], most: int = 9) -> dict[str, int]:
    return {item: rng.randint(1, most) for item in items}


def _through(rng: Random, slopes: Sequence[int]) -> Curve:
    widths = [rng.randint(2, 6) for _ in slopes]
    rises = (width * slope for width, slope in zip(widths, slopes, strict=True))
    return Piecewise(zip(accumulate(widths), accumulate(rises), strict=True))


_CURVES: Mapping[str, Callable[[Random], Curve]] = {
    "linear": lambda rng: Linear(rng.randint(1, 5)),
    "power": lambda rng: Power(rng.randint(2, 3), rng.randint(1, 3)),
    "polynomial": lambda rng: Polynomial(rng.randint(least, 3) for least in (0, 0, 1)),
    "powers": lambda rng: Powers([(rng.randint(1, 4), 1), (1, Fraction(5, 2))], rng.randint(1, 4)),
    "plateau": lambda rng: Plateau(2, rng.randint(2, 5), rng.randint(6, 12)),
    "fixed_charge": lambda rng: FixedCharge(rng.randint(2, 12), Linear(rng.randint(1, 3))),
    "piecewise": lambda rng: _through(rng, [rng.randint(3, 6), 1, rng.randint(4, 9)]),
    "concave": lambda rng: _through(rng, [rng.randint(5, 8), rng.randint(2, 4), 1]),
}


def _coverage(rng: Random, elements: Sequence[str]) -> SetFunction:
    items = names("i", len(elements) + 2)
    sets = {element: some(rng, items, 3) for element in elements}
    return Coverage(sets, weights(rng, list(dict.fromkeys(i for s in sets.values() for i in s))))


def _cut(rng: Random, elements: Sequence[str], directed: bool) -> SetFunction:
    pairs = (rng.sample(elements, 2) for _ in range(2 * (len(elements) - 1)))
    return Cut([(u, v, rng.randint(1, 5)) for u, v in pairs], directed)


def _facility_value(rng: Random, elements: Sequence[str]) -> SetFunction:
    clients = names("c", max(3, len(elements) // 2))
    return FacilityValue({element: weights(rng, some(rng, clients, 3)) for element in elements})


def _sum(rng: Random, elements: Sequence[str]) -> SetFunction:
    part = some(rng, elements, len(elements) or 1)
    return Sum([Linear().of(weights(rng, elements)), Power(2).of(weights(rng, part, 4))])


def _table(rng: Random, elements: Sequence[str]) -> SetFunction:
    """Any rising function: each set is worth a little more than the best of its subsets."""
    if len(elements) > _MAX_TABLE:
        raise InputError(f"a random table has at most {_MAX_TABLE} elements", "--cost")
    values = [0]
    for index in range(1, 2 ** len(elements)):
        below = (values[index ^ 1 << bit] for bit in range(len(elements)) if index >> bit & 1)
        values.append(max(below) + rng.randint(1, 5))
    return Table.from_array(elements, values)


_SET_FUNCTIONS: Mapping[str, Callable[[Random, Sequence[str]], SetFunction]] = {
    "sum": _sum,
    "coverage": _coverage,
    "facility_value": _facility_value,
    "table": _table,
    "cut": lambda rng, elements: _cut(rng, elements, False),
    "directed_cut": lambda rng, elements: _cut(rng, elements, True),
}

COST_TYPES = (*_CURVES, *_SET_FUNCTIONS, "mixed")


def _type(cost: Cost) -> str | None:
    if isinstance(cost, Curve) or (isinstance(cost, str) and ":" in cost):
        return None
    if (name := str(cost).strip().lower().replace("-", "_")) not in COST_TYPES:
        raise InputError(
            f"expected a curve such as power:2, or one of {', '.join(COST_TYPES)}; "
            f"got {quote(cost)}",
            "--cost",
        )
    return name


def random_curve(rng: Random, cost: Cost) -> Curve:
    name = _type(cost)
    if name is None:
        return cost if isinstance(cost, Curve) else parse_cost(cost)
    if name in _SET_FUNCTIONS:
        raise InputError(f"this kind needs a curve, and {name} is a set function", "--cost")
    return _CURVES[rng.choice(list(_CURVES)) if name == "mixed" else name](rng)


def random_cost(rng: Random, cost: Cost, elements: Sequence[str]) -> Curve | SetFunction:
    """A curve, or a set function of ``elements``, as the type says. A mixed one never falls."""
    name = _type(cost)
    if name == "mixed":
        cost = name = rng.choice([*_CURVES, "sum", "coverage", "facility_value"])
    if name and name in _SET_FUNCTIONS:
        return _SET_FUNCTIONS[name](rng, elements)
    return random_curve(rng, cost)


def random_set_function(rng: Random, cost: Cost, elements: Sequence[str]) -> SetFunction:
    drawn = random_cost(rng, cost, elements)
    return drawn.of(weights(rng, elements)) if isinstance(drawn, Curve) else drawn
