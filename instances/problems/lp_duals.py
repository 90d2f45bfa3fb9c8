"""The dual of an online LP, as papers write it, and the best bound along a run's multipliers.

Every inequality has a multiplier y ≥ 0 and every upper bound a z ≥ 0; an equality's y is free.
With s as in ``OnlineLP.direction``, each variable has the slack

    r = cost − Σ s·a·y + z   when minimising,        r = Σ s·a·y + z − cost   when maximising,

which must be at least 0, and exactly 0 if it has no lower bound. The objective is
constant + Σ s·rhs·y ± (Σ lower·r − Σ upper·z), with + when minimising.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Self

from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import FrozenDict, assign, changed
from instances.basics.numbers import ZERO, Number, is_floating, rational, total
from instances.problems.any_problem import Write
from instances.problems.duals import Duals, read_name, require_known
from instances.problems.online_lp import OnlineLP
from instances.problems.pricing import Proof

_PLAIN = {int, float, Fraction}


class LPDuals(Duals):
    """rows[name], the multiplier y of each row, and upper[name], the z of each upper bound."""

    problem: ClassVar[str] = "online_lp"
    kinds: ClassVar[tuple[str, ...]] = ("rows", "upper")

    given: Mapping[str, Mapping[str, Any]]
    """The numbers of each kind as they came. Reading is put off, for one who asks at every step."""
    instance: OnlineLP | None = None

    def __init__(
        self, rows: Mapping[str, Number], upper: Mapping[str, Number] | None = None
    ) -> None:
        assign(self, given={}, rounded=False)
        for kind, values in (("rows", rows), ("upper", {} if upper is None else upper)):
            if not isinstance(values, Mapping):
                raise InputError(f"expected a mapping, got {quote(values)}", kind)
            assign(self, given={**self.given, kind: dict(values)})
            if (types := set(map(type, values.values()))) <= _PLAIN:
                assign(self, rounded=self.rounded or float in types)
            else:
                assign(self, rounded=self.rounded or any(map(is_floating, values.values())))
                getattr(self, kind)

    def _exact(self, kind: str) -> Mapping[str, Fraction]:
        with located(kind):
            return FrozenDict((read_name(k), rational(v)) for k, v in self.given[kind].items())

    @cached_property
    def rows(self) -> Mapping[str, Fraction]:
        return self._exact("rows")

    @cached_property
    def upper(self) -> Mapping[str, Fraction]:
        return self._exact("upper")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LPDuals) and (self.rows, self.upper) == (other.rows, other.upper)

    def __repr__(self) -> str:
        return f"LPDuals(rows={dict(self.rows)}, upper={dict(self.upper)})"

    def against(self, instance: OnlineLP) -> Self:  # type: ignore[override]
        if self.instance is instance:
            return self
        require_known(self.rows, instance.all_rows, "rows", "row")
        require_known(self.upper, instance.all_variables, "upper", "variable")
        for name, z in self.upper.items():
            if z and instance.all_variables[name].upper is None:
                raise InputError(f"{quote(name)} has no upper bound", "upper")
        tied = changed(self, instance=instance)
        for cached in ("prices", "terms", "value"):
            vars(tied).pop(cached, None)
        return tied

    @property
    def _lp(self) -> OnlineLP:
        if self.instance is None:
            raise InputError("the value depends on the LP: ask for duals.against(instance).value")
        return self.instance

    @cached_property
    def prices(self) -> Mapping[str, Fraction]:
        """Σ s·a·y for each variable."""
        return prices_of(self._lp, self.rows)

    def slack(self, name: str) -> Fraction:
        """The r of a variable."""
        lp = self._lp
        cost, price, z = lp.all_variables[name].cost, self.prices[name], self.upper.get(name)
        gap = cost - price if lp.sign > 0 else price - cost
        return gap + z if z else gap

    @cached_property
    def terms(self) -> list[Fraction]:
        """The terms of the objective."""
        lp, variables = self._lp, self._lp.all_variables
        return [
            lp.constant,
            *(
                lp.all_rows[row].rhs * (y if lp.direction(row) > 0 else -y)
                for row, y in self.rows.items()
                if y
            ),
            *(-lp.sign * z * (variables[name].upper or 0) for name, z in self.upper.items()),
            *(lp.sign * v.lower * self.slack(name) for name, v in variables.items() if v.lower),
        ]

    @cached_property
    def value(self) -> Fraction:
        return total(self.terms)

    @property
    def size(self) -> Fraction:
        return total(map(abs, self.terms))

    def without_noise(self, tolerance: Fraction) -> Self:
        """Rounding is at most ``tolerance`` times the largest multiplier."""
        if not self.rounded or not tolerance:
            return self
        noise = tolerance * max(map(abs, self._values(*self.kinds)), default=ZERO)
        free = {name for name, row in self._lp.all_rows.items() if row.relation == "="}
        rows = {k: ZERO if -noise <= y < 0 and k not in free else y for k, y in self.rows.items()}
        upper = {name: ZERO if -noise <= z < 0 else z for name, z in self.upper.items()}
        if (rows, upper) == (self.rows, self.upper):
            return self
        assign(cleaned := type(self)(rows, upper), rounded=True)
        return cleaned.against(self._lp)

    def to_json(self, write: Write) -> dict[str, Any]:
        return self._named(write, *self.kinds)


def prices_of(lp: OnlineLP, y: Mapping[str, Fraction]) -> dict[str, Fraction]:
    prices = dict.fromkeys(lp.all_variables, ZERO)
    for row, multiplier in clock.ticking(y.items()):
        signed = multiplier if lp.direction(row) > 0 else -multiplier
        for name, a in lp.entries[row].items() if multiplier else ():
            term, price = signed if a == 1 else a * signed, prices[name]
            prices[name] = price + term if price else term
    return prices


class LPProof(Proof):
    """Duals that are feasible by construction."""

    def __init__(self, lp: OnlineLP, duals: LPDuals) -> None:
        self._duals = duals.against(lp)
        self.instance, self.computed = lp, self._duals.value

    @property
    def duals(self) -> LPDuals:
        return self._duals


def proof_from(lp: OnlineLP, y: Mapping[str, Fraction]) -> LPProof | None:
    """The best feasible dual whose y is a multiple t ≥ 0 of this one; None if there is none.

    A multiplier of the wrong sign counts as 0. The objective is concave in t, with a bend where
    a variable's price reaches its cost, so the best t is found by passing those in order.
    """
    y = {row: v for row, v in y.items() if v > 0 or (v and lp.all_rows[row].relation == "=")}
    prices = prices_of(lp, y)
    if (span := _feasible_multiples(lp, prices)) is None:
        return None
    t, most = span
    slope = lp.sign * total(lp.direction(row) * lp.all_rows[row].rhs * v for row, v in y.items())
    bends = []
    for name, own in lp.all_variables.items() if t != most else ():
        cost, price = lp.sign * own.cost, lp.sign * prices[name]
        if price:  # just past t, the variable is at its lower bound unless it is worth raising
            low = (cost - t * price or -price) > 0
            slope -= price * ((own.lower if low else own.upper) or 0)
            if own.lower is not None and own.upper is not None and cost / price > t:
                bends.append((cost / price, abs(price) * (own.upper - own.lower)))
    for bend, fall in sorted(bends):
        if slope <= 0 or (most is not None and bend >= most):
            break
        t, slope = bend, slope - fall
    if slope > 0 and most is not None:
        t = most
    upper = dict(_least_upper(lp, prices, t))
    return LPProof(lp, LPDuals({row: t * v for row, v in y.items() if t}, upper))


def _feasible_multiples(
    lp: OnlineLP, prices: Mapping[str, Fraction]
) -> tuple[Fraction, Fraction | None] | None:
    """The t for which no variable is worth moving towards a bound that it lacks."""
    limits = []
    for name, own in lp.all_variables.items():
        cost, price = lp.sign * own.cost, lp.sign * prices[name]
        limits += [(cost, price)] * (own.upper is None) + [(-cost, -price)] * (own.lower is None)
    return multiples_within(limits)


def multiples_within(
    limits: list[tuple[Fraction, Fraction]],
) -> tuple[Fraction, Fraction | None] | None:
    """The least and the greatest t ≥ 0 with t·price ≤ cost for each (cost, price), if any has."""
    if any(cost < 0 for cost, price in limits if not price):
        return None
    least = max([ZERO, *(cost / price for cost, price in limits if price < 0)])
    most = min((cost / price for cost, price in limits if price > 0), default=None)
    return None if most is not None and most < least else (least, most)


def _least_upper(
    lp: OnlineLP, prices: Mapping[str, Fraction], t: Fraction
) -> Iterator[tuple[str, Fraction]]:
    for name, own in lp.all_variables.items():
        if own.upper is not None and (z := lp.sign * (t * prices[name] - own.cost)) > 0:
            yield name, z
