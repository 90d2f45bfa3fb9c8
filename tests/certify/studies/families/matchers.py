"""Plug-ins for bipartite matching, as a user would write them."""

from fractions import Fraction

import certify


class Greedy:
    """Each end of a matched edge gets ``share``. The dual holds if that is at least 1."""

    def __init__(self, share=1):
        self.share = share

    def start(self, setup):
        self.y = {}

    def arrive(self, arrival):
        for edge in self.ordered(arrival.variables):
            (offline,) = edge.column
            if offline not in self.y:
                self.y[offline] = self.y[arrival.rows[0].name] = self.share
                return {edge.name: 1}
        return {}

    def ordered(self, edges):
        return edges

    def duals(self):
        return certify.LPDuals(self.y)

    def claimed_ratio(self):
        return 2


def is_matching(lp):
    return (
        lp.sense == "max"
        and not lp.variables
        and all((row.relation, row.rhs) == ("<=", 1) for row in lp.all_rows.values())
        and all(len(arrival.rows) == 1 for arrival in lp.arrivals)
        and all(
            x.cost == 1 and len(x.column) == 1 and x.column.keys() <= {row.name for row in lp.rows}
            and lp.columns[x.name] == dict.fromkeys([*x.column, arrival.rows[0].name], 1)
            for arrival in lp.arrivals
            for x in arrival.variables
        )
    )  # fmt: skip


class Careful(Greedy):
    def accepts(self, lp):
        return is_matching(lp)


class OneSided(Careful):
    """Pays only the offline end, so an arrival with a second free neighbour refutes it."""

    def duals(self):
        return certify.LPDuals({name: y for name, y in self.y.items() if name.startswith("u")})


class AtRandom(Careful):
    def start(self, setup):
        self.y, self.random = {}, setup.random

    def ordered(self, edges):
        return self.random.shuffled(edges)


class NoDuals(Greedy):
    duals = None

    def __init__(self, claim=Fraction(2)):
        self.share, self.claim = 1, claim

    def claimed_ratio(self):
        return self.claim
