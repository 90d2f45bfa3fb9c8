"""pydantic's errors in the project's words."""

from collections.abc import Iterable, Mapping
from typing import Any

from pydantic_core import ErrorDetails

from instances.basics.errors import InputError, describe, quote, unknown

_EXPECTED = {
    "bool_type": "true or false",
    "dict_type": "an object",
    "int_type": "a whole number",
    "list_type": "a list",
    "model_attributes_type": "an object",
    "model_type": "an object",
    "string_type": "text in double quotes",
    "tuple_type": "a list",
}


def translate(errors: list[ErrorDetails], data: object) -> InputError:
    # A misspelt key is both unknown and missing, and the first is the better thing to say.
    nearby = [error for error in errors if error["loc"][:-1] == errors[0]["loc"][:-1]]
    error = next((e for e in nearby if e["type"] == "extra_forbidden"), errors[0])
    kind, path, context = error["type"], error["loc"], error.get("ctx", {})
    if kind == "extra_forbidden":
        missing = [str(e["loc"][-1]) for e in nearby if e["type"] == "missing"]
        cause = unknown("key", path[-1], missing) if missing else f"unknown key {quote(path[-1])}"
        return InputError(cause, *_place(path[:-1], data))
    if kind == "missing":
        what = f"the key {quote(path[-1])}" if isinstance(path[-1], str) else f"item {path[-1] + 1}"
        return InputError(f"{what} is missing", *_place(path[:-1], data))
    place = _place(path, data)
    if isinstance(inner := context.get("error"), InputError):
        return InputError(inner.cause, *place, *inner.place)
    if kind == "recursion_loop":
        return InputError("nested too deeply", *_place(path[:4], data))
    if expected := _EXPECTED.get(kind, context.get("expected")):
        return InputError(f"expected {expected}, got {describe(error['input'])}", *place)
    return InputError(error["msg"][0].lower() + error["msg"][1:], *place)


def _place(path: Iterable[str | int], data: Any) -> list[str]:
    """The path as users would write it, without the labels that pydantic gives to unions."""
    text = ""
    for step in path:
        if isinstance(data, Mapping) and step in data:
            plain = isinstance(step, str) and step.isidentifier() and len(step) < 60
            text += f".{step}" if plain and str(step).isprintable() else f"[{quote(step)}]"
        elif isinstance(data, list | tuple) and isinstance(step, int) and step < len(data):
            text += f"[{step}]"
        else:
            continue
        data = data[step]
    return [text.removeprefix(".")] if text else []
