"""Reading the project's own instance file, and describing it to editors."""

from collections.abc import Mapping
from typing import Any, get_args

from pydantic.json_schema import models_json_schema

from instances.costs.curve import Curve
from instances.errors import InputError
from instances.formats.json_text import parse_json
from instances.formats.models import InstanceModel, describe, unknown, validate
from instances.formats.problem_models import AllocationFile, CoveringFile, PackingFile
from instances.formats.source import Options, Source
from instances.problems import Instance

_MODELS: dict[str, type[InstanceModel]] = {
    get_args(model.model_fields["problem"].annotation)[0]: model
    for model in (AllocationFile, CoveringFile, PackingFile)
}


def read(source: Source, options: Options) -> Instance:
    return build(parse_json(source.text), options.cost)


def build(data: object, cost: Curve | None = None) -> Instance:
    """The instance that a parsed file describes."""
    if not isinstance(data, Mapping):
        raise InputError(f"expected a JSON object, got {describe(data)}")
    if "verdict" in data or "instance" in data:
        kind = "a report" if "instance" not in data else "a certificate (see certify verify)"
        raise InputError(f"this looks like {kind}, not an instance file")
    if "problem" not in data:
        raise InputError(f'the key "problem" is missing: one of {", ".join(_MODELS)}')
    if data["problem"] not in list(_MODELS):
        raise InputError(unknown("problem", data["problem"], _MODELS), "problem")
    model = validate(_MODELS[data["problem"]], data)
    return model.build() if cost is None else model.with_cost(cost)


def schema() -> dict[str, Any]:
    """The JSON Schema of an instance file."""
    references, definitions = models_json_schema([(m, "validation") for m in _MODELS.values()])
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "lp-certify instance file, format 1",
        "type": "object",
        "required": ["format", "problem"],
        "properties": {"problem": {"enum": list(_MODELS)}},
        "allOf": [
            {
                "if": {"properties": {"problem": {"const": problem}}, "required": ["problem"]},
                "then": references[model, "validation"],
            }
            for problem, model in _MODELS.items()
        ],
        **definitions,
    }
