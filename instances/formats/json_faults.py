"""Where a text stops being JSON, and why."""

import json
import re
from typing import NoReturn

from instances.basics.errors import InputError, printable, quote
from instances.basics.numbers import rational
from instances.formats.lines import line_at
from instances.formats.text import JSON_STRING, MAX_NESTING

_TOKEN = re.compile(rf"({JSON_STRING})(\s*:)?|[][{{}}]|[-+.\w]+", re.DOTALL)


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
                    raise InputError(f"nested too deeply: the limit is {MAX_NESTING} levels")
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
