"""What certificates and solution files share: their JSON, and the numbers in it.

Validating a shape asks nothing about an instance: it tells a malformed file from a wrong one.
"""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Annotated, Any, TypeAlias, TypeVar

from pydantic import PlainValidator

from instances.basics.errors import InputError, describe, printable, quote
from instances.basics.numbers import rational
from instances.formats.json_parsing import read_json
from instances.formats.models import Name

K = TypeVar("K", bound=Hashable)


def file_label(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, got {quote(path)}")
    return printable(os.fsdecode(path)) or '""'


def read_object(source: str | os.PathLike[str] | Mapping[str, Any]) -> Mapping[str, Any]:
    """The JSON object in a file. A later format is refused before its keys can be."""
    data = source if isinstance(source, Mapping) else read_json(source)
    if not isinstance(data, Mapping):
        raise InputError(f"expected a JSON object, got {describe(data)}")
    if (version := data.get("format", 1)) != 1 or version is True:
        raise InputError(f"this version reads format 1, got {describe(version)}", "format")
    return data


def read_value(value: object) -> object:
    """The number as it was written, since a decimal tells that it came from floating point."""
    if value is None or isinstance(value, bool | list | tuple | Mapping):
        raise InputError(f"expected a number, got {describe(value)}")
    rational(value)
    return value


def _whole(value: object) -> int:
    if (number := rational(read_value(value))).denominator != 1:
        raise InputError(f"expected a whole number, got {describe(value)}")
    return number.numerator


Value: TypeAlias = Annotated[Any, PlainValidator(read_value)]
Values: TypeAlias = dict[Name, Value]
Whole: TypeAlias = Annotated[int, PlainValidator(_whole)]


def once_each(entries: Iterable[tuple[K, Any]], place: str) -> dict[K, Any]:
    found: dict[K, Any] = {}
    for index, (key, value) in enumerate(entries):
        if key in found:
            raise InputError("this variable is given twice", f"{place}[{index}]")
        found[key] = value
    return found
