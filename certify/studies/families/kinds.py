"""The built-in kinds by name, and how their sizes are written."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from certify.studies.families import online_lps, resources
from certify.studies.families.counting import Numbered
from certify.studies.families.family import Family
from instances.applications.reading import whole
from instances.basics.errors import InputError, hint, quote
from instances.basics.numbers import positive
from instances.costs.cost_spec import parse_cost
from instances.problems.any_problem import Instance

KINDS: Mapping[str, Callable[..., Numbered[Any]]] = {
    "matching": online_lps.matching,
    "set-cover": online_lps.set_cover,
    "ski-rental": online_lps.ski_rental,
    "paging": online_lps.paging,
    "nested-matching": online_lps.nested_matching,
    "nested-set-cover": online_lps.nested_set_cover,
    "rising-values": online_lps.rising_values,
    "allocation": resources.allocation,
    "covering": resources.covering,
    "packing": resources.packing,
}

_LARGEST = 30
_LARGER = {"price": 1000, "days": 2000, "factor": 1000}


def read_sizes(settings: Sequence[str], known: Sequence[str]) -> dict[str, str]:
    sizes: dict[str, str] = {}
    for setting in settings:
        name, equals, text = setting.partition("=")
        if not equals or name not in known:
            raise InputError(f"expected NAME=VALUE, got {quote(setting)}; {hint(name, known)}")
        if name in sizes:
            raise InputError(f"{name} is given twice")
        sizes[name] = text
    return sizes


def built_in_family(spec: str) -> Family:
    """``spec`` is a kind and its sizes. Any process can build a member from it alone."""
    return Family.numbered(spec, _numbered(spec).total, _Member(spec), built_in=True)


class _Member:
    def __init__(self, spec: str) -> None:
        self._spec = spec

    def __call__(self, position: int) -> Instance:
        instance: Instance = _numbered(self._spec).at(position)
        return instance


@lru_cache(maxsize=4)
def _numbered(spec: str) -> Numbered[Any]:
    kind, *settings = spec.split()
    known = inspect.signature(KINDS[kind]).parameters
    sizes = read_sizes(settings, list(known))
    return KINDS[kind](**{k: _value(k, text, known[k].default) for k, text in sizes.items()})


def _value(name: str, text: str, default: object) -> object:
    if name == "cost":  # the commas of polynomial:1,0,3 stay
        return tuple(map(parse_cost, dict.fromkeys(re.split(r",(?=[A-Za-z])", text))))
    if isinstance(default, tuple):
        return tuple(sorted({positive(part, name) for part in text.split(",")}))
    if (size := whole(text, name, 1)) > (most := _LARGER.get(name, _LARGEST)):
        raise InputError(f"must be at most {most:,}, got {size:,}", name)
    return size


def usage(kind: str) -> str:
    """The kind with each size at its default."""
    shown = {"cost": "power:2" if kind == "allocation" else "linear", "days": "6"}
    sizes = (
        f"{name}={shown.get(name) or _text(own.default)}"
        for name, own in inspect.signature(KINDS[kind]).parameters.items()
    )
    return " ".join([kind, *sizes])


def _text(default: object) -> str:
    return ",".join(map(str, default)) if isinstance(default, tuple) else str(default)
