"""The table of costs as they are written in JSON. Validating one loads its class and builds it."""

import re
from collections.abc import Mapping
from functools import cache
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeAlias, Union

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, create_model

from instances import costs
from instances.basics.errors import InputError, describe, unknown
from instances.costs.curve import Curve
from instances.costs.function import SetFunction
from instances.costs.weighted import Weighted
from instances.formats.models import Amount, Flag, Item, Model, Name, amount_default

_ONE = (Amount, amount_default(1))
_FREE = ("CurveField", Field(default_factory=lambda: costs.Linear(0)))
_PAIRS = list[tuple[Amount, Amount]]
_AMOUNTS = dict[Name, Amount]
_VALUES: Any = (_AMOUNTS, Field(default_factory=dict))
_BENEFITS = dict[Name, _AMOUNTS]

# For each "type": its class, and its keys in the order in which the class takes them. A key has
# a shape, or (shape, default). The first line of the class's docstring describes it in the schema.
_Table: TypeAlias = dict[str, tuple[str, dict[str, Any]]]
_CURVES: _Table = {
    "linear": ("costs.linear:Linear", {"coefficient": _ONE}),
    "power": ("costs.powers:Power", {"exponent": Amount, "coefficient": _ONE}),
    "polynomial": ("costs.polynomial:Polynomial", {"coefficients": list[Amount]}),
    "powers": ("costs.powers:Powers", {"terms": _PAIRS, "scale": _ONE}),
    "plateau": (
        "costs.plateau:Plateau",
        {"exponent": Amount, "m1": Amount, "m2": Amount, "coefficient": _ONE},
    ),
    "fixed_charge": ("costs.fixed_charge:FixedCharge", {"charge": Amount, "then": _FREE}),
    "piecewise": ("costs.piecewise:Piecewise", {"points": _PAIRS}),
}
_SET_FUNCTIONS: _Table = {
    "sum": ("costs.sum:Sum", {"terms": "list[SetFunctionField]"}),
    "coverage": ("costs.coverage:Coverage", {"sets": dict[Name, list[Item]], "values": _VALUES}),
    "cut": ("costs.cut:Cut", {"edges": list[tuple[Name, Name, Amount]], "directed": (Flag, False)}),
    "facility_value": ("applications.facility_value:FacilityValue", {"benefits": _BENEFITS}),
    "table": ("costs.table:Table", {"values": list[tuple[list[Name], Amount]]}),
    "packed table": (
        "costs.table:Table.from_array",
        {"elements": list[Name], "values": list[Amount]},
    ),
}
_FORMS = _CURVES | _SET_FUNCTIONS
_OF_WEIGHT = "Of the chosen names' total weight: "


@cache
def _model(form: str) -> type[Model]:
    plain = form.removeprefix("weighted ")
    builder, keys = _FORMS[plain]
    weights = {} if plain == form else {"weights": _AMOUNTS}
    keys = {"type": Literal[form.split()[-1]], **keys, **weights}

    def summarise(schema: dict[str, Any]) -> None:
        summary = resolve_name(f"instances.{builder}").__doc__.partition("\n")[0]
        schema["description"] = f"{_OF_WEIGHT if weights else ''}{summary}"

    name = re.sub("[ _]", "", form.title()) + ("Curve" if plain in _CURVES else "Function")
    fields: Any = {key: own if isinstance(own, tuple) else (own, ...) for key, own in keys.items()}
    model = create_model(name, __base__=Model, __module__=__name__, **fields)
    model.model_config["json_schema_extra"] = summarise
    return model


def _form(data: Mapping[str, Any]) -> str:
    kind: str = data["type"]
    if kind in _CURVES and "weights" in data:
        return f"weighted {kind}"
    return "packed table" if kind == "table" and "elements" in data else kind


def _build(model: Any) -> Any:
    builder, keys = _FORMS[_form(dict(model)).removeprefix("weighted ")]
    built = resolve_name(f"instances.{builder}")(*(getattr(model, key) for key in keys))
    return built.of(model.weights) if hasattr(model, "weights") else built


def _field(forms: list[str]) -> Any:
    """The annotation that takes any of these forms, and gives the cost that it describes."""
    kinds = list(dict.fromkeys(form.split()[-1] for form in forms))

    def require_form(data: object) -> object:
        if not isinstance(data, Mapping):
            raise InputError(f'expected an object with a "type", got {describe(data)}')
        if "type" not in data:
            raise InputError(f'the key "type" is missing: one of {", ".join(kinds)}')
        if data["type"] not in [form.split()[-1] for form in _FORMS]:
            raise InputError(unknown("type", data["type"], kinds))
        if _form(data) in forms:
            return data
        if _form(data) in _CURVES:
            raise InputError('the key "weights" is missing: here a curve needs {name: weight}')
        raise InputError("expected a curve of the load, got a set function")

    tagged = tuple(Annotated[_model(form), Tag(form)] for form in forms)
    return Annotated[
        Union[tagged],  # noqa: UP007
        Discriminator(_form),
        BeforeValidator(require_form),
        AfterValidator(_build),
    ]


if TYPE_CHECKING:
    CurveField: TypeAlias = Curve
    SetFunctionField: TypeAlias = SetFunction
    CostField: TypeAlias = Curve | SetFunction
else:
    CurveField = _field([*_CURVES])
    SetFunctionField = _field(_OF_SETS := [*(f"weighted {c}" for c in _CURVES), *_SET_FUNCTIONS])
    CostField = _field([*_CURVES, *_OF_SETS])


def reweigh(function: SetFunction, curve: Curve, owner: str) -> SetFunction:
    """``curve`` of the weights that ``function`` has."""
    if not isinstance(function, Weighted):
        raise InputError(f"needs a load to put the curve on, and {owner} has no weights", "--cost")
    return curve.of(function.weights)
