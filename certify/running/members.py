"""Whether a plug-in's member is the protocol's, or only has its name.

A plug-in for the paper's problems may be older than the optional members, and use their names for
its own ends: a step size ``additive``, or a helper ``accepts(resource)``.
"""

import inspect
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from types import CodeType


def takes(member: object, arguments: int) -> bool:
    """Whether it can be called with this many."""
    with suppress(ValueError):  # a built-in function may have no signature
        try:
            inspect.signature(member).bind(*range(arguments))  # type: ignore[arg-type]
        except TypeError:
            return False
    return True


@lru_cache(maxsize=32)
def used_in_play(kind: type) -> frozenset[str]:
    """The names in ``start`` and ``arrive``, and in the methods that those lead to."""
    waiting, seen = ["start", "arrive"], set()
    while waiting:
        if (name := waiting.pop()) not in seen:
            seen.add(name)
            for base in kind.__mro__:
                if inspect.isfunction(method := vars(base).get(name)):
                    waiting += names_in(inspect.unwrap(method).__code__)
    return frozenset(seen)


def names_in(code: CodeType) -> Iterator[str]:
    """The attributes and globals that some code names."""
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from names_in(inner)
