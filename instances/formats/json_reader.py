"""Reading the project's own instance file, and describing it to editors."""

from collections.abc import Mapping
from functools import cache
from typing import Any, get_args

from pydantic.json_schema import models_json_schema

from instances.basics.errors import InputError
from instances.costs.coverage import Coverage
from instances.costs.curve import Curve
from instances.formats.json_text import parse_json
from instances.formats.models import InstanceModel, describe, unknown, validate
from instances.formats.problem_models import AllocationFile, CoveringFile, PackingFile
from instances.formats.source import Options, Source
from instances.formats.text import listed, notify
from instances.problems.any_problem import Instance
from instances.problems.row_problems import Packing, RowProblem


def _by(key: str, *models: type[InstanceModel]) -> dict[str, type[InstanceModel]]:
    return {get_args(model.model_fields[key].annotation)[0]: model for model in models}


_PROBLEMS = _by("problem", AllocationFile, CoveringFile, PackingFile)


@cache
def _applications() -> dict[str, type[InstanceModel]]:
    from instances.formats.application_models import MODELS

    return _by("application", *MODELS)


def read(source: Source, options: Options) -> Instance:
    data = parse_json(source.text)
    instance = build(data, options.cost)
    if isinstance(instance, Packing):
        written = data.get("resources") or data.get("elements", ())
        if gone := [name for name in written if name not in instance.position]:
            notify(f"left out, since a row with the limit 0 forbids them: {listed(gone)}")
    if isinstance(instance, RowProblem) and isinstance(function := instance.objective, Coverage):
        held = {item for items in function.sets.values() for item in items}
        if unheld := [item for item in function.values if item not in held]:
            notify(f"no set holds these items, so their values play no part: {listed(unheld)}")
    return instance


def build(data: object, cost: Curve | None = None) -> Instance:
    """The instance that a parsed file describes."""
    if not isinstance(data, Mapping):
        raise InputError(f"expected a JSON object, got {describe(data)}")
    if "verdict" in data or "instance" in data:
        kind = "a report" if "instance" not in data else "a certificate (see certify verify)"
        raise InputError(f"this looks like {kind}, not an instance file")
    key = "application" if "application" in data else "problem"
    models = _applications() if key == "application" else _PROBLEMS
    if key not in data:
        raise InputError(f'the key "problem" is missing: one of {", ".join(models)}')
    if data[key] not in list(models):
        raise InputError(unknown(key, data[key], models), key)
    model = validate(models[data[key]], data)
    return model.build() if cost is None else model.with_cost(cost)


def schema() -> dict[str, Any]:
    """The JSON Schema of an instance file."""
    models = [*_PROBLEMS.values(), *_applications().values()]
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
        "then": chosen_by("application", _applications()),
        "else": chosen_by("problem", _PROBLEMS),
        **definitions,
    }
