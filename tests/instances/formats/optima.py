"""Optima by plain enumeration, for the tests of what a file means."""

from itertools import combinations


def optimum(instance):
    """Of a small covering or packing instance."""
    names, sign = instance.resources, instance.sign
    subsets = (frozenset(s) for size in range(len(names) + 1) for s in combinations(names, size))
    return sign * min(
        sign * instance.objective.value(chosen)
        for chosen in subsets
        if all(
            sign * (sum(row.coefficients.get(name, 0) for name in chosen) - row.rhs) >= 0
            for row in instance.rows
        )
    )
