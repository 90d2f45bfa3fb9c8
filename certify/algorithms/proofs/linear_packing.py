"""Fractional packing, within a ratio of 2·log₂(2dρ + 2).

Problem    Capacities wait. Each variable arrives with its value and its column, and is set at once.
LP         max Σ v_j·x_j, with Σ a_ij·x_j ≤ b_i and a ≥ 0. Write s_ij = a_ij/(b_i·v_j).
Dual       min Σ p_i, with Σ s_ij·p_i ≥ 1 for each j. Row i's multiplier is p_i/b_i.
Algorithm  Let j be in k rows, and δ = 1/max_i s_ij. While Σ s_ij·p_i < 1, each of its p_i grows
           by δ·(s_ij·p_i + 1/k), and x_j by δ/(v_j·L).
Theorem    Let no column have over d entries, and the s of one row differ by at most the factor ρ.
           With L = K = log₂(2dρ + 2), x is feasible and the ratio is 2L. If d and ρ are not known
           in advance, the same holds with L = K², from the d and ρ seen so far.
Proof      A round adds at most 2δ to the dual, and δ/L to the primal. It multiplies
           p_i + 1/(d·max_j s_ij) by at least 2^(δ·s_ij), and starts at p_i < 1/s_ij. So a row's
           Σ δ·s_ij is at most K, and its load at most K/L; or ∫ dt/max(2, t)² = 1, if K grows.
Source     Buchbinder and Naor, "Online primal-dual algorithms for covering and packing", 2009.
           Theirs is continuous; the rounds, this constant and L = K² are our reconstruction.
           Give d or rho by --set, or in the LP's data: the other is then the number of rows, or 1.
           K is rounded up.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from numbers import Real
from random import Random
from typing import Any

import certify
import instances

Limit = tuple[bool, str]
"""Whether it is an upper bound, which counts as a row; and its variable's or row's name."""


def logarithm(d_rho: Fraction) -> Fraction:
    return Fraction((math.ceil(2 * d_rho + 2) ** 1000 - 1).bit_length(), 1000)


def checked(given: Mapping[str, Any], *place: str) -> dict[str, Fraction]:
    """Those of d and rho that are given."""
    found = {key: given[key] for key in ("d", "rho") if given.get(key) is not None}
    for key, value in found.items():
        number = isinstance(value, Real) and not isinstance(value, bool)
        if not (number and 1 <= value < math.inf) or (key == "d" and value % 1):
            kind = "a whole number" if key == "d" else "a number"
            raise instances.InputError(f"must be {kind} of at least 1", *place, key)
    return {key: Fraction(str(value)) for key, value in found.items()}


class LinearPacking:
    name = "linear-packing"
    problem = "online_lp"
    stepwise = True

    def __init__(self, d: int | None = None, rho: Fraction | float | None = None) -> None:
        self.given = checked({"d": d, "rho": rho})

    def start(self, setup: certify.LPSetup | instances.OnlineLP) -> None:
        given = checked((setup.data if isinstance(setup.data, dict) else {}) | self.given, "data")
        d, rho = given.get("d", Fraction(len(setup.rows))), given.get("rho", 1)
        self.promised = d * rho if given else None
        self.lp, self.d, self.rho = certify.RevealedLP(setup), 1, Fraction(1)
        self.range: dict[Limit, tuple[Fraction, Fraction]] = {}
        self.p: dict[Limit, Fraction] = defaultdict(Fraction)
        self.y: dict[bool, dict[str, Fraction]] = {False: {}, True: {}}

    def sizes(self, x: instances.LPVariable) -> dict[Limit, Fraction]:
        """The s of a new variable, noting d and ρ. A bound that a row implies is left out."""
        s = {(False, i): a / self.lp.rows[i].rhs for i, a in self.lp.columns[x.name].items()}
        if x.upper and all(share * x.upper < 1 for share in s.values()):
            s[True, x.name] = 1 / x.upper
        s = {i: share / x.cost for i, share in s.items()}
        for i, size in s.items():
            least, most = self.range.get(i, (size, size))
            least, most = self.range[i] = min(least, size), max(most, size)
            self.d, self.rho = max(self.d, len(s)), max(self.rho, most / least)
        return s

    def arrive(self, arrival: instances.LPArrival) -> dict[str, Fraction]:
        decisions, p = {}, self.p
        for x in self.lp.reveal(arrival)[0]:
            if x.cost > 0 and x.upper != 0:
                s, raised = self.sizes(x), Fraction(0)
                step = 1 / max(s.values())
                while sum(s[i] * p[i] for i in s) < 1:
                    raised += step
                    for i in s:
                        p[i] += step * (s[i] * p[i] + Fraction(1, len(s)))
                for is_bound, name in s:
                    b = x.upper if is_bound and x.upper else abs(self.lp.rows[name].rhs)
                    self.y[is_bound][name] = p[is_bound, name] / b
                decisions[x.name] = raised and raised / (x.cost * self.divisor())
            elif x.cost > 0:
                self.y[True][x.name] = x.cost
        return decisions

    def divisor(self) -> Fraction:
        return logarithm(self.promised) if self.promised else logarithm(self.d * self.rho) ** 2

    def duals(self) -> certify.LPDuals:
        return certify.LPDuals(self.y[False], self.y[True])

    def claimed_ratio(self) -> Fraction:
        return 2 * self.divisor()

    def accepts(self, lp: instances.OnlineLP) -> bool:
        """It needs rows Σ a·x ≤ b with a ≥ 0 and b > 0, each known when its variables arrive, no
        integer marks (drop them by --relax), and d·rho no larger than was given."""
        self.start(lp)
        for arrival in lp.arrivals:
            variables, rows = self.lp.reveal(arrival)
            new = {x.name for x in variables}
            for row in rows:
                packs = row.rhs and row.relation == ("<=" if row.rhs > 0 else ">=")
                if not packs or not new.issuperset(self.lp.entries[row.name]):
                    return False
            for x in variables:
                signs = [a * lp.all_rows[i].rhs for i, a in self.lp.columns[x.name].items()]
                if x.lower != 0 or x.integer or min(signs, default=0) < 0:
                    return False
                if x.cost > 0 and x.upper != 0 and not self.sizes(x):
                    return False
        kept = not self.promised or self.d * self.rho <= self.promised
        return lp.sense == "max" and lp.constant >= 0 and kept

    def family(self, size: int) -> Iterator[instances.OnlineLP]:
        """Seeded LPs of up to size rows and 3·size variables. Half of them give d and ρ."""
        for n in range(1, 3 * size + 1):
            for seed in range(60 * n):
                draw = Random(f"{n} {seed}")
                names = [f"row{i}" for i in range(draw.randint(1, min(size, n)))]
                rows = [instances.LPRow(i, relation="<=", rhs=draw.randint(1, 3)) for i in names]
                arrivals, most = [], draw.choice([1, 2, 8])
                for j, value in enumerate(sorted(draw.randint(1, most) for _ in range(n))):
                    used = draw.sample(names, draw.randint(1, len(names)))
                    column = {i: draw.randint(1, 2) for i in used}
                    x = instances.LPVariable(f"x{j}", value, column=column)
                    arrivals.append(instances.LPArrival(variables=[x]))
                data = {"d": len(rows), "rho": 2 * most} if seed % 2 else None
                yield instances.OnlineLP("max", [], rows, arrivals, data=data)
