"""Random online LPs of the usual shapes, so that most hypotheses accept some."""

from random import Random

from certify.studies.families.online_lps import graph, season, set_system
from certify.studies.search.interface import number_source
from instances.generators.costs import names, some
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable
from instances.problems.online_lp import OnlineLP


def _subsets(rng: Random, known: int, arrivals: int) -> list[list[int]]:
    pool = range(1, known + 1)
    return [sorted(rng.sample(pool, rng.choice(pool))) for _ in range(arrivals)]


def _matching(rng: Random, known: int, arrivals: int) -> OnlineLP:
    return graph(known, _subsets(rng, known, arrivals))


def _set_cover(rng: Random, known: int, arrivals: int) -> OnlineLP:
    cost = number_source(rng)
    return set_system([cost() for _ in range(known)], _subsets(rng, known, arrivals))


def _ski_rental(rng: Random, known: int, arrivals: int) -> OnlineLP:
    return season(known, arrivals)


def _covering(rng: Random, known: int, arrivals: int) -> OnlineLP:
    cost, entry, pool = number_source(rng), number_source(rng), names("x", known)
    rows = (
        LPRow(name, {x: entry() for x in some(rng, pool, known)}, relation=">=", rhs=entry())
        for name in names("r", arrivals)
    )
    variables = [LPVariable(name, cost()) for name in pool]
    return OnlineLP("min", variables, (), [LPArrival(rows=[row]) for row in rows])


def _packing(rng: Random, known: int, arrivals: int) -> OnlineLP:
    value, entry, pool = number_source(rng), number_source(rng), names("r", known)
    variables = (
        LPVariable(name, value(), column={row: entry() for row in some(rng, pool, known)})
        for name in names("x", arrivals)
    )
    rows = [LPRow(name, relation="<=", rhs=entry()) for name in pool]
    return OnlineLP("max", (), rows, [LPArrival(variables=[own]) for own in variables])


def _any_signs(rng: Random, known: int, arrivals: int) -> OnlineLP:
    """Free to change within bounds, and with rows that one point meets, so always solvable."""
    size, point = number_source(rng), {name: rng.randint(-2, 3) for name in names("x", known)}
    variables = [
        LPVariable(name, rng.choice((-1, 1)) * size(), min(x, 0), x + size(), rule="free")
        for name, x in point.items()
    ]
    rows = []
    for name in names("r", arrivals):
        entries = {x: rng.choice((-1, 1)) * size() for x in some(rng, list(point), known)}
        load, slack = sum(a * point[x] for x, a in entries.items()), rng.randint(0, 2)
        rows.append(
            rng.choice(
                [
                    LPRow(name, entries, relation=">=", rhs=load - slack),
                    LPRow(name, entries, relation="<=", rhs=load + slack),
                    LPRow(name, entries, relation="=", rhs=load),
                ]
            )
        )
    steps = [LPArrival(rows=[row]) for row in rows]
    return OnlineLP(rng.choice(("min", "max")), variables, (), steps)


SHAPES = (_matching, _set_cover, _ski_rental, _covering, _packing, _any_signs)
