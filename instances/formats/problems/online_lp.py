"""An online LP as it is written in JSON."""

from fractions import Fraction
from typing import Any, Literal

from pydantic import Field

from instances.basics.errors import located
from instances.basics.numbers import to_json
from instances.formats.models import Exact, Flag, InstanceModel, Model, Name, amount_default, place
from instances.problems.lp_parts import FRACTION, LPArrival, LPRow, LPVariable, Relation, Rule
from instances.problems.online_lp import OnlineLP


class LPVariableEntry(Model):
    """A variable. null is no bound, and column has its entries in rows revealed earlier."""

    name: Name
    cost: Exact = amount_default(0)
    lower: Exact | None = amount_default(0)
    upper: Exact | None = None
    integer: Flag = False
    column: dict[Name, Exact] = Field(default_factory=dict)
    rule: Rule | None = None


class LPRowEntry(Model):
    """The sum of coefficients[j]·x[j], against rhs."""

    name: Name
    coefficients: dict[Name, Exact] = Field(default_factory=dict)
    relation: Relation
    rhs: Exact = amount_default(0)


class LPArrivalEntry(Model):
    """What one step reveals. data is any JSON that the algorithm should see."""

    name: Name | None = None
    variables: list[LPVariableEntry] = Field(default_factory=list)
    rows: list[LPRowEntry] = Field(default_factory=list)
    data: Any = None


class OnlineLPFile(InstanceModel):
    """Any linear program. Its variables and rows are known at the start, or arrive in order."""

    problem: Literal["online_lp"]
    sense: Literal["min", "max"]
    constant: Exact = amount_default(0)
    data: Any = None
    variables: list[LPVariableEntry] = Field(default_factory=list)
    rows: list[LPRowEntry] = Field(default_factory=list)
    arrivals: list[LPArrivalEntry] | None = None

    def build(self) -> OnlineLP:
        arrivals = []
        for index, own in enumerate(self.arrivals or ()):
            with located(place("arrivals", index, own.name)):
                parts = map(vars, own.variables), map(vars, own.rows)
                arrivals.append(LPArrival(own.name, *parts, own.data))
        known = map(vars, self.variables), map(vars, self.rows)
        given = None if self.arrivals is None else arrivals
        return OnlineLP(self.sense, *known, given, self.constant, self.data)

    @staticmethod
    def keys_of(instance: OnlineLP) -> dict[str, Any]:
        arrivals = [{"name": own.name} | _step(own, "fixed") for own in instance.arrivals]
        constant = {"constant": to_json(instance.constant)} if instance.constant else {}
        return {
            "sense": instance.sense,
            **constant,
            **_step(instance, "rising"),
            "arrivals": arrivals,
        }


def _step(step: OnlineLP | LPArrival, default: Rule) -> dict[str, Any]:
    variables = [_variable(variable, default) for variable in step.variables]
    keys = {"variables": variables, "rows": list(map(_row, step.rows))}
    data = {} if step.data is None else {"data": _data(step.data)}
    return data | {key: own for key, own in keys.items() if own}


def _variable(variable: LPVariable, rule: Rule) -> dict[str, Any]:
    plain = vars(LPVariable("", rule=rule)) | {"name": None}
    return {key: _numbers(own) for key, own in vars(variable).items() if own != plain[key]}


def _row(row: LPRow) -> dict[str, Any]:
    return {key: _numbers(own) for key, own in vars(row).items()}


def _numbers(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: to_json(own) for key, own in value.items()}
    return to_json(value) if isinstance(value, Fraction) else value


def _data(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _data(own) for key, own in data.items()}
    if isinstance(data, list):
        return list(map(_data, data))
    if isinstance(data, Fraction) and isinstance(to_json(data), str):
        return {FRACTION: to_json(data)}
    return _numbers(data)
