"""How many dual constraints an instance has, signs aside."""

from collections import Counter

from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance

_LARGEST = 2**53


def _other_constraints(instance: Instance) -> int:
    """A request whose strategies are too many to list counts once, for the one oracle call."""
    if isinstance(instance, Allocation):
        return sum(len(r.strategies.listing or ()) or 1 for r in instance.requests)
    return len(instance.resources)


def total_constraints(instance: Instance) -> int:
    return _other_constraints(instance) + sum(
        family.layout.count for family in instance.configuration_sets
    )


def count_constraints(instance: Instance) -> int | str:
    """An integer, or past 2^53 a sum such as "2^1000+1000"."""
    small, total = _other_constraints(instance), total_constraints(instance)
    if total <= _LARGEST:
        return total
    terms: Counter[str] = Counter()
    for family in sorted(instance.configuration_sets, key=lambda own: -own.layout.count):
        if family.layout.count < 2**20:
            small += family.layout.count
        else:
            powers = Counter(len(group) + 1 for group in family.layout.groups)
            terms["*".join(f"{base}^{k}" for base, k in sorted(powers.items()))] += 1
    return "+".join([*(term if n == 1 else f"{n}*{term}" for term, n in terms.items()), str(small)])
