"""Where a text stops being JSON, or its value stops fitting a model, and why."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

from pydantic_core import ErrorDetails

from instances.basics.errors import InputError, describe, printable, quote, unknown
from instances.basics.numbers import rational
from instances.formats.lines import line_at
from instances.formats.text import JSON_STRING, MAX_NESTING, TOO_DEEP

_TOKEN = re.compile(rf"({JSON_STRING})(\s*:)?|[][{{}}]|[-+.\w]+", re.DOTALL)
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


def syntax_error(error: json.JSONDecodeError) -> InputError:
    text, rest = error.doc, error.doc[error.pos :].rstrip()
    place = f"line {error.lineno}, column {error.colno}"
    if error.msg == "Extra data":
        return InputError(f"the file runs on after its JSON value, from {quote(rest, 20)}", place)
    if not rest or error.msg.startswith("Unterminated"):
        cause = "the file ends early, inside its JSON value" if text.strip() else "it is empty"
        return InputError(cause, line_at(text, len(text.rstrip())))
    cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
    if rest[0] in "]}" and text[: error.pos].rstrip().endswith(","):
        cause = "a comma may not come last"
    elif rest.startswith(("//", "/*", "#")):
        cause = "comments are not allowed"
    return InputError(f"not valid JSON: {printable(cause)}, at {quote(rest, 20)}", place)


def raise_first_fault(text: str) -> NoReturn:
    """Find where the fault is. The standard parser is quick, but does not tell its hooks."""
    keys: list[set[str]] = []
    key = ""
    for match in _TOKEN.finditer(text):
        token = match[0]
        try:
            if token in ("[", "{"):
                keys.append(set())
                if len(keys) > MAX_NESTING:
                    raise InputError(TOO_DEEP)
            elif token in ("]", "}"):
                del keys[-1:]
            elif match[2] and keys:
                if (key := json.loads(match[1])) in keys[-1]:
                    raise InputError(f"the key {quote(key)} is given twice")
                keys[-1].add(key)
            elif not match[1] and token not in ("true", "false", "null"):
                rational(token)
        except InputError as error:
            after = [f"after the key {quote(key)}"] if key and not match[1] else []
            raise InputError(error.cause, line_at(text, match.start()), *after) from None
        except json.JSONDecodeError:
            raise InputError("not valid JSON", line_at(text, match.start())) from None
    raise InputError("not valid JSON")


def translate(errors: list[ErrorDetails], data: object) -> InputError:
    """The first of pydantic's errors, in the project's words."""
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
