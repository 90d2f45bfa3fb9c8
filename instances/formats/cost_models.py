"""The table of costs as they are written in JSON. Validating one loads its class and builds it."""

from collections.abc import Mapping
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeAlias, Union

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, create_model

from instances.basics.errors import InputError, describe, unknown
from instances.costs.curve import Curve
from instances.costs.function import SetFunction
from instances.costs.powers import Linear
from instances.costs.weighted import Weighted
from instances.formats.models import Amount, Flag, Item, Model, Name, amount_default

_ONE = (Amount, amount_default(1))
_PAIRS = list[tuple[Amount, Amount]]

# For each "type": what builds it, its name and summary in the schema, and its keys, each with
# its shape or (shape, default), in the order in which the builder takes them.
_FORMS: dict[str, tuple[str, str, str, dict[str, Any]]] = {
    "linear": ("costs.powers:Linear", "LinearCurve", "coefficient·load.", {"coefficient": _ONE}),
    "power": (
        "costs.powers:Power",
        "PowerCurve",
        "coefficient·load^exponent.",
        {"exponent": Amount, "coefficient": _ONE},
    ),
    "polynomial": (
        "costs.powers:Polynomial",
        "PolynomialCurve",
        "c₁·load + c₂·load² + …",
        {"coefficients": list[Amount]},
    ),
    "powers": (
        "costs.powers:Powers",
        "PowersCurve",
        "The sum of c·(load/scale)^k over the terms [c, k].",
        {"terms": _PAIRS, "scale": _ONE},
    ),
    "plateau": (
        "costs.plateau:Plateau",
        "PlateauCurve",
        "coefficient·load^exponent, but flat from m1 to just below m2.",
        {"exponent": Amount, "m1": Amount, "m2": Amount, "coefficient": _ONE},
    ),
    "fixed_charge": (
        "costs.fixed_charge:FixedCharge",
        "FixedChargeCurve",
        "charge + then(load) for any positive load.",
        {"charge": Amount, "then": ("CurveField", Field(default_factory=lambda: Linear(0)))},
    ),
    "piecewise": (
        "costs.piecewise:Piecewise",
        "PiecewiseCurve",
        "Linear between the points [load, cost], from [0, 0]; the last segment goes on.",
        {"points": _PAIRS},
    ),
    "sum": (
        "costs.sum:Sum",
        "SumFunction",
        "The sum of set functions.",
        {"terms": "list[SetFunctionField]"},
    ),
    "coverage": (
        "costs.coverage:Coverage",
        "CoverageFunction",
        "The value of the items that the chosen sets hold. An item is worth 1 by default.",
        {
            "sets": dict[Name, list[Item]],
            "values": (dict[Name, Amount], Field(default_factory=dict)),
        },
    ),
    "cut": (
        "costs.cut:Cut",
        "CutFunction",
        "The weight of the edges [u, v, weight] that leave the chosen set.",
        {"edges": list[tuple[Name, Name, Amount]], "directed": (Flag, False)},
    ),
    "facility_value": (
        "applications.facility_value:FacilityValue",
        "FacilityValueFunction",
        "The sum over clients of the best benefit among the chosen: {name: {client: value}}.",
        {"benefits": dict[Name, dict[Name, Amount]]},
    ),
    "table": (
        "costs.table:Table",
        "TableFunction",
        "Every subset with its value, as [[names], value]. The empty set may be left out.",
        {"values": list[tuple[list[Name], Amount]]},
    ),
    "packed table": (
        "costs.table:Table.from_array",
        "PackedTableFunction",
        "2^n values: bit i of a value's position says whether its set holds elements[i].",
        {"elements": list[Name], "values": list[Amount]},
    ),
}


def _model(form: str) -> type[Model]:
    _, name, summary, keys = _FORMS[form.removeprefix("weighted ")]
    keys = {"type": Literal[form.split()[-1]], **keys}
    if form not in _FORMS:
        name, summary = f"Weighted{name}", f"Of the chosen names' total weight: {summary}"
        keys["weights"] = dict[Name, Amount]
    fields: Any = {key: own if isinstance(own, tuple) else (own, ...) for key, own in keys.items()}
    return create_model(name, __base__=Model, __module__=__name__, __doc__=summary, **fields)


_CURVES = {form: _model(form) for form, (_, name, *_) in _FORMS.items() if name.endswith("Curve")}
_WEIGHTED = [f"weighted {form}" for form in _CURVES]
_SET_FUNCTIONS = {form: _model(form) for form in [*_WEIGHTED, *_FORMS] if form not in _CURVES}
_TYPES = [form.split()[-1] for form in _FORMS]


def _form(data: Mapping[str, Any]) -> str:
    kind: str = data["type"]
    if kind in _CURVES and "weights" in data:
        return f"weighted {kind}"
    return "packed table" if kind == "table" and "elements" in data else kind


def _build(model: Any) -> Any:
    builder, _, _, keys = _FORMS[_form(dict(model)).removeprefix("weighted ")]
    built = resolve_name(f"instances.{builder}")(*(getattr(model, key) for key in keys))
    return built.of(model.weights) if hasattr(model, "weights") else built


def _field(forms: Mapping[str, type[Model]]) -> Any:
    """The annotation that takes any of these forms, and gives the cost that it describes."""
    kinds = list(dict.fromkeys(form.split()[-1] for form in forms))

    def require_form(data: object) -> object:
        if not isinstance(data, Mapping):
            raise InputError(f'expected an object with a "type", got {describe(data)}')
        if "type" not in data:
            raise InputError(f'the key "type" is missing: one of {", ".join(kinds)}')
        if data["type"] not in _TYPES:
            raise InputError(unknown("type", data["type"], kinds))
        if _form(data) in forms:
            return data
        if _form(data) in _CURVES:
            raise InputError('the key "weights" is missing: here a curve needs {name: weight}')
        raise InputError("expected a curve of the load, got a set function")

    tagged = tuple(Annotated[model, Tag(form)] for form, model in forms.items())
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
    CurveField = _field(_CURVES)
    SetFunctionField = _field(_SET_FUNCTIONS)
    CostField = _field(_CURVES | _SET_FUNCTIONS)


def reweigh(function: SetFunction, curve: Curve, owner: str) -> SetFunction:
    """``curve`` of the weights that ``function`` has."""
    if not isinstance(function, Weighted):
        raise InputError(f"needs a load to put the curve on, and {owner} has no weights", "--cost")
    return curve.of(function.weights)
