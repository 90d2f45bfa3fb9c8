"""Families on which a relaxation, an algorithm or a statement of the paper does its worst."""

import math
from fractions import Fraction
from itertools import pairwise
from random import Random

from instances.applications.balancing import load_balancing
from instances.applications.facilities import facility_location
from instances.applications.network import Link, Network
from instances.applications.routing import Demand, route
from instances.basics.errors import InputError
from instances.costs.linear import Linear
from instances.costs.powers import Power, power
from instances.generators.costs import Cost, names, random_curve
from instances.problems.allocation import Allocation
from instances.problems.row_problems import Packing

_PRECISION = 10**6
_MAX_RISING = 100


def parallel_edges(rng: Random, resources: int = 5, cost: Cost = "power:2") -> Allocation:
    """One unit over parallel edges: the natural relaxation's gap is their number"""
    curve = random_curve(rng, cost)
    links = [Link("s", "t", curve, name) for name in names("e", resources)]
    return route(Network(["s", "t"], links, False), [Demand("s", "t")])


def rising_values(rng: Random, resources: int = 4) -> Packing:
    """Values 1, 10, 100, … in one row: Algorithm 2 overfills it without limit"""
    if resources > _MAX_RISING:
        raise InputError(f"at most {_MAX_RISING}, since values stop at 1e100", "--resources")
    pool = names("e", resources)
    values = {name: 10**position for position, name in enumerate(pool)}
    return Packing(pool, Linear().of(values), [dict.fromkeys(pool, 1)])


def many_rows(rng: Random, rows: int = 8) -> Packing:
    """One resource in every row: Algorithm 2's ratio grows with the rows, though d = ρ = 1"""
    return Packing(["e1"], Linear().of({"e1": 1}), [{"e1": 1}] * rows)


def greedy_lower_bound(rng: Random, requests: int = 20, cost: Cost = "power:2") -> Allocation:
    """A chain of jobs on which greedy's ratio for load^k tends to the theorem's"""
    curve = random_curve(rng, cost)
    if not isinstance(curve, Power) or not (k := curve.degree):
        raise InputError("this family needs power:K with K at least 1", "--cost")
    # Each job has a load of 1 on a fresh machine, or a small one on the machine filled last,
    # where it would cost a hair more. Greedy pays n; moving every job back pays 1 + (n−1)·small^k.
    small = Fraction(math.floor((power(Fraction(2), 1 / k) - 1) * _PRECISION) + 1, _PRECISION)
    chain = names("m", requests)
    jobs: list[dict[str, Fraction | int]] = [{chain[0]: 1, "spare": 1}]
    jobs += [{filled: small, fresh: 1} for filled, fresh in pairwise(chain)]
    return load_balancing([*chain, "spare"], jobs, curve)


def opening_charges(rng: Random, requests: int = 10) -> Allocation:
    """Each client pays a courier what a depot would cost once: greedy's ratio is their number"""
    clients = [{"courier": 1, "depot": 0}] * requests
    return facility_location({"courier": 0, "depot": 1}, clients)
