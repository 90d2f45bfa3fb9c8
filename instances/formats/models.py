"""The pydantic ground on which every JSON form stands."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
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
from pydantic_core import CoreSchema

from instances import formats
from instances.basics.errors import InputError, describe, located, quote
from instances.basics.numbers import number, show
from instances.costs.curve import Curve
from instances.problems.any_problem import Instance

_whole_amount = lru_cache(4096)(Fraction)


def _exact(value: object) -> Fraction:
    if value is None or isinstance(value, bool | list | tuple | dict):
        raise InputError(f"expected a number, got {describe(value)}")
    return number(value)


def _amount(value: object) -> Fraction:
    if type(value) is int and 0 <= value < 2**63:
        return _whole_amount(value)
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

    def notes(self, instance: Any) -> Iterable[str]:
        """What the user should be told of the instance that was built from this file."""
        return ()

    @staticmethod
    def keys_of(instance: Any) -> dict[str, Any]:
        """The keys after "format" and "problem". An application writes its own file."""
        raise NotImplementedError


def place(key: str, index: int, name: str | None) -> str:
    """Where an entry of a list is, for a message."""
    return f"{key}[{index}]" + ("" if name is None else f" ({quote(name)})")


M = TypeVar("M", bound=BaseModel)
T = TypeVar("T")


def build_each(key: str, entries: Iterable[M], build: Callable[[M], T]) -> list[T]:
    """What ``build`` makes of each entry of the list under ``key``. An error names its entry."""
    built = []
    for index, entry in enumerate(entries):
        with located(place(key, index, getattr(entry, "name", None))):
            built.append(build(entry))
    return built


def validate(model: type[M], data: object) -> M:
    """Check ``data`` against ``model``. The error gives the path of the first fault."""
    try:
        return model.model_validate(data)
    except ValidationError as failure:
        raise formats.json_faults.translate(failure.errors(include_url=False), data) from None
