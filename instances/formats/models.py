"""The pydantic ground on which every JSON form stands, and its errors in the project's words."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any, TypeAlias, TypeVar

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    PlainValidator,
    StrictBool,
    StrictStr,
    ValidationError,
    WithJsonSchema,
)
from pydantic_core import CoreSchema, ErrorDetails

from instances.basics.errors import InputError, hint, quote
from instances.basics.numbers import number, show
from instances.costs.curve import Curve
from instances.problems.any_problem import Instance


def describe(value: object) -> str:
    """A JSON value, for a message."""
    if isinstance(value, Mapping):
        return "an object"
    if isinstance(value, list | tuple):
        return "a list"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, int | Decimal):
        return quote(str(Decimal(value))).strip('"')
    return quote(value)


def unknown(what: str, value: object, known: Iterable[str]) -> str:
    """Say that a word is not one of the known ones, and which may have been meant."""
    word = value if isinstance(value, str) else ""
    return f"unknown {what} {describe(value)}; {hint(word, known)}"


def _exact(value: object) -> Fraction:
    if value is None or isinstance(value, bool | list | tuple | dict):
        raise InputError(f"expected a number, got {describe(value)}")
    return number(value)


def _amount(value: object) -> Fraction:
    if (result := _exact(value)).numerator < 0:
        raise InputError(f"must not be negative, got {show(result)}")
    return result


def _whole(value: object) -> int:
    if (result := _exact(value)).denominator != 1:
        raise InputError(f"expected a whole number, got {show(result)}")
    return result.numerator


def _item(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"expected text in double quotes or an integer, got {describe(value)}")
    return str(value)


def _version(value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal) or value != 1:
        raise InputError(f"this version reads format 1, got {describe(value)}")
    return 1


def _number_schema(**limits: int) -> WithJsonSchema:
    text = r"^\s*[+-]?(\d+ */ *\d+|(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?)\s*$"
    return WithJsonSchema({"type": ["number", "string"], "pattern": text, **limits})


Name: TypeAlias = StrictStr
Item: TypeAlias = Annotated[
    str, PlainValidator(_item), WithJsonSchema({"type": ["string", "integer"]})
]
Flag: TypeAlias = StrictBool
Whole: TypeAlias = Annotated[int, PlainValidator(_whole), WithJsonSchema({"type": "integer"})]
Exact: TypeAlias = Annotated[Fraction, PlainValidator(_exact), _number_schema()]
Amount: TypeAlias = Annotated[Fraction, PlainValidator(_amount), _number_schema(minimum=0)]


def amount_default(value: int) -> Any:
    """The default of an Amount, which the schema shows as a plain number."""
    return Field(default_factory=lambda: Fraction(value), json_schema_extra={"default": value})


class Model(BaseModel):
    """A JSON object with no unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        schema = handler(source)
        _stop_at_first_fault(schema)
        return schema


def _stop_at_first_fault(schema: object) -> None:
    """Only one fault is told, and gathering a million of them takes a gigabyte."""
    if isinstance(schema, dict):
        if "items_schema" in schema or "values_schema" in schema:
            schema["fail_fast"] = True
        for part in schema.values():
            _stop_at_first_fault(part)


class InstanceModel(Model):
    """A whole instance file. A subclass adds ``problem``, whose value selects it."""

    format: Annotated[int, PlainValidator(_version), WithJsonSchema({"const": 1})]
    description: Name = Field("", description="A summary for people; it changes nothing.")
    schema_address: Name = Field("", alias="$schema", description="For editors; never fetched.")

    @abstractmethod
    def build(self) -> Instance:
        """The instance as the file gives it."""

    def with_cost(self, curve: Curve) -> Instance:
        """The instance with ``curve`` in place of its own curves."""
        raise InputError("does not apply to this kind of instance: edit the file", "--cost")


M = TypeVar("M", bound=BaseModel)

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


def validate(model: type[M], data: object) -> M:
    """Check ``data`` against ``model``. The error gives the path of the first fault."""
    try:
        return model.model_validate(data)
    except ValidationError as failure:
        raise _translate(failure.errors(include_url=False), data) from None


def _translate(errors: list[ErrorDetails], data: object) -> InputError:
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
