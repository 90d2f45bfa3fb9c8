"""The one LP: each prefix has its own decisions, tied to its parent's by the rules.

Variable 0 is the ratio when minimising, and its inverse when maximising.
"""

from collections.abc import Mapping
from typing import NamedTuple

from certify.studies.hardness.prefix_values import PrefixValues
from certify.studies.hardness.tree import Node, Row, Tree, Variable
from instances.basics import clock
from instances.basics.errors import InputError, TooLargeError, located
from lp_models.direct.relaxation import bad_input, relaxation_of
from lp_models.solving.linear_program import Exact
from lp_models.solving.simplex import BoundedLP, Limits, Optimal

MOST_ENTRIES = 3_000_000


class Prefix(NamedTuple):
    """``decisions`` gives the LP's variable for each one that may be set at this arrival."""

    node: Node
    parent: int | None
    decisions: Mapping[str, int]
    rows_end: int
    variables_end: int


class Stop(NamedTuple):
    """The adversary may stop at a prefix, whose LP has this value, its constant included."""

    prefix: int
    constant: Exact
    lp: Exact


class Source(NamedTuple):
    """A row of the LP: an instance's ``row`` at a prefix, or that a variable is ``rising``."""

    prefix: int
    kind: str
    name: str


class _Revealed(NamedTuple):
    variables: dict[str, Variable]
    rows: dict[str, Row]
    """With the entries of later columns among their coefficients."""
    places: dict[str, int]


class Program:
    """Parents come before their children, so the first few ``prefixes`` are a smaller family."""

    def __init__(self, tree: Tree, sign: int) -> None:
        self.tree, self.sign = tree, sign
        self.prefixes: list[Prefix] = []
        self.sources: list[Source | Stop] = []
        self.below_zero = 0
        """How many prefixes have a negative LP value, and so no ratio."""
        self._bounds: list[Limits] = [(None, None)]
        self._rows: list[dict[int, Exact]] = []
        self._sides: list[Limits] = []
        self._values, self._entries = PrefixValues(sign), 0

    def build(self) -> None:
        nothing = _Revealed({}, {}, {})
        waiting: list[tuple[Node, int | None, _Revealed]] = [
            (child, None, nothing)
            for root in reversed(self.tree.roots.values())
            for child in reversed(root.children.values())
        ]
        while waiting:
            clock.tick()
            node, parent, before = waiting.pop()
            if not (number := len(self.prefixes)) % 500:
                clock.progress(f"the LP value of prefix {number + 1:,} of {self.tree.prefixes:,}")
            now = self._add(node, parent, before)
            waiting += [(child, number, now) for child in reversed(node.children.values())]

    def lp(self, count: int, with_ratio: bool = True) -> BoundedLP:
        """For the first ``count`` prefixes. Without the ratio, only feasibility is asked."""
        last = self.prefixes[count - 1]
        rows, sides = self._rows[: last.rows_end], self._sides[: last.rows_end]
        if not with_ratio:
            sides = [
                (None, None) if isinstance(source, Stop) else own
                for own, source in zip(sides, self.sources, strict=False)
            ]
        bounds = self._bounds[: last.variables_end]
        if not with_ratio or not any(0 in row for row in rows):
            bounds[0] = 1, 1
        return BoundedLP([self.sign] + [0] * (len(bounds) - 1), bounds, rows, sides)

    def _add(self, node: Node, parent: int | None, before: _Revealed) -> _Revealed:
        number, (variables, rows, places) = len(self.prefixes), before
        variables, rows, places = dict(variables), dict(rows), dict(places)
        moving = {name: own for name, own in variables.items() if own.rule != "fixed"}
        decisions = {name: self._variable(own.bounds) for name, own in moving.items()}
        for name, own in moving.items():
            if own.rule == "rising":
                rise: dict[int, Exact] = {decisions[name]: 1, places[name]: -1}
                self._row(Source(number, "rising", name), rise, (0, None))
        touched = {name: None for name, row in rows.items() if moving and _may_break(row, moving)}
        assert node.parent
        for step in [node.parent.step, node.step] if parent is None else [node.step]:
            for row in step.rows:
                rows[row.name], touched[row.name] = row, None
            for own in step.variables:
                variables[own.name] = own
                rises = own.rule == "rising"
                decisions[own.name] = self._variable(
                    (own.start, own.bounds[1]) if rises else own.bounds
                )
                for name, a in own.column:
                    old, touched[name] = rows[name], None
                    rows[name] = Row(name, old.sides, (*old.coefficients, (own.name, a)))
        places |= decisions
        for name in touched:
            entries = {places[key]: a for key, a in rows[name].coefficients if a}
            self._row(Source(number, "row", name), entries, rows[name].sides)
        self._add_stops(node, now := _Revealed(variables, rows, places))
        self.prefixes.append(Prefix(node, parent, decisions, len(self._rows), len(self._bounds)))
        return now

    def _add_stops(self, node: Node, now: _Revealed) -> None:
        if (value := self._values.of(now.variables, now.rows.values())) is None:
            raise self._fault(node)
        costs = {now.places[name]: own.cost for name, own in now.variables.items() if own.cost}
        for constant in node.members:
            if (lp := value + constant) < 0:
                self.below_zero += 1
                continue
            sides = (None, -constant) if self.sign > 0 else (-constant, None)
            self._row(
                Stop(len(self.prefixes), constant, lp), {**costs, 0: -lp} if lp else costs, sides
            )

    def _fault(self, node: Node) -> InputError:
        constant, position = next(iter(node.members.items()))
        found = relaxation_of(prefix := node.instance(constant)).solve()
        assert not isinstance(found, Optimal)
        with located(self.tree.family.place_of(position)):
            raise bad_input(prefix, found, prefix)

    def _variable(self, bounds: Limits) -> int:
        self._bounds.append(bounds)
        self._entries += 1
        return len(self._bounds) - 1

    def _row(self, source: Source | Stop, entries: dict[int, Exact], sides: Limits) -> None:
        self._entries += len(entries)
        if self._entries > MOST_ENTRIES:
            raise TooLargeError(
                f"the LP of this family has more than {MOST_ENTRIES:,} entries, which is the "
                "limit of hardness; any part of a family gives a lower bound for all of it"
            )
        self.sources.append(source)
        self._rows.append(entries)
        self._sides.append(sides)


def _may_break(row: Row, moving: Mapping[str, Variable]) -> bool:
    """Whether a row that held could fail after its variables move as their rules allow."""
    return any(
        moving[name].rule == "free" or row.sides[a > 0] is not None
        for name, a in row.coefficients
        if a and name in moving
    )
