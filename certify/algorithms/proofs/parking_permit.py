"""Parking permits of K kinds, within K: buy one when the days behind you have paid for it.

Problem    A permit of kind k lasts L_k days and costs c_k. The days on which you drive arrive in
           order, and each needs a valid permit.
LP         min Σ c_k·x_ks, with Σ x_ks ≥ 1 over s ≤ t < s + L_k for each driving day t. Day t brings
           its row and the K permits x_kt that start on it; no other start is ever better.
           The LP's data is {"lengths": [L_1, …]}, and an arrival's is {"day": t}.
Dual       max Σ y_t, with Σ y_t ≤ c_k over s ≤ t < s + L_k for each permit.
Algorithm  On a day t without a permit, raise y_t until, for some k, the y of the last L_k days add
           up to c_k. Buy that permit, starting today.
Theorem    The ratio is K.
Proof      Any L_k days were within c_k when the last of their y was raised, so the dual is
           feasible. Two permits of one kind start at least L_k days apart, so different days paid
           for them: each kind costs at most the dual's value.
Source     Meyerson, "The parking permit problem", 2005, proves O(K) by way of permits that start
           only at multiples of their length. Looking back from today, which allows any start and
           any lengths at the ratio K, is our own reconstruction.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, takewhile
from random import Random

import certify
from instances import LPArrival, LPRow, LPVariable, OnlineLP


def parking_permit(permits: list[tuple[int, int]], days: list[int]) -> OnlineLP:
    """Each permit is (days, price)."""
    arrivals, ends = [], dict[str, int]()
    for day in days:
        new = {f"permit{k}@{day}": permit for k, permit in enumerate(permits, 1)}
        ends = {name: end for name, end in ends.items() if end > day}
        ends |= {name: day + length for name, (length, _) in new.items()}
        variables = [LPVariable(x, c, integer=True) for x, (_, c) in new.items()]
        row = LPRow(f"day{day}", dict.fromkeys(ends, 1), relation=">=", rhs=1)
        arrivals.append(LPArrival(f"day{day}", variables, [row], {"day": day}))
    return OnlineLP("min", [], [], arrivals, data={"lengths": [length for length, _ in permits]})


class ParkingPermit:
    name = "parking-permit"
    problem = "online_lp"
    integral = True

    def start(self, setup: certify.LPSetup) -> None:
        self.form = certify.StandardForm(setup)
        self.lengths: list[int] = setup.data["lengths"]
        self.spent = [Fraction(0)] * len(self.lengths)
        self.bought: set[str] = set()
        self.y: dict[str, Fraction] = {}
        self.paid_on: dict[int, Fraction] = {}
        self.dual = Fraction(0)

    def paid(self, kind: int, today: int) -> Fraction:
        """The y of the last L_kind days."""
        recent = takewhile(lambda day: day > today - self.lengths[kind], reversed(self.paid_on))
        return sum((self.paid_on[day] for day in recent), Fraction(0))

    def arrive(self, arrival: LPArrival) -> dict[str, int]:
        arrival = self.form.reveal(arrival)
        (row,), permits, today = arrival.rows, arrival.variables, arrival.data["day"]
        if not self.bought.isdisjoint(row.coefficients):
            return {}
        y, kind = min((permit.cost - self.paid(k, today), k) for k, permit in enumerate(permits))
        self.y[row.name] = self.paid_on[today] = y
        self.dual += y
        self.spent[kind] += permits[kind].cost
        self.bought.add(permits[kind].name)
        return {permits[kind].name: 1}

    def duals(self) -> certify.LPDuals:
        return self.form.duals(self.y)

    def claimed_ratio(self) -> int:
        return len(self.lengths)

    def invariants(self) -> dict[str, tuple[Fraction, Fraction]]:
        return {f"kind {k} is within the dual": (c, self.dual) for k, c in enumerate(self.spent, 1)}

    def accepts(self, lp: OnlineLP) -> bool:
        """It needs the data {"lengths": [days, …]}, and arrivals with the data {"day": t}, in
        order. Each brings one permit of each length, always at the same prices, and one row
        Σ x ≥ 1 over the permits that are valid."""
        try:
            lengths, days = lp.data["lengths"], [arrival.data["day"] for arrival in lp.arrivals]
            whole = all(isinstance(number, int) for number in lengths + days)
        except (KeyError, TypeError):
            return False
        if not (whole and lengths and min(lengths) > 0 and days == sorted(set(days))):
            return False
        lp = certify.StandardForm.read(lp)
        prices = {tuple(x.cost for x in arrival.variables) for arrival in lp.arrivals}
        if lp.constant < 0 or lp.variables or lp.rows:
            return False
        if len(prices) > 1 or any(len(own) != len(lengths) for own in prices):
            return False
        ends: dict[str, int] = {}
        for day, arrival in zip(days, lp.arrivals, strict=True):
            ends = {name: end for name, end in ends.items() if end > day}
            ends |= {x.name: day + n for x, n in zip(arrival.variables, lengths, strict=True)}
            valid = LPRow("", dict.fromkeys(ends, 1), relation=">=", rhs=1)
            rows = [(row.coefficients, row.relation, row.rhs) for row in arrival.rows]
            if rows != [(valid.coefficients, valid.relation, valid.rhs)]:
                return False
        return lp.sense == "min" and all(
            x.cost >= 0 and x.lower == 0 and x.clipped(Fraction(1)) == 1 and not x.column
            for x in lp.all_variables.values()
        )

    def family(self, size: int) -> Iterator[OnlineLP]:
        """Seeded random calendars of up to ``size`` driving days, with one to four kinds."""
        for count in range(1, size + 1):
            draw = Random(count)
            for _ in range(25 * count**2):
                lengths = sorted(draw.sample(range(1, 2 * count + 4), draw.randint(1, 4)))
                prices = accumulate(draw.randint(1, 3) for _ in lengths)
                days = accumulate(draw.choice([1, 1, 1, 2, 5]) for _ in range(count))
                yield parking_permit(list(zip(lengths, prices, strict=True)), list(days))
