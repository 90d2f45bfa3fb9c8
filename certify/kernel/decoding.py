"""From well-formed JSON to a solution of one instance, for certificates and recorded runs."""

import os
from collections.abc import Mapping
from typing import Any

from instances.basics.errors import InputError, describe, printable, quote
from instances.basics.numbers import rational
from instances.formats.json_parsing import read_json
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance, Solution
from instances.problems.strategies import Choice

NO_STRATEGY: Choice = (-1,)
"""What no request allows. The empty choice would not do: a strategy may use no resource."""


def file_label(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, got {quote(path)}")
    return printable(os.fsdecode(path)) or '""'


def read_object(source: str | os.PathLike[str] | Mapping[str, Any]) -> Mapping[str, Any]:
    """The JSON object in a file. A later format is refused before its keys can be."""
    data = source if isinstance(source, Mapping) else read_json(source)
    if not isinstance(data, Mapping):
        raise InputError(f"expected a JSON object, got {describe(data)}")
    if (version := data.get("format", 1)) != 1 or version is True:
        raise InputError(f"this version reads format 1, got {describe(version)}", "format")
    return data


def decode_solution(instance: Instance, solution: Any) -> Solution:
    """Refuses what has no place in the instance. Whether it is feasible is for the checker."""
    if isinstance(instance, Allocation):
        if len(solution) > len(instance.requests):
            counts = f"{len(solution):,} strategies for {len(instance.requests):,} requests"
            raise InputError(f"there are {counts}")
        choices = (
            None if strategy is None else request.strategies.find(strategy)
            for request, strategy in zip(instance.requests, solution, strict=False)
        )
        return [NO_STRATEGY if choice is None else choice for choice in choices]
    for name in solution:
        if name not in instance.position:
            raise InputError(f"{quote(name)} is not a resource")
    return {name: rational(x) for name, x in solution.items()}
