"""Greedy submodular welfare, within 2, by its configuration LP.

Problem    Bidder b values a bundle S at v_b(S), which is monotone, submodular, and 0 for the empty
           bundle. Items arrive, and each goes to at most one bidder, for good.
LP         max Σ v_b(S)·hold_bS, with Σ hold_bS ≤ 1 for each bidder, Σ give_bi ≤ 1 for each item,
           and the link Σ hold_bS ≤ give_bi over the S that contain i. An item brings its rows, its
           give, which is fixed at once, and the hold of each bundle that it completes, which is
           free. So values are revealed only for the items that have arrived.
Dual       min Σ u_b + Σ p_i, with β_bi ≤ p_i, and u_b + Σ β_bi ≥ v_b(S) over the i in S.
Algorithm  β_bi is what i would add to b's bundle now. Give i to a bidder with the greatest β, and
           let that be p_i. u_b is the value of b's bundle A.
Theorem    The ratio is 2, at each item.
Proof      p_i and the winner's u both rise by the gain. An item adds no more to A than to the part
           of A that came before it, so v_b(S) ≤ v_b(A ∪ S) ≤ u_b + Σ β_bi.
Source     Lehmann, Lehmann and Nisan, "Combinatorial auctions with decreasing marginal utilities",
           2001, after Fisher, Nemhauser and Wolsey, 1978. The dual is our own reconstruction.
"""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import combinations
from random import Random

import certify
from instances import LPArrival, LPRow, LPVariable, OnlineLP

ZERO = Fraction(0)
Valuation = Callable[[tuple[str, ...]], int]
Bundle = frozenset[str]
"""A bundle is known by the rows that hold it: its bidder's, and a link row for each item."""


def welfare(bidders: Mapping[str, Valuation], items: list[str]) -> OnlineLP:
    arrivals, earlier = [], [tuple[str, ...]()]
    for i in items:
        variables, completed = [], [(*bundle, i) for bundle in earlier]
        for b, value in bidders.items():
            variables.append(LPVariable(f"{i} to {b}", integer=True, column={i: 1, f"{b}/{i}": -1}))
            for bundle in completed:
                name, column = f"{b}: {'+'.join(bundle)}", {f"{b}/{item}": 1 for item in bundle}
                variables.append(
                    LPVariable(name, value(bundle), column={b: 1} | column, rule="free")
                )
        links = [LPRow(f"{b}/{i}", relation="<=") for b in bidders]
        arrivals.append(LPArrival(i, variables, [LPRow(i, relation="<=", rhs=1), *links]))
        earlier += completed
    return OnlineLP("max", [], [LPRow(b, relation="<=", rhs=1) for b in bidders], arrivals)


def read(arrival: LPArrival) -> tuple[str, dict[str, LPVariable], dict[Bundle, LPVariable]]:
    """The item's row, the give of each link row, and the hold of each new bundle."""
    (item,) = (row.name for row in arrival.rows if row.rhs)
    columns = {x.name: set(x.column) for x in arrival.variables}
    for row in arrival.rows:
        for name in row.coefficients:
            columns[name].add(row.name)
    gives, holds = {}, {}
    for x in arrival.variables:
        if item in columns[x.name]:
            (link,) = columns[x.name] - {item}
            gives[link] = x
        else:
            holds[frozenset(columns[x.name])] = x
    return item, gives, holds


class GreedyWelfare:
    name = "greedy-welfare"
    problem = "online_lp"
    stepwise = integral = True

    def start(self, setup: certify.LPSetup) -> None:
        self.form = certify.StandardForm(setup)
        self.bundle = {bidder.name: frozenset([bidder.name]) for bidder in setup.rows}
        self.held: dict[str, str] = {}
        self.y = dict.fromkeys(self.bundle, ZERO)  # u, p and β, each under its row's name

    def arrive(self, arrival: LPArrival) -> dict[str, int]:
        item, gives, holds = read(self.form.reveal(arrival))
        bidder = {k: b for k in gives for b, own in self.bundle.items() if own | {k} in holds}
        for link, b in bidder.items():
            self.y[link] = holds[self.bundle[b] | {link}].cost - self.y[b]
        link = max(gives, key=self.y.__getitem__)
        winner = bidder[link]
        self.y[item] = self.y[link]
        self.y[winner] += self.y[link]
        self.bundle[winner] |= {link}
        dropped = {self.held[winner]: 0} if winner in self.held else {}
        self.held[winner] = holds[self.bundle[winner]].name
        return dropped | {self.held[winner]: 1, gives[link].name: 1}

    def duals(self) -> certify.LPDuals:
        return self.form.duals(self.y)

    def claimed_ratio(self) -> int:
        return 2

    def accepts(self, lp: OnlineLP) -> bool:
        """It needs the configuration LP that certify proofs greedy-welfare states, with monotone
        submodular values. A bidder may have no link to an item."""
        lp = certify.StandardForm.read(lp)
        values = {row.name: {frozenset([row.name]): ZERO} for row in lp.rows}
        for arrival in lp.arrivals:
            try:
                item, gives, holds = read(arrival)
            except (KeyError, ValueError):
                return False
            new = {k: b for k in gives for b in values if frozenset([b, k]) in holds}
            if not (
                gives and len(set(new.values())) == len(gives)
                and len(gives) + len(holds) == len(arrival.variables)
                and {r.name: r.rhs for r in arrival.rows} == {item: 1} | dict.fromkeys(gives, 0)
                and holds.keys() == {own | {k} for k, b in new.items() for own in values[b]}
                and all(
                    not x.cost and lp.columns[x.name] == {item: 1, k: -1} for k, x in gives.items()
                )
                and all(
                    x.rule == "free" and lp.columns[x.name] == dict.fromkeys(own, 1)
                    for own, x in holds.items()
                )
            ):  # fmt: skip
                return False
            for b in new.values():
                values[b] |= {own: x.cost for own, x in holds.items() if b in own}
        return (
            (lp.sense, lp.variables) == ("max", ())
            and lp.constant >= 0
            and all(row.rhs == 1 for row in lp.rows)
            and all(row.relation == "<=" for row in lp.all_rows.values())
            and all(x.lower == 0 and x.clipped(Fraction(1)) == 1 for x in lp.all_variables.values())
            and all(v[s - {i}] <= v[s] for b, v in values.items() for s in v for i in s - {b})
            and all(
                v[s] + v[s - {i, j}] <= v[s - {i}] + v[s - {j}]
                for b, v in values.items()
                for s in v
                for i, j in combinations(s - {b}, 2)
            )
        )

    def family(self, size: int) -> Iterator[OnlineLP]:
        """Up to ``size`` items, and 6 at most. Values are of the needs met, up to a cap."""

        def valuation(draw: Random, items: list[str]) -> Valuation:
            worth, cap = [draw.randint(1, 4) for _ in range(4)], draw.choice([1, 3, 6, 16])
            meets = {i: draw.sample(range(4), draw.randint(0, 2)) for i in items}
            return lambda own: min(cap, sum(worth[n] for n in {n for i in own for n in meets[i]}))

        for count in range(1, min(size, 6) + 1):
            draw, items = Random(count), [f"i{k}" for k in range(1, count + 1)]
            for _ in range(25 * count**2):
                bidders = range(1, draw.randint(2, 3) + 1)
                yield welfare({f"b{b}": valuation(draw, items) for b in bidders}, items)
