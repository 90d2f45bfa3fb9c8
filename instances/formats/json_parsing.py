"""Strict JSON: numbers stay exact, and nothing is dropped or guessed."""

import json
import os
import re
from decimal import Decimal
from itertools import accumulate
from typing import Any

from instances import formats
from instances.basics.errors import InputError
from instances.basics.numbers import rational
from instances.formats.text import (
    JSON_STRING,
    MAX_BYTES,
    MAX_NESTING,
    normalise,
    read_bytes,
    require_few,
)

_STEP = {"[": 1, "{": 1, "]": -1, "}": -1}


def read_json(path: str | os.PathLike[str]) -> Any:
    """The value in a file. The caller adds the file's name to an error."""
    data = read_bytes(path)
    plain = (
        data.startswith(b"{") and data.isascii() and b"\0" not in data and len(data) <= MAX_BYTES
    )
    return parse_json(normalise(data.decode()) if plain else formats.encodings.decode(data))


def parse_json(text: str) -> Any:
    """The value in ``text``. A number is an int, or else a Decimal of a size that can be read."""
    skeleton = re.sub(JSON_STRING, "", text, flags=re.DOTALL)
    require_few(sum(map(skeleton.count, ",[{")))
    depths = accumulate(map(_STEP.__getitem__, re.sub(r"[^][{}]+", "", skeleton)))
    if any(depth > MAX_NESTING for depth in depths):
        formats.json_faults.raise_first_fault(text)
    try:
        return json.loads(
            text,
            object_pairs_hook=_object,
            parse_float=_decimal,
            parse_int=lambda token: int(token) if len(token) < 100 else _decimal(token),
            parse_constant=_decimal,
        )
    except json.JSONDecodeError as error:
        raise formats.json_faults.syntax_error(error) from None
    except InputError:
        formats.json_faults.raise_first_fault(text)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        raise InputError("a key is given twice")
    return result


def _decimal(token: str) -> Decimal:
    if len(token) > 30 or not token.replace(".", "").isdigit():
        rational(token)
    return Decimal(token)
