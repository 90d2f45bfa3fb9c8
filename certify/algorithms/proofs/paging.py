"""Fractional weighted paging with a cache of k pages, within 2·ln(1 + k).

Problem    Requests arrive, and the page asked for must be wholly in the cache. Evicting page p
           costs w_p > 0. x_pj is the share of p evicted between its j-th request and its next, and
           n_t the number of different pages asked for up to time t.
LP         min Σ w_p·x_pj, with Σ x_pj ≥ n_t − k at each time t, over the latest j of each page but
           the one asked for. 0 ≤ x ≤ 1, and x may only rise. The LP's data is {"cache": k}.
Dual       max Σ (n_t − k)·y_t − Σ z_pj, with Y_pj − z_pj ≤ w_p, where Y_pj adds up the y_t of the
           rows that hold x_pj.
Algorithm  Raise y_t until the row holds, keeping x = ((1 + k)^(Y/w) − 1)/k. That is 1 when Y = w;
           from there x stays 1, and z rises with Y.
Theorem    The ratio is 2·ln(1 + k), at each request.
Proof      Let d ≥ 1 be n_t − k less the number of pages that are wholly out. The dual rises at the
           rate d, and the cost at ln(1 + k)·Σ (x + 1/k) over the row's d + k − 1 other pages.
           Their x add up to less than d, and (d + k − 1)/k ≤ d.
Source     Bansal, Buchbinder and Naor, "A primal-dual randomized algorithm for weighted paging",
           2007, proves O(log k). This form of the update and its constant are our own
           reconstruction. The x are irrational, so they are floats; the dual is exactly feasible.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from random import Random

import certify
from instances import LPArrival, LPRow, LPVariable, OnlineLP


def paging(cache: int, weights: dict[str, int], requests: list[str]) -> OnlineLP:
    arrivals, latest = [], dict[str, str]()
    for t, page in enumerate(requests, 1):
        others = {name: 1 for other, name in latest.items() if other != page}
        latest[page] = f"{page}@{t}"
        evicted = LPVariable(latest[page], weights[page], upper=1, rule="rising")
        room = LPRow(f"room{t}", others, relation=">=", rhs=len(latest) - cache)
        arrivals.append(LPArrival(f"request{t}", [evicted], [room], {"page": page}))
    return OnlineLP("min", [], [], arrivals, data={"cache": cache})


class Paging:
    name = "paging"
    problem = "online_lp"
    stepwise = True

    def start(self, setup: certify.LPSetup) -> None:
        self.form = certify.StandardForm(setup)
        self.k: int = setup.data["cache"]
        self.unpaid: dict[str, Fraction] = {}  # w − Y
        self.weight: dict[str, Fraction] = {}
        self.y: dict[str, Fraction] = {}
        self.z: dict[str, Fraction] = {}

    def evicted(self, paid: float) -> float:
        """x, where Y/w is ``paid``."""
        return 1 if paid >= 1 else math.expm1(math.log1p(self.k) * paid) / self.k

    def least_y(self, row: LPRow) -> Fraction:
        """Bisect, between 0 and the y at which enough pages are wholly out."""
        pages = [(self.weight[page], self.unpaid[page]) for page in row.coefficients]
        enough = sorted(unpaid for _, unpaid in pages)[int(row.rhs) - 1]
        shares = [(float(1 - unpaid / w), float(enough / w)) for w, unpaid in pages]

        def is_short(part: float) -> bool:
            return sum(self.evicted(paid + part * more) for paid, more in shares) < int(row.rhs)

        if not is_short(0):
            return Fraction(0)
        low, high = 0.0, 1.0
        while low < (middle := (low + high) / 2) < high:
            low, high = (middle, high) if is_short(middle) else (low, middle)
        return enough if high == 1 else min(enough, Fraction(high * enough))

    def arrive(self, arrival: LPArrival) -> dict[str, float]:
        arrival = self.form.reveal(arrival)
        for page in arrival.variables:
            self.weight[page.name] = self.unpaid[page.name] = page.cost
        x = {}
        for row in arrival.rows:
            if row.rhs > 0:
                self.y[row.name] = y = self.least_y(row)
                for name in row.coefficients:
                    self.unpaid[name] -= y
                    x[name] = self.evicted(float(1 - self.unpaid[name] / self.weight[name]))
                    if self.unpaid[name] < 0:
                        self.z[name] = -self.unpaid[name]
        return x

    def duals(self) -> certify.LPDuals:
        return self.form.duals(self.y, upper=self.z)

    def claimed_ratio(self) -> float:
        return 2 * math.log1p(self.k)

    def accepts(self, lp: OnlineLP) -> bool:
        """It needs the data {"cache": k}, rising variables from 0 to 1 with positive costs and no
        integer marks (drop them by --relax), and rows Σ x ≥ a whole number that let at most k − 1
        of their x stay 0."""
        lp = certify.StandardForm.read(lp)
        k = lp.data.get("cache") if isinstance(lp.data, dict) else None
        return (
            isinstance(k, int)
            and k >= 1
            and lp.sense == "min" and lp.constant >= 0 and not lp.variables and not lp.rows
            and all(
                x.cost > 0 and x.lower == 0 and x.upper == 1 and x.rule != "fixed"
                and not x.integer and not x.column
                for x in lp.all_variables.values()
            )
            and all(
                row.relation == ">=" and row.rhs.denominator == 1
                and set(row.coefficients.values()) <= {1}
                and 0 <= len(row.coefficients) - row.rhs < k
                for row in lp.all_rows.values()
            )
        )  # fmt: skip

    def family(self, size: int) -> Iterator[OnlineLP]:
        """Seeded sequences of up to ``size`` requests: a round of the pages, then any of them."""
        for count in range(1, size + 1):
            draw = Random(count)
            for _ in range(25 * count**2):
                k = draw.randint(1, max(1, count - 1))
                pages = [f"p{n}" for n in range(1, min(count, k + draw.randint(1, 3)) + 1)]
                choices = draw.choice([[1], [1, 2, 3], [2, 3, 5, 7], [1, 10, 100]])
                weights = {page: draw.choice(choices) for page in pages}
                yield paging(k, weights, pages + draw.choices(pages, k=count - len(pages)))
