"""The exact LP value of each prefix. Those that are one LP in another order are solved once."""

from collections.abc import Hashable, Iterable, Mapping

from certify.studies.hardness.tree import Row, Variable
from lp_models.solving.folding import is_proved
from lp_models.solving.linear_program import Exact
from lp_models.solving.simplex import BoundedLP, Optimal

_MOST_REMEMBERED = 200
"""Variables and rows: larger LPs seldom repeat."""


class PrefixValues:
    def __init__(self, sign: int) -> None:
        self._sign = sign
        self._known: dict[Hashable, Exact | None] = {}

    def of(self, variables: Mapping[str, Variable], rows: Iterable[Row]) -> Exact | None:
        """Without the constant; None if the LP is infeasible or unbounded.

        Hashes only choose an order. What is looked up is the whole LP, written in that order.
        """
        rows = list(rows)
        colours = {name: hash((own.cost, own.bounds)) for name, own in variables.items()}
        for _ in range(2):
            after = dict(colours)
            for row in rows:
                colour = hash((row.sides, *sorted([colours[name] for name, _ in row.coefficients])))
                for name, a in row.coefficients:
                    after[name] += hash((colour, a, colour >> 7))
            colours = after
        place = {name: j for j, name in enumerate(sorted(colours, key=colours.__getitem__))}
        columns = tuple([(variables[name].cost, variables[name].bounds) for name in place])
        written = [
            (tuple(sorted([(place[name], a) for name, a in row.coefficients if a])), row.sides)
            for row in rows
        ]
        if (key := (columns, frozenset(written))) in self._known:
            return self._known[key]
        lp = BoundedLP(
            [self._sign * cost for cost, _ in columns],
            [bounds for _, bounds in columns],
            [dict(entries) for entries, _ in written],
            [sides for _, sides in written],
        )
        value: Exact | None = None
        if isinstance(answer := lp.solve(), Optimal):
            if not is_proved(lp, answer):
                raise AssertionError("the value of a prefix failed its exact check")
            value = self._sign * answer.value
            value = value.numerator if value.denominator == 1 else value
        if len(columns) + len(written) <= _MOST_REMEMBERED:
            self._known[key] = value
        return value
