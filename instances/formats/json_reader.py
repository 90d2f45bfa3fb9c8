"""From the plain data of the project's own instance file to an instance."""

from collections.abc import Mapping
from pkgutil import resolve_name
from typing import Any

from instances.basics.errors import InputError, describe, unknown
from instances.basics.frozen import assign
from instances.formats.models import InstanceModel, validate
from instances.formats.problems import PROBLEM_FILES
from instances.problems.any_problem import Instance

_APPLICATIONS = "instances.formats.application_models:BY_NAME"


def from_json(data: Mapping[str, Any]) -> Instance:
    """Read an instance file that is already plain data, such as ``to_json`` gives."""
    file = validated(data)
    assign(instance := file.build(), description=file.description)
    return instance


def validated(data: object) -> InstanceModel:
    """A parsed file, checked against the form of the problem or application that it names."""
    if not isinstance(data, Mapping):
        raise InputError(f"expected a JSON object, got {describe(data)}")
    if "verdict" in data or "instance" in data:
        kind = "a report" if "instance" not in data else "a certificate (see certify verify)"
        raise InputError(f"this looks like {kind}, not an instance file")
    key = "application" if "application" in data else "problem"
    models = resolve_name(_APPLICATIONS) if key == "application" else PROBLEM_FILES
    if key not in data:
        raise InputError(f'the key "problem" is missing: one of {", ".join(models)}')
    if data[key] not in list(models):
        raise InputError(unknown(key, data[key], models), key)
    model = models[data[key]]
    form: type[InstanceModel] = resolve_name(model) if isinstance(model, str) else model
    return validate(form, data)
