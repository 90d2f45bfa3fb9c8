"""A sweep such as "packing resources=4,8 seed=1..20": each combination is one instance."""

import math
import re
from collections.abc import Iterator
from itertools import product
from random import Random

from instances.applications.reading import whole
from instances.basics.errors import InputError, located, quote
from instances.generators import defaults
from instances.generators.costs import random_cost

_MOST = 100_000


def sweep(text: str) -> Iterator[tuple[str, dict[str, int | str]]]:
    """The kind and the options of each instance. Options are in a fixed order, the seed last."""
    with located(f"--generate {quote(text)}"):
        kind, *settings = str(text).split() or [""]
        known = defaults(kind) | {"seed": 0}
        values: dict[str, list[int | str]] = {}
        for setting in settings:
            name, equals, listed = setting.partition("=")
            if not equals or name not in known:
                cause = f"expected NAME=VALUES with one of {', '.join(known)}, got {quote(setting)}"
                raise InputError(cause)
            read = _numbers if isinstance(known[name], int) else _texts
            values.setdefault(name, []).extend(read(name, listed))
        values.setdefault("seed", [0])
        _require_few(math.prod(map(len, values.values())))
    names = [name for name in known if name in values]
    for combination in product(*(values[name] for name in names)):
        yield kind, dict(zip(names, combination, strict=True))


def _numbers(name: str, listed: str) -> Iterator[int]:
    for part in listed.split(","):
        first, dots, last = part.partition("..")
        least = whole(first, name, 0 if name == "seed" else 1)
        most = whole(last, name, least) if dots else least
        _require_few(most - least + 1)
        yield from range(least, most + 1)


def _texts(name: str, listed: str) -> list[str]:
    texts = re.split(r",(?=[A-Za-z])", listed)  # the commas of polynomial:1,0,3 stay
    for text in texts if name == "cost" else ():
        random_cost(Random(0), text, ["a", "b"])  # a misspelt cost is refused once, not in each row
    return texts


def _require_few(count: int) -> None:
    if count > _MOST:
        raise InputError(f"a sweep has at most {_MOST:,} instances")
