"""Curves and set functions as they are written in JSON. Validating one builds it."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeAlias, Union, get_args

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, create_model

from instances.applications.facility_value import FacilityValue
from instances.basics.errors import InputError
from instances.costs.coverage import Coverage
from instances.costs.curve import Curve
from instances.costs.cut import Cut
from instances.costs.fixed_charge import FixedCharge
from instances.costs.function import SetFunction
from instances.costs.piecewise import Piecewise
from instances.costs.plateau import Plateau
from instances.costs.powers import Linear, Polynomial, Power, Powers
from instances.costs.sum import Sum
from instances.costs.table import Table
from instances.formats.models import (
    Amount,
    Flag,
    Item,
    Model,
    Name,
    amount_default,
    describe,
    unknown,
)


class _Cost(Model):
    @abstractmethod
    def build(self) -> Curve | SetFunction: ...


class LinearCurve(_Cost):
    """coefficient·load."""

    type: Literal["linear"]
    coefficient: Amount = amount_default(1)

    def build(self) -> Curve:
        return Linear(self.coefficient)


class PowerCurve(_Cost):
    """coefficient·load^exponent."""

    type: Literal["power"]
    exponent: Amount
    coefficient: Amount = amount_default(1)

    def build(self) -> Curve:
        return Power(self.exponent, self.coefficient)


class PolynomialCurve(_Cost):
    """c₁·load + c₂·load² + …"""

    type: Literal["polynomial"]
    coefficients: list[Amount]

    def build(self) -> Curve:
        return Polynomial(self.coefficients)


class PowersCurve(_Cost):
    """The sum of c·(load/scale)^k over the terms [c, k]."""

    type: Literal["powers"]
    terms: list[tuple[Amount, Amount]]
    scale: Amount = amount_default(1)

    def build(self) -> Curve:
        return Powers(self.terms, self.scale)


class PlateauCurve(_Cost):
    """coefficient·load^exponent, but flat from m1 to just below m2."""

    type: Literal["plateau"]
    exponent: Amount
    m1: Amount
    m2: Amount
    coefficient: Amount = amount_default(1)

    def build(self) -> Curve:
        return Plateau(self.exponent, self.m1, self.m2, self.coefficient)


class FixedChargeCurve(_Cost):
    """charge + then(load) for any positive load."""

    type: Literal["fixed_charge"]
    charge: Amount
    then: "CurveField" = Field(default_factory=lambda: Linear(0))

    def build(self) -> Curve:
        return FixedCharge(self.charge, self.then)


class PiecewiseCurve(_Cost):
    """Linear between the points [load, cost], from [0, 0]; the last segment goes on."""

    type: Literal["piecewise"]
    points: list[tuple[Amount, Amount]]

    def build(self) -> Curve:
        return Piecewise(self.points)


class SumFunction(_Cost):
    """The sum of set functions."""

    type: Literal["sum"]
    terms: list["SetFunctionField"]

    def build(self) -> SetFunction:
        return Sum(self.terms)


class CoverageFunction(_Cost):
    """The value of the items that the chosen sets hold. An item is worth 1 by default."""

    type: Literal["coverage"]
    sets: dict[Name, list[Item]]
    values: dict[Name, Amount] = Field(default_factory=dict)

    def build(self) -> SetFunction:
        return Coverage(self.sets, self.values)


class CutFunction(_Cost):
    """The weight of the edges [u, v, weight] that leave the chosen set."""

    type: Literal["cut"]
    edges: list[tuple[Name, Name, Amount]]
    directed: Flag = False

    def build(self) -> SetFunction:
        return Cut(self.edges, self.directed)


class FacilityValueFunction(_Cost):
    """The sum over clients of the best benefit among the chosen: {name: {client: value}}."""

    type: Literal["facility_value"]
    benefits: dict[Name, dict[Name, Amount]]

    def build(self) -> SetFunction:
        return FacilityValue(self.benefits)


class TableFunction(_Cost):
    """Every subset with its value, as [[names], value]. The empty set may be left out."""

    type: Literal["table"]
    values: list[tuple[list[Name], Amount]]

    def build(self) -> SetFunction:
        return Table(self.values)


class PackedTableFunction(_Cost):
    """2^n values: bit i of a value's position says whether its set holds elements[i]."""

    type: Literal["table"]
    elements: list[Name]
    values: list[Amount]

    def build(self) -> SetFunction:
        return Table.from_array(self.elements, self.values)


def _by_type(*models: type[_Cost]) -> dict[str, type[_Cost]]:
    return {get_args(model.model_fields["type"].annotation)[0]: model for model in models}


_CURVES = _by_type(
    LinearCurve,
    PowerCurve,
    PolynomialCurve,
    PowersCurve,
    PlateauCurve,
    FixedChargeCurve,
    PiecewiseCurve,
)
_OTHERS = _by_type(SumFunction, CoverageFunction, CutFunction, FacilityValueFunction, TableFunction)
_SET_FUNCTIONS = {
    **{
        f"weighted {kind}": create_model(
            f"Weighted{model.__name__}",
            __base__=model,
            __module__=__name__,
            __doc__=f"Of the chosen names' total weight: {model.__doc__}",
            weights=(dict[Name, Amount], ...),
        )
        for kind, model in _CURVES.items()
    },
    **_OTHERS,
    "packed table": PackedTableFunction,
}


def _form(data: Mapping[str, Any]) -> str:
    kind: str = data["type"]
    if kind in _CURVES and "weights" in data:
        return f"weighted {kind}"
    return "packed table" if kind == "table" and "elements" in data else kind


def _build(model: Any) -> Any:
    built = model.build()
    return built.of(model.weights) if hasattr(model, "weights") else built


def _field(forms: Mapping[str, type[_Cost]]) -> Any:
    """The annotation that takes any of these forms, and gives the cost that it describes."""
    kinds = list(dict.fromkeys(form.split()[-1] for form in forms))

    def require_form(data: object) -> object:
        if not isinstance(data, Mapping):
            raise InputError(f'expected an object with a "type", got {describe(data)}')
        if "type" not in data:
            raise InputError(f'the key "type" is missing: one of {", ".join(kinds)}')
        if data["type"] not in [*_CURVES, *_OTHERS]:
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
