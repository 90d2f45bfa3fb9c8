"""The schemes of docs/rounding.md, with all chance drawn in advance: {set taken: probability}."""

import math
from collections import Counter
from fractions import Fraction
from itertools import pairwise, product

from tests.brute_force.problems import rows_of, table_of


def thresholds(data, steps, power):
    rows, f, x, offers = list(rows_of(data).values()), table_of(data), {}, []
    for k, step in enumerate(steps, 1):
        x = x | step
        scale = power * Fraction(math.ceil(16 + 16 * math.log(k)), 16)
        offers.append({e: min(1, scale * own) for e, own in x.items()})
    names, found = data["resources"], Counter()
    cuts = [sorted({0, 1, *(offer.get(e, 0) for offer in offers)}) for e in names]
    for cells in product(*map(pairwise, cuts)):
        theta, bought = {e: low for e, (low, _) in zip(names, cells, strict=True)}, frozenset()
        for row, offer in zip(rows, offers, strict=True):
            while (missing := 1 - sum(row.get(e, 0) for e in bought)) > 0:
                left = [e for e in row if e not in bought]
                offered = [e for e in left if theta[e] < offer.get(e, 0)]
                base = bought if offered or power == 1 else frozenset()
                price = {e: (f[base | {e}] - f[base]) / min(row[e], missing) for e in left}
                bought |= {min(offered or left, key=price.get)}
        found[bought] += math.prod(high - low for low, high in cells)
    return found


def contention(data, x, monotone):
    rows, f, names = list(rows_of(data).values()), table_of(data), data["resources"]
    own = {e: [row for row in rows if e in row] for e in names}
    k, d = max(map(len, own.values()), default=0), max(map(len, rows), default=1)
    rho = max((max(row.values()) / min(row.values()) for row in rows), default=1)

    def so_far(row, e):
        return [other for other in names[: names.index(e) + 1] if other in row]

    def largest(row, e):
        return rho * min(row[other] for other in so_far(row, e))

    def chance(e, large):
        if rho == 1:
            y = x[e] * min((1 // row[e] * row[e] for row in own[e]), default=1)
            return y if y == 1 else Fraction(y) / (k + 1)
        if k > 1:
            return x[e]
        barred = any(2 * largest(row, e) > 1 and (2 * row[e] > 1) != large for row in own[e])
        return 0 if barred else Fraction(x[e]) / 4

    def is_spare(row, e, taken):
        used, seen = sum(row.get(other, 0) for other in taken | {e}), so_far(row, e)
        filled = sum(row[other] * x[other] for other in seen) >= 1
        return filled or used + (d - len(seen)) * largest(row, e) <= 1

    found = Counter()
    for large, *coins in product([False, True], repeat=len(names) + 1):
        taken, weight = frozenset(), Fraction(1, 2)
        for e, is_active in zip(names, coins, strict=True):
            weight *= chance(e, large) if is_active else 1 - chance(e, large)
            gain = f[taken | {e}] - f[taken]
            if monotone and all(is_spare(row, e, taken) for row in own[e]):
                wanted = x[e] > 0 or gain > 0
            else:
                wanted = is_active and (monotone or gain >= 0)
            if wanted and all(sum(row.get(o, 0) for o in taken | {e}) <= 1 for row in rows):
                taken |= {e}
        found[taken] += weight
    return +found
