"""Random coverings and packings: plain ones, and those of the applications."""

from random import Random

from instances.applications import covering as section_3
from instances.applications import submodular
from instances.basics.errors import InputError, quote
from instances.generators.costs import Cost, names, random_set_function, some, weights
from instances.problems.row_problems import Covering, Packing, Row

CONSTRAINTS = ("knapsack", "matching", "partition", "mixed")
_SUBMODULAR = ("coverage", "cut", "directed_cut", "concave", "facility_value")


def _demands(rng: Random, pool: list[str], count: int) -> list[Row]:
    """Rows that a few resources each can cover."""
    drawn = (weights(rng, some(rng, pool, 4, 2), 3) for _ in range(count))
    return [Row(row, rng.randint(1, max(1, sum(row.values()) // 2))) for row in drawn]


def _capacities(rng: Random, pool: list[str], count: int) -> list[Row]:
    """Rows that hold about half of what is offered. Every resource is in at least one."""
    members = [set(some(rng, pool, max(2, len(pool) // 2), 2)) for _ in range(count)]
    for resource in pool:
        rng.choice(members).add(resource)
    drawn = (weights(rng, [e for e in pool if e in chosen], 5) for chosen in members)
    return [Row(row, max(*row.values(), sum(row.values()) // 2)) for row in drawn]


def covering(rng: Random, resources: int = 8, rows: int = 6, cost: Cost = "linear") -> Covering:
    """Covering rows of two to four resources"""
    pool = names("e", resources)
    return Covering(pool, random_set_function(rng, cost, pool), _demands(rng, pool, rows))


def packing(rng: Random, resources: int = 8, rows: int = 3, cost: Cost = "linear") -> Packing:
    """Knapsack rows; cost is the type of the objective"""
    pool = names("e", resources)
    return Packing(pool, random_set_function(rng, cost, pool), _capacities(rng, pool, rows))


def polynomial_covering(rng: Random, resources: int = 8, rows: int = 6) -> Covering:
    """Covering at the sum of two quadratic polynomials of loads"""
    pool = names("e", resources)
    terms = [
        ([rng.randint(0, 3), rng.randint(1, 3)], weights(rng, part, 5))
        for part in (pool, some(rng, pool, resources))
    ]
    return section_3.polynomial_covering(pool, terms, _demands(rng, pool, rows))


def plateau_covering(rng: Random, resources: int = 8, rows: int = 6) -> Covering:
    """Covering at a squared load that is flat from a quarter to a half of the total"""
    pool = names("e", resources)
    loads = weights(rng, pool, 5)
    total = sum(loads.values())
    m1 = max(1, total // 4)
    return section_3.plateau_covering(loads, 2, m1, m1 + 1 + total // 4, _demands(rng, pool, rows))


def submodular_maximisation(
    rng: Random,
    resources: int = 8,
    rows: int = 3,
    cost: Cost = "coverage",
    constraint: str = "mixed",
) -> Packing:
    """A submodular objective under rows knapsacks, rows parts, or a matching on 2·rows vertices"""
    if constraint not in CONSTRAINTS:
        cause = f"expected one of {', '.join(CONSTRAINTS)}, got {quote(constraint)}"
        raise InputError(cause, "--constraint")
    pool = names("e", resources)
    objective = random_set_function(rng, rng.choice(_SUBMODULAR) if cost == "mixed" else cost, pool)
    left, right = names("u", rows), names("v", rows)
    knapsacks = _capacities(rng, pool, 1 if constraint == "mixed" else rows)
    edges = {element: (rng.choice(left), rng.choice(right)) for element in pool}
    parts = [(pool[k::rows], rng.randint(1, 2)) for k in range(min(rows, resources))]
    return submodular.submodular_maximisation(
        pool,
        objective,
        knapsacks if constraint in ("knapsack", "mixed") else (),
        edges if constraint in ("matching", "mixed") else None,
        parts if constraint in ("partition", "mixed") else (),
    )
