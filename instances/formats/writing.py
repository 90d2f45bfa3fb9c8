"""Writing an instance file."""

import os
from pkgutil import resolve_name
from typing import Any

from instances.basics.errors import InputError, quote
from instances.basics.files import write_whole
from instances.formats.json_text import format_json
from instances.formats.problems import PROBLEM_FILES
from instances.problems.any_problem import Instance


def to_json(instance: Instance) -> dict[str, Any]:
    """The instance file as plain data, every number exact. ``from_json`` reads it back."""
    if not isinstance(instance, Instance):
        raise InputError(f"expected an instance, got {quote(instance)}")
    if instance.application is not None:
        return instance.application.to_json()
    keys = resolve_name(PROBLEM_FILES[instance.problem]).keys_of(instance)
    return {"format": 1, "problem": instance.problem, **keys}


def dumps(instance: Instance) -> str:
    """The text of the instance file. ``loads`` reads it back."""
    return format_json(to_json(instance))


def save(instance: Instance, path: str | os.PathLike[str]) -> None:
    """Write the instance file, whole or not at all. ``load`` reads it back."""
    write_whole(path, dumps(instance))
