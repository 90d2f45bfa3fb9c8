"""Writing an instance file."""

import os
from typing import Any

from instances.applications.compact import amounts_json, row_json
from instances.basics.errors import InputError, located, quote
from instances.basics.files import write_whole
from instances.formats.json_text import format_json
from instances.problems.allocation import Allocation, Request
from instances.problems.any_problem import Instance
from instances.problems.row_problems import RowProblem


def to_json(instance: Instance) -> dict[str, Any]:
    """The instance file as plain data, every number exact. ``from_json`` reads it back."""
    if not isinstance(instance, Allocation | RowProblem):
        raise InputError(f"expected an instance, got {quote(instance)}")
    if instance.application is not None:
        return instance.application.to_json()
    head = {"format": 1, "problem": instance.problem}
    if isinstance(instance, Allocation):
        resources = {}
        for name, cost in instance.resources.items():
            with located(f"resources[{quote(name)}]"):
                resources[name] = cost.to_json()
        return head | {"resources": resources, "requests": list(map(_request, instance.requests))}
    with located("objective"):
        objective = instance.objective.to_json()
    rows = list(map(row_json, instance.rows))
    return head | {"resources": list(instance.resources), "objective": objective, "rows": rows}


def dumps(instance: Instance) -> str:
    """The text of the instance file. ``loads`` reads it back."""
    return format_json(to_json(instance))


def save(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Write the instance file, whole or not at all. ``load`` reads it back."""
    write_whole(path, dumps(instance))


def _request(request: Request) -> dict[str, Any]:
    strategies = request.strategies
    if strategies.listing is None:
        raise InputError(f"the request {quote(request.name)} has too many strategies to write out")
    listed = [amounts_json(strategies.loads(choice)) for choice in strategies.listing]
    return {"name": request.name, "strategies": listed}
