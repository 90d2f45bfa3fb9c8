"""The duals of covering and packing: their variables, and the best of them at given prices."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Self, TypeAlias

from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import FrozenDict, assign
from instances.basics.numbers import ONE, ZERO, Number
from instances.basics.vectors import RationalVector
from instances.problems.any_problem import Fractional, Write
from instances.problems.duals import Duals, read_name, require_known
from instances.problems.pricing import Pricing
from instances.problems.row_problems import RowProblem

CoverKey: TypeAlias = tuple[str, frozenset[str]]
"""A knapsack-cover row: the name of a row, and the set A of resources taken as given."""


class _OfRows(Duals):
    def against(self, instance: Any) -> Self:
        """Without what a row with the limit 0 took out of the instance. Its multiplier is 0."""
        rows = {row.name for row in getattr(instance, "zero_rows", ())}
        kept = copy(self) if rows else self
        for kind in ("alpha", "beta", "box") if rows else ():
            values, gone = dict(getattr(self, kind, {})), instance.forbidden
            for key in list(values):
                name = key if isinstance(key, str) else key[0]
                if (
                    name in (rows if kind == "alpha" else gone)
                    and values.pop(key)
                    and kind != "beta"
                ):
                    cause = (
                        f"a row with the limit 0 takes {quote(name)} out of the LP, so give it 0"
                    )
                    raise InputError(cause, kind)
            if hasattr(self, kind):
                assign(kept, **{kind: FrozenDict(values)})
        return kept


@dataclass(frozen=True, init=False)
class CoveringDuals(_OfRows):
    """alpha[row, A], beta[resource] and gamma. A row's name alone stands for A = ∅."""

    problem: ClassVar[str] = "covering"
    _signs: ClassVar[Mapping[str, int]] = {"alpha": 1, "beta": 1, "gamma": -1}

    alpha: Mapping[CoverKey, Fraction]
    beta: Mapping[str, Fraction]
    gamma: Fraction

    def __init__(
        self, alpha: Mapping[Any, Number], beta: Mapping[str, Number], gamma: Number = 0
    ) -> None:
        assign(self, rounded=False)
        self._read("alpha", alpha, _cover_key)
        self._read("beta", beta, read_name)
        with located("gamma"):
            assign(self, gamma=self._number(gamma))

    @classmethod
    def of(cls, alpha: Mapping[CoverKey, Fraction], beta: Fractional, gamma: Fraction) -> Self:
        return cls(alpha, beta, gamma)

    @property
    def multipliers(self) -> Mapping[CoverKey, Fraction]:
        return self.alpha

    def to_json(self, write: Write) -> dict[str, Any]:
        alpha = [
            {"row": row, "given": sorted(given), "value": write(value)}
            for (row, given), value in self.alpha.items()
        ]
        return {"alpha": alpha, **self._named(write, "beta"), "gamma": write(self.gamma)}

    def rows(self, instance: RowProblem) -> Iterator[tuple[Fraction, Mapping[str, Fraction]]]:
        """Each multiplier with the coefficients of its row. Unknown names are refused."""
        require_known((row for row, _ in self.alpha), instance.row_named, "alpha", "row")
        for (row, given), multiplier in self.alpha.items():
            require_known(sorted(given), instance.position, "alpha", "resource")
            coefficients = instance.row_named[row].cover(given)
            if multiplier and not coefficients:
                cause = f"the given resources cover {quote(row)}, so the LP has no such row"
                raise InputError(cause, "alpha")
            yield multiplier, coefficients


@dataclass(frozen=True, init=False)
class PackingDuals(_OfRows):
    """alpha[row], beta[resource], gamma, and box[resource]: the multiplier of x ≤ 1."""

    problem: ClassVar[str] = "packing"
    kinds: ClassVar[tuple[str, ...]] = ("alpha", "beta", "gamma", "box")
    _objective: ClassVar[tuple[str, ...]] = ("alpha", "gamma", "box")
    _signs: ClassVar[Mapping[str, int]] = {"alpha": 1, "box": 1, "gamma": 1}

    alpha: Mapping[str, Fraction]
    beta: Mapping[str, Fraction]
    gamma: Fraction
    box: Mapping[str, Fraction]

    def __init__(
        self,
        alpha: Mapping[str, Number],
        beta: Mapping[str, Number],
        gamma: Number = 0,
        box: Mapping[str, Number] | None = None,
    ) -> None:
        assign(self, rounded=False)
        self._read("alpha", alpha, read_name)
        self._read("beta", beta, read_name)
        self._read("box", box, read_name)
        with located("gamma"):
            assign(self, gamma=self._number(gamma))

    @classmethod
    def of(cls, alpha: Mapping[CoverKey, Fraction], beta: Fractional, gamma: Fraction) -> Self:
        return cls({row: value for (row, _), value in alpha.items()}, beta, gamma)

    @property
    def multipliers(self) -> Mapping[CoverKey, Fraction]:
        return {(row, frozenset()): value for row, value in self.alpha.items()}

    def to_json(self, write: Write) -> dict[str, Any]:
        return self._named(write, "alpha", "box", "beta") | {"gamma": write(self.gamma)}

    def rows(self, instance: RowProblem) -> Iterator[tuple[Fraction, Mapping[str, Fraction]]]:
        """Each multiplier with the coefficients of its row. Unknown names are refused."""
        require_known(self.alpha, instance.row_named, "alpha", "row")
        require_known(self.box, instance.position, "box", "resource")
        for row, multiplier in self.alpha.items():
            yield multiplier, instance.row_named[row].normalised
        for resource, multiplier in self.box.items():
            yield multiplier, {resource: ONE}


RowDuals: TypeAlias = CoveringDuals | PackingDuals
_DUALS: dict[str, type[RowDuals]] = {"covering": CoveringDuals, "packing": PackingDuals}


def resource_prices(instance: RowProblem, beta: Mapping[str, Fraction]) -> RationalVector:
    """β in the order of the resources. Unknown names are refused."""
    require_known(beta, instance.position, "beta", "resource")
    return RationalVector.of(beta.get(name, ZERO) for name in instance.resources)


def _cover_key(key: object) -> CoverKey:
    if isinstance(key, str):
        return key, frozenset()
    if not isinstance(key, tuple) or len(key) != 2 or not isinstance(key[1], frozenset | tuple):
        raise InputError(f"expected a key (row, frozenset of resources), got {quote(key)}")
    return read_name(key[0]), frozenset(map(read_name, key[1]))


def row_loads(
    instance: RowProblem, rows: Iterable[tuple[Fraction, Mapping[str, Fraction]]]
) -> dict[str, Fraction]:
    """Σ b·α for each resource."""
    listed = [(multiplier, coefficients) for multiplier, coefficients in rows if multiplier]
    whole = RationalVector.of(multiplier for multiplier, _ in listed)
    sums: dict[str, Fraction | int] = dict.fromkeys(instance.resources, 0)
    for top, (_, coefficients) in zip(whole.numerators.tolist(), listed, strict=True):
        clock.tick()
        for name, b in coefficients.items():
            sums[name] += top if b is ONE or b == 1 else b * top
    return {name: Fraction(own, whole.denominator) if own else ZERO for name, own in sums.items()}


class RowPricing(Pricing):
    """Given α ≥ 0, each β is the load Σ b·α of its resource. Packing's keys have A = ∅."""

    instance: RowProblem

    def __init__(self, instance: RowProblem, alpha: Mapping[CoverKey, Fraction]) -> None:
        self.instance = instance
        self.alpha = {key: multiplier for key, multiplier in alpha.items() if multiplier > 0}
        self.loads = row_loads(instance, self._duals(ONE, {}, ZERO).rows(instance))
        self.constant = sum(self.alpha.values(), ZERO)
        self.prices = [resource_prices(instance, self.loads)]

    def duals(self, t: Fraction, gammas: Sequence[Fraction]) -> Duals:
        return self._duals(t, {e: t * load for e, load in self.loads.items() if load}, gammas[0])

    def _duals(self, t: Fraction, beta: Mapping[str, Fraction], gamma: Fraction) -> RowDuals:
        alpha = {key: t * multiplier for key, multiplier in self.alpha.items()}
        return _DUALS[self.instance.problem].of(alpha, beta, gamma)
