"""Random online LPs that are feasible and bounded after every arrival."""

from random import Random

from instances.generators.costs import names, some
from instances.problems.lp_builder import LPBuilder
from instances.problems.online_lp import OnlineLP


def online_lp(rng: Random, resources: int = 4, rows: int = 6) -> OnlineLP:
    """An LP with entries of both signs; each row arrives with a variable that can meet it"""
    lp = LPBuilder("min")
    known = {
        name: lp.variable(name, rng.randint(1, 9), upper=rng.choice([None, 1, 3]))
        for name in names("x", resources)
    }
    pool = list(known)
    for number in range(1, rows + 1):
        lp.arrive()
        left = lp.sum(rng.choice([-1, 1, 2, 3]) * known[name] for name in some(rng, pool, 4, 2))
        lp.row(
            f"r{number}", left + lp.variable(f"y{number}", rng.randint(1, 6)) >= rng.randint(1, 5)
        )
    return lp.build()
