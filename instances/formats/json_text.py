"""Strict JSON: numbers stay exact, and nothing is dropped or guessed."""

import json
import re
from decimal import Decimal
from itertools import accumulate
from typing import Any, NoReturn

from instances.basics.errors import InputError, printable, quote
from instances.basics.numbers import rational
from instances.formats.text import MAX_NESTING, line_at, require_few

_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_TOKEN = re.compile(rf"({_STRING})(\s*:)?|[][{{}}]|[-+.\w]+", re.DOTALL)
_STEP = {"[": 1, "{": 1, "]": -1, "}": -1}
_WIDTH = 100


def parse_json(text: str) -> Any:
    """The value in ``text``. A number is an int, or else a Decimal of a size that can be read."""
    skeleton = re.sub(_STRING, "", text, flags=re.DOTALL)
    require_few(sum(map(skeleton.count, ",[{")))
    depths = accumulate(map(_STEP.__getitem__, re.sub(r"[^][{}]+", "", skeleton)))
    if any(depth > MAX_NESTING for depth in depths):
        _raise_first_fault(text)
    try:
        return json.loads(
            text,
            object_pairs_hook=_object,
            parse_float=_decimal,
            parse_int=lambda token: int(token) if len(token) < 100 else _decimal(token),
            parse_constant=_decimal,
        )
    except json.JSONDecodeError as error:
        raise _syntax_error(error) from None
    except InputError:
        _raise_first_fault(text)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        raise InputError("a key is given twice")
    return result


def _decimal(token: str) -> Decimal:
    if len(token) > 30 or not token.replace(".", "").isdigit():
        rational(token)
    return Decimal(token)


def _syntax_error(error: json.JSONDecodeError) -> InputError:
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


def _raise_first_fault(text: str) -> NoReturn:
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
                _decimal(token)
        except InputError as error:
            after = [f"after the key {quote(key)}"] if key and not match[1] else []
            raise InputError(error.cause, line_at(text, match.start()), *after) from None
        except json.JSONDecodeError:
            raise InputError("not valid JSON", line_at(text, match.start())) from None
    raise InputError("not valid JSON")


def format_json(value: Any) -> str:
    """JSON for people to read and edit: one record a line, and no invisible characters."""
    lines = _layout(value, 0).split("\n")
    return "".join(_visible(line) + "\n" for line in lines)


def _layout(value: Any, depth: int) -> str:
    if not isinstance(value, dict | list | tuple) or depth > 1:
        return _flat(value)
    parts = value.values() if isinstance(value, dict) else value
    if not any(isinstance(part, dict | list | tuple) for part in parts) and (depth or not value):
        return _flat(value)
    if depth and len(value) < _WIDTH and len(flat := _flat(value)) < _WIDTH - 20:
        return flat
    indent = "\n" + "  " * depth
    if isinstance(value, dict):
        ends, lines = "{}", [f"{_flat(k)}: {_layout(v, depth + 1)}" for k, v in value.items()]
    else:
        ends, lines = "[]", [_layout(part, depth + 1) for part in value]
    return ends[0] + ",".join(f"{indent}  {line}" for line in lines) + indent + ends[1]


def _flat(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _visible(line: str) -> str:
    if line.isprintable():
        return line
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in line)
