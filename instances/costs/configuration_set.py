"""All the configurations of one cost, and the question that stands for all their constraints."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property

from instances.basics import clock
from instances.basics.vectors import RationalVector
from instances.costs import oracles
from instances.costs.function import SetFunction
from instances.costs.layout import Groups, Layout, Tabulation


class ConfigurationSet:
    """The configurations of ``function``: each takes at most one item of each group.

    ``sign`` is 1 for a cost and −1 for a value. At given prices the *slack* of a configuration S
    is sign·(f(S) − price(S)), and its dual constraint reads sign·γ ≤ slack.
    """

    def __init__(
        self, function: SetFunction, keys: Sequence[Hashable], groups: Groups, sign: int
    ) -> None:
        self.function = function
        self.layout = Layout(keys, groups)
        self.sign = sign

    def value(self, items: Iterable[int]) -> Fraction:
        return self.function.checked(frozenset(self.layout.keys[item] for item in items))

    @cached_property
    def tabulation(self) -> Tabulation:
        return self.function.tabulate(self.layout).remembered(self.layout)

    def best(self, prices: RationalVector, goal: Fraction | None = None) -> "oracles.Best":
        """The configuration of least slack, or failing that a rigorous floor under all slacks.

        With a ``goal``, an inexact method works harder to say on which side the least slack is.
        """
        clock.tick()
        return self._plan.best(prices, goal)

    @cached_property
    def _plan(self) -> "oracles.Plan":
        return oracles.Plan(self.function, self.layout, self.sign)

    def __getstate__(self) -> dict[str, object]:
        return {key: getattr(self, key) for key in ("function", "layout", "sign")}
