"""The figures of a report. Their names are the keys of its JSON; docs/report.md defines each."""

from dataclasses import dataclass, field, fields, is_dataclass
from fractions import Fraction
from typing import Any

from certify.running.judgement import Judgement
from certify.running.outcome import Outcome
from instances.basics.numbers import ratio_text
from instances.formats.json_text import format_json


@dataclass(frozen=True)
class ParametersReport:
    lambda_: float | None
    """``lambda`` in JSON, which Python keeps for itself."""
    mu: float | None
    source: str | None
    exact: dict[str, Fraction] | None


setattr(ParametersReport, "lambda", property(lambda self: self.lambda_))


@dataclass(frozen=True)
class ViolationReport:
    family: str
    where: str
    names: dict[str, Any]
    lhs: float | None
    relation: str
    rhs: float | None
    excess: float | None
    exact: dict[str, Fraction]
    arrival: int | None


@dataclass(frozen=True)
class OnlineReport:
    value: float | None
    exact: Fraction | None
    solution: Any
    violations: list[ViolationReport]
    in_lp: bool | None


@dataclass(frozen=True)
class DualReport:
    value: float | None
    exact: Fraction | None
    constraints: int | str | None
    method: str | None
    tolerance: float
    violated: int | None
    violations: list[ViolationReport]
    variables: dict[str, Any] | None = field(repr=False)
    hint: str | None = None


def _built_variables(report: DualReport) -> Any:
    """They may be millions, so a report is given the function that lists them."""
    if callable(own := vars(report)["variables"]):
        own = vars(report)["variables"] = own()
    return own


setattr(  # noqa: B010
    DualReport,
    "variables",
    property(_built_variables, lambda report, given: vars(report).update(variables=given)),
)


@dataclass(frozen=True)
class ExplicitReport:
    primal: float | None
    dual: float | None
    agree: bool


@dataclass(frozen=True)
class LPReport:
    status: str
    value: float | None
    exact: Fraction | None
    dual_value: float | None
    bound: float | None
    primal_bound: float | None
    method: str | None
    rows: int | None
    columns: int | None
    explicit: ExplicitReport | None
    natural: float | None
    reason: str | None


@dataclass(frozen=True)
class OptimumReport:
    status: str
    value: float | None
    exact: Fraction | None
    bound: float | None
    method: str
    proof: str | None
    reason: str | None
    solution: Any


@dataclass(frozen=True)
class GapReport:
    absolute: float | None
    relative: float | None


@dataclass(frozen=True)
class RatioReport:
    claimed: float | None
    dual: float | None
    certified: float | None
    lp: float | None
    actual: float | None
    best: float | None = None
    additive: float | None = None


@dataclass(frozen=True)
class RandomReport:
    method: str
    outcomes: int
    best: float | None
    worst: float | None
    interval: list[float] | None
    seed: int
    exact: dict[str, Fraction] | None


@dataclass(frozen=True)
class InvariantsReport:
    held: list[str]
    violations: list[ViolationReport]


@dataclass(frozen=True)
class DescriptionReport:
    facts: dict[str, Any]
    records: list[dict[str, Any]]


@dataclass(frozen=True)
class ApplicationReport:
    kind: str
    online: DescriptionReport | None
    optimum: DescriptionReport
    norm: float | None
    norm_ratio: RatioReport | None


@dataclass(frozen=True)
class RoundedReport:
    scheme: str
    solution: dict[str, int]
    value: float | None
    exact: Fraction | None
    ratio: float | None
    actual: float | None
    expected: float | None
    expected_exact: Fraction | None
    method: str | None
    outcomes: int | None
    interval: list[float] | None
    claimed: float | None
    violations: list[ViolationReport]
    application: DescriptionReport | None


@dataclass(frozen=True)
class Figures:
    """An outcome as plain values, each bound rounded to its safe side."""

    format: int
    problem: str
    algorithm: str
    verdict: str
    failed: list[str]
    reason: str | None
    parameters: ParametersReport
    online: OnlineReport
    dual: DualReport
    bound: float | None
    exact: Fraction | None
    bound_method: str | None
    lp: LPReport
    optimum: OptimumReport
    gap: GapReport
    ratio: RatioReport
    application: ApplicationReport | None
    random: RandomReport | None
    stepwise: bool
    failed_step: ViolationReport | None
    invariants: InvariantsReport
    integral: bool
    rounded: RoundedReport | None
    _outcome: Outcome = field(repr=False, compare=False)

    @property
    def _run(self) -> Judgement:
        return self._outcome.judgement


class JsonResult:
    """A dataclass whose public attributes are the keys of its JSON."""

    def to_dict(self) -> dict[str, Any]:
        """The result as plain JSON values."""
        return dict(plain_json(self))

    def to_json(self) -> str:
        return format_json(self.to_dict())


_PLAIN = frozenset([str, float, int])


def plain_json(value: Any) -> Any:
    if type(value) is dict and _PLAIN.issuperset(map(type, value.values())):
        return value.copy()  # there may be millions of these
    if isinstance(value, str | float | int | None):
        return value
    if is_dataclass(value):
        public = (own.name for own in fields(value) if not own.name.startswith("_"))
        return {name.removesuffix("_"): plain_json(getattr(value, name)) for name in public}
    if isinstance(value, dict):
        return {key: plain_json(inner) for key, inner in value.items()}
    return ratio_text(value) if isinstance(value, Fraction) else list(map(plain_json, value))
