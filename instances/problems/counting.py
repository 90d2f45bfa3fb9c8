"""How a number of constraints is written when it is too large for JSON."""

from collections import Counter
from collections.abc import Iterable

from instances.costs.configuration_set import ConfigurationSet


def written(plain: int, costs: Iterable[ConfigurationSet]) -> int | str:
    """The configurations and ``plain`` more; or past 2^53 a sum such as "2^1000+1000"."""
    largest_first = sorted((own.layout for own in costs), key=lambda own: -own.count)
    if (total := plain + sum(own.count for own in largest_first)) <= 2**53:
        return total
    terms: Counter[str] = Counter()
    for layout in largest_first:
        if layout.count < 2**20:
            plain += layout.count
        else:
            powers = Counter(len(group) + 1 for group in layout.groups)
            terms["*".join(f"{base}^{k}" for base, k in sorted(powers.items()))] += 1
    return "+".join([*(t if n == 1 else f"{n}*{t}" for t, n in terms.items()), str(plain)])
