"""A family as a tree: two prefixes are one node when an algorithm has seen the same in both."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from certify.studies.families import Family
from certify.studies.hardness.problems import as_online_lp
from instances.basics import clock
from instances.basics.errors import InputError, TooLargeError, located, quote
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable
from instances.problems.online_lp import OnlineLP
from lp_models.solving.linear_program import Exact
from lp_models.solving.simplex import Limits

MOST_INSTANCES = MOST_PREFIXES = 100_000
MOST_ARRIVALS = 500
_MOST_REMEMBERED = 20_000

Entries = tuple[tuple[str, Exact], ...]


class Variable(NamedTuple):
    """As in the instance, but with whole numbers as ints, which are much quicker."""

    name: str
    cost: Exact
    bounds: Limits
    start: Exact
    rule: str
    column: Entries
    integer: bool


class Row(NamedTuple):
    name: str
    sides: Limits
    coefficients: Entries


class Step(NamedTuple):
    """All that the start, or one arrival, shows an algorithm."""

    name: str | None
    variables: tuple[Variable, ...]
    rows: tuple[Row, ...]
    data: Hashable


@dataclass(eq=False, slots=True)
class Node:
    """A prefix. An algorithm is not told the objective's constant, so one node may have several:
    ``members`` has, for each, the position of the first instance that has it.
    """

    parent: "Node | None"
    step: Step
    source: Any
    """The arrival; or at a root, the instance."""
    children: dict[Step, "Node"] = field(default_factory=dict)
    members: dict[Exact, int] = field(default_factory=dict)

    def instance(self, constant: Exact) -> OnlineLP:
        node, arrivals = self, []
        while node.parent:
            arrivals.append(node.source)
            node = node.parent
        start = node.source
        return OnlineLP(
            start.sense, start.variables, start.rows, arrivals[::-1], constant, start.data
        )


class Tree:
    """If ``grow`` is cut short, the tree is that of a part of the family."""

    def __init__(self, family: Family) -> None:
        self.family, self.instances, self.prefixes = family, 0, 0
        self.roots: dict[Step, Node] = {}
        self.kind: tuple[str, int] | None = None
        """The problem and the sign that all the instances share."""
        self._steps: dict[Step, tuple[Step, LPArrival]] = {}
        self._parts: dict[int, tuple[Any, object]] = {}

    def grow(self) -> None:
        self._require(self.family.count or 0, MOST_INSTANCES, "instances")
        for position, member in enumerate(self.family):
            clock.tick()
            if not position % 1000:
                clock.progress(f"merging prefixes: {position:,} instances so far")
            self._require(position + 1, MOST_INSTANCES, "instances")
            self.kind = self.kind or (member.problem, member.sign)
            try:
                if self.kind != (member.problem, member.sign):
                    raise InputError("all instances must have the same problem and sense")
                lp = as_online_lp(member)
            except InputError:
                with located(self.family.place_of(position)):
                    raise
            self._add(lp, position)
            self.instances += 1
        clock.tick()  # a generator that swallows the time limit has not come to its end

    def order_tells_apart(self) -> bool:
        """Whether two prefixes part at arrivals that only list the same things in another order."""
        unordered = {
            id(step): (step.name, frozenset(step.variables), frozenset(step.rows), step.data)
            for step, _ in self._steps.values()
        }
        if len(set(unordered.values())) == len(unordered):
            return False
        nodes = list(self.roots.values())
        while nodes:
            children = nodes.pop().children
            if len({unordered[id(step)] for step in children}) < len(children):
                return True
            nodes.extend(children.values())
        return False

    def _add(self, lp: OnlineLP, position: int) -> None:
        self._require(len(lp.arrivals), MOST_ARRIVALS, "arrivals in one instance")
        start, constant = self._step(None, lp), _quick(lp.constant)
        node = self.roots.get(start) or self.roots.setdefault(start, Node(None, start, lp))
        for arrival in lp.arrivals:
            step = self._step(arrival.name, arrival)
            if (child := node.children.get(step)) is None:
                self.prefixes += 1
                self._require(self.prefixes, MOST_PREFIXES, "different prefixes")
                shared = self._steps.setdefault(step, (step, arrival))
                child = Node(node, *shared, members={constant: position})
                node.children[child.step] = child
            child.members.setdefault(constant, position)
            node = child

    def _step(self, name: str | None, shown: OnlineLP | LPArrival) -> Step:
        variables, rows = (
            tuple(map(self._part, shown.variables)),
            tuple(map(self._part, shown.rows)),
        )
        return Step(name, variables, rows, _frozen(shown.data))

    def _part(self, part: LPVariable | LPRow) -> Any:
        """Instances often share their parts. Each is kept while remembered, so no id is reused."""
        if (known := self._parts.get(id(part))) is None:
            if len(self._parts) > _MOST_REMEMBERED:
                self._parts.clear()
            plain = _row(part) if isinstance(part, LPRow) else _variable(part)
            known = self._parts[id(part)] = plain, part
        return known[0]

    def _require(self, count: int, most: int, what: str) -> None:
        if count > most:
            raise TooLargeError(
                f"{quote(self.family.name, 200)} has more than {most:,} {what}, which is the limit "
                "of hardness; any part of a family gives a lower bound for all of it"
            )


def _variable(own: LPVariable) -> Variable:
    bounds, column = (_quick(own.lower), _quick(own.upper)), _entries(own.column)
    return Variable(
        own.name, _quick(own.cost), bounds, _quick(own.start), own.rule, column, own.integer
    )


def _row(own: LPRow) -> Row:
    rhs = _quick(own.rhs)
    sides = None if own.relation == "<=" else rhs, None if own.relation == ">=" else rhs
    return Row(own.name, sides, _entries(own.coefficients))


def _entries(entries: Mapping[str, Fraction]) -> Entries:
    return tuple(sorted((name, _quick(a)) for name, a in entries.items()))


def _quick(value: Fraction | None) -> Any:
    return value.numerator if value is not None and value.denominator == 1 else value


def _frozen(data: Any) -> Hashable:
    if isinstance(data, dict):
        return frozenset((key, _frozen(own)) for key, own in data.items())
    if isinstance(data, list):
        return tuple(map(_frozen, data))
    return (bool, data) if isinstance(data, bool) else data  # True == 1, but they look different
