"""Describing the project's own instance file to editors."""

from collections.abc import Mapping
from pkgutil import resolve_name
from typing import Any

from pydantic.json_schema import models_json_schema

from instances.formats.application_models import BY_NAME
from instances.formats.models import InstanceModel
from instances.formats.problems import PROBLEM_FILES


def schema() -> dict[str, Any]:
    """The JSON Schema of an instance file."""
    problems = {name: resolve_name(place) for name, place in PROBLEM_FILES.items()}
    models = [*problems.values(), *BY_NAME.values()]
    references, definitions = models_json_schema([(model, "validation") for model in models])

    def chosen_by(key: str, choices: Mapping[str, type[InstanceModel]]) -> dict[str, Any]:
        cases = [
            {
                "if": {"properties": {key: {"const": value}}, "required": [key]},
                "then": references[model, "validation"],
            }
            for value, model in choices.items()
        ]
        return {"properties": {key: {"enum": list(choices)}}, "allOf": cases}

    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "lp-certify instance file, format 1",
        "type": "object",
        "required": ["format", "problem"],
        "if": {"required": ["application"]},
        "then": chosen_by("application", BY_NAME),
        "else": chosen_by("problem", problems),
        **definitions,
    }
