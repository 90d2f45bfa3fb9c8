"""Metric facility location with n clients, within 4·H_n − 2, by dual fitting.

Problem    Facility i opens at the price f_i. Clients arrive, and each connects for good to an open
           facility, at the distance d_ij. Distances are metric: d_hj ≤ d_hl + d_il + d_ij.
LP         min Σ f_i·open_i + Σ d_ij·x_ij, with Σ x_ij ≥ 1 for each client j, and open_i ≥ x_ij.
           open may only rise.
Dual       max Σ α_j, with α_j − β_ij ≤ d_ij, and Σ β_ij ≤ f_i for each facility.
Algorithm  An earlier client l, at the distance b_l from the nearest open facility, bids
           (b_l − d_il)⁺ for i. The new client j takes the facility with the least d_ij plus the
           part of f_i that the bids leave unpaid, and opens it if need be. That amount is a_j.
Theorem    With H_n = 1 + 1/2 + … + 1/n, α = a/(2·H_n − 1) and β = (α − d)⁺, the ratio is 4·H_n − 2.
Proof      Start b_j at a_j. An opening costs exactly what it takes off the b, and a connection at
           most a_j, so the cost is at most 2·Σ a. Now fix i and any clients, and let j be the t-th
           of them. Each earlier one has b_l ≥ a_j − d_ij − d_il, and the bids never pass f_i, so
           t·(a_j − d_ij) ≤ f_i + 2·Σ d_il. Divide by t and add: Σ a ≤ H_n·f_i + (2·H_n − 1)·Σ d.
Source     Fotakis, "A primal-dual algorithm for online non-uniform facility location", 2007, proves
           O(log n). The fitting follows Nagarajan and Williamson, "Offline and online facility
           leasing", 2008. The constant is our own reconstruction.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations
from random import Random

import certify
from instances import LPArrival, LPRow, LPVariable, OnlineLP

ZERO = Fraction(0)


def facility_location(prices: dict[str, int], clients: dict[str, dict[str, int]]) -> OnlineLP:
    """Each client is its distance from every facility."""
    arrivals = []
    for j, distances in clients.items():
        x = [LPVariable(f"{j}-{i}", d, integer=True) for i, d in distances.items()]
        served = LPRow(f"serve {j}", {own.name: 1 for own in x}, relation=">=", rhs=1)
        links = [LPRow(f"{j} needs {i}", {i: 1, f"{j}-{i}": -1}, relation=">=") for i in distances]
        arrivals.append(LPArrival(j, x, [served, *links]))
    return OnlineLP(
        "min", [LPVariable(i, f, integer=True) for i, f in prices.items()], [], arrivals
    )


class Client:
    """An arrival, read: its own row, and each facility's link row, variable x and distance."""

    def __init__(self, arrival: LPArrival) -> None:
        cost = {x.name: x.cost for x in arrival.variables}
        (self.row,) = (row for row in arrival.rows if row.rhs)
        self.link, self.x, self.distance = {}, {}, {}
        for row in arrival.rows:
            if not row.rhs:
                i, x = sorted(row.coefficients, key=cost.__contains__)
                self.link[i], self.x[i], self.distance[i] = row, x, cost[x]
        self.a = self.b = ZERO


class MetricFacilityLocation:
    name = "metric-facility-location"
    problem = "online_lp"
    integral = True

    def start(self, setup: certify.LPSetup) -> None:
        self.form = certify.StandardForm(setup)
        self.price = {i.name: i.cost for i in setup.variables}  # 0 once it is open
        self.bids = dict.fromkeys(self.price, ZERO)
        self.clients: list[Client] = []
        self.cost = self.offered = self.harmonic = ZERO

    def set_budget(self, client: Client, b: Fraction) -> None:
        for i, d in client.distance.items():
            self.bids[i] += max(b - d, ZERO) - max(client.b - d, ZERO)
        client.b = b

    def arrive(self, arrival: LPArrival) -> dict[str, int]:
        new = Client(self.form.reveal(arrival))
        offers = {i: d + self.price[i] - self.bids[i] for i, d in new.distance.items()}
        chosen = min(offers, key=offers.__getitem__)
        new.a = offers[chosen]
        for client in self.clients if self.bids[chosen] else ():
            self.set_budget(client, min(client.b, client.distance[chosen]))
        self.set_budget(new, new.distance[chosen])
        self.clients.append(new)
        self.cost += self.price[chosen] + new.distance[chosen]
        self.price[chosen] = ZERO
        self.offered += new.a
        self.harmonic += Fraction(1, len(self.clients))
        return {chosen: 1, new.x[chosen]: 1}

    def scale(self) -> Fraction:
        return max(2 * self.harmonic - 1, Fraction(1))

    def duals(self) -> certify.LPDuals:
        y, scale = {}, self.scale()
        for j in self.clients:
            y[j.row.name] = alpha = j.a / scale
            y |= {j.link[i].name: alpha - d for i, d in j.distance.items() if alpha > d}
        return self.form.duals(y)

    def claimed_ratio(self) -> Fraction:
        return 2 * self.scale()

    def invariants(self) -> dict[str, tuple[Fraction, Fraction]]:
        bids = {f"the bids for {i}": (self.bids[i], price) for i, price in self.price.items()}
        return bids | {"the cost is at most 2·Σ a": (self.cost, 2 * self.offered)}

    def accepts(self, lp: OnlineLP) -> bool:
        """It needs a rising variable for each facility at the start, and clients that each bring
        an x and a row open ≥ x for every facility, and a row Σ x ≥ 1, at metric distances."""
        lp = certify.StandardForm.read(lp)
        try:
            clients = [Client(arrival) for arrival in lp.arrivals]
        except (KeyError, ValueError):
            return False
        facilities = {i.name for i in lp.variables}
        for j, arrival in zip(clients, lp.arrivals, strict=True):
            own = sorted(x.name for x in arrival.variables)
            if not (
                own and j.link.keys() == facilities and sorted(j.x.values()) == own
                and len(arrival.rows) == len(own) + 1
                and j.row.coefficients == dict.fromkeys(own, 1)
                and j.row.rhs == 1
                and all(
                    row.coefficients == {i: 1, j.x[i]: -1} and row.relation == ">="
                    for i, row in j.link.items()
                )
            ):  # fmt: skip
                return False
        distances = [j.distance for j in clients]
        return (
            (lp.sense, lp.rows) == ("min", ())
            and lp.constant >= 0
            and all(i.rule != "fixed" for i in lp.variables)
            and all(
                x.cost >= 0 and x.lower == 0 and x.clipped(Fraction(1)) == 1 and not x.column
                for x in lp.all_variables.values()
            )
            and all(
                max(d[h] - d[i] for d in distances) <= min(d[h] + d[i] for d in distances)
                for h, i in (permutations(facilities, 2) if distances else ())
            )
        )

    def family(self, size: int) -> Iterator[OnlineLP]:
        """Up to ``size`` clients at seeded places: on a grid, or closing in along a line."""
        for count in range(1, size + 1):
            draw = Random(count)
            grid = [(x, y) for x in range(5) for y in range(5)]
            line = [(2**k, 0) for k in range(count, -1, -1)]
            for _ in range(25 * count**2):
                places, dearest = draw.choice([(grid, 3), (grid, 12), (line, 2**count)])
                sites = dict(enumerate(draw.choices(places, k=draw.randint(1, count + 1)), 1))
                homes = sorted(draw.choices(places, k=count), reverse=True)
                if places is grid:
                    draw.shuffle(homes)
                clients = {
                    f"c{j}": {f"f{i}": abs(x - u) + abs(y - v) for i, (u, v) in sites.items()}
                    for j, (x, y) in enumerate(homes, 1)
                }
                yield facility_location({f"f{i}": draw.randint(0, dearest) for i in sites}, clients)
