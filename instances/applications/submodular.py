"""Online submodular maximisation under knapsack, matching and partition constraints."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from instances.applications.network import Graph, named_edges
from instances.applications.reading import (
    compact,
    entries,
    in_order,
    positions,
    row_json,
    unused,
    whole,
)
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import FrozenDict, distinct_names
from instances.basics.numbers import ZERO, Number
from instances.costs.cut import Cut
from instances.costs.function import SetFunction, SetFunctionLike
from instances.problems.application import Application, Cell, Description
from instances.problems.row_problems import Packing, Row
from instances.problems.validation import admit, fill_names


def graph_cut(graph: Graph, weight: str = "weight") -> Cut:
    """The weight of the edges that leave a set of nodes. An edge without ``weight`` weighs 1."""
    edges = [(u, v, data.get(weight, 1)) for u, v, data in named_edges(graph)]
    return Cut(edges, graph.is_directed())


def submodular_maximisation(
    elements: Iterable[Hashable],
    objective: SetFunctionLike,
    knapsacks: Iterable[Row | Sequence[Any]] = (),
    matching: Mapping[str, Sequence[Hashable]] | None = None,
    partition: Iterable[tuple[Iterable[Hashable], Number]] = (),
) -> Packing:
    """Take shares of arriving elements, for the most value of a submodular ``objective``.

    A knapsack is a Row, or the pair ({element: size}, capacity). ``matching`` makes elements the
    edges (u, v) of a graph, of which at most one may meet each vertex. A part of the ``partition``
    is the pair (elements, how many of them may be taken). Elements are named as they print, so
    the nodes of a graph can be given as they are.
    """
    position = positions(_printed(elements), "elements")
    with located("objective"):
        function = admit(objective, list(position), position, "known element")
        if not function.submodular:
            raise InputError("it is not known to be submodular: state a plain packing instead")
    sacks = []
    for index, sack in enumerate(knapsacks):
        with located(f"knapsacks[{index}]"):
            row = sack if isinstance(sack, Row) else Row(*entries(sack, (2,), "(sizes, capacity)"))
            in_order(row.coefficients, position, "known element")
            sacks.append(row)
    names = fill_names([sack.name for sack in sacks], "knapsack ", "knapsacks")
    sacks = [Row(sack.coefficients, sack.rhs, n) for sack, n in zip(sacks, names, strict=True)]
    with located("matching"):
        edges = _edges(in_order(matching or {}, position, "known element"))
    parts = _parts(partition, position)
    return Submodular(tuple(position), function, tuple(sacks), edges, parts).instance()


def _printed(names: Iterable[Hashable]) -> Iterable[str]:
    if isinstance(names, set | frozenset):
        return {str(name) for name in names}
    return names if isinstance(names, str) else map(str, names)


def _edges(matching: Mapping[str, Sequence[Hashable]]) -> Mapping[str, tuple[str, ...]]:
    edges = {}
    for element, ends in matching.items():
        with located(quote(element)):
            edges[element] = distinct_names(map(str, entries(ends, (2,), "(u, v)")), "ends")
    return FrozenDict(edges)


def _parts(
    partition: Iterable[tuple[Iterable[Hashable], Number]], position: Mapping[str, int]
) -> tuple[tuple[tuple[str, ...], int], ...]:
    parts = []
    placed: set[str] = set()
    for index, part in enumerate(partition):
        with located(f"partition[{index}]"):
            given, limit = entries(part, (2,), "(elements, limit)")
            members = in_order(positions(_printed(given), "elements"), position, "known element")
            for member in members:
                if member in placed:
                    raise InputError(f"{quote(member)} is already in another part")
            placed.update(members)
            parts.append((tuple(members), whole(limit, "limit", 1)))
    return tuple(parts)


@dataclass(frozen=True)
class Submodular(Application):
    """There is a packing row for each knapsack, each vertex of the matching, and each part."""

    kind: ClassVar[str] = "submodular_maximisation"

    elements: tuple[str, ...]
    objective: SetFunction
    knapsacks: tuple[Row, ...]
    matching: Mapping[str, tuple[str, ...]]
    partition: tuple[tuple[tuple[str, ...], int], ...]

    @cached_property
    def _rows(self) -> list[Row]:
        meeting: dict[str, list[str]] = {}
        for element, ends in self.matching.items():
            for vertex in ends:
                meeting.setdefault(f"vertex {vertex}", []).append(element)
        limits = {name: (tuple(edges), 1) for name, edges in meeting.items()}
        limits |= {f"part {index}": part for index, part in enumerate(self.partition, 1)}
        rows = {sack.name: sack for sack in self.knapsacks}
        for wanted, (members, limit) in limits.items():
            name = unused(wanted, rows)
            rows[name] = Row(dict.fromkeys(members, 1), limit, name)
        return list(rows.values())

    def instance(self) -> Packing:
        return Packing(self.elements, self.objective, self._rows, self)

    def to_json(self) -> dict[str, Any]:
        with located("objective"):
            objective = self.objective.to_json()
        constraints = {
            "knapsacks": list(map(row_json, self.knapsacks)),
            "matching": {element: list(ends) for element, ends in self.matching.items()},
            "partition": [{"elements": list(part), "limit": n} for part, n in self.partition],
        }
        written = compact("packing", self.kind, elements=list(self.elements), objective=objective)
        return written | {key: value for key, value in constraints.items() if value}

    def describe(self, decisions: Any) -> Description:
        shares = {e: decisions[e] for e in self.elements if decisions.get(e)}
        facts: dict[str, Cell] = {"total_share": float(sum(shares.values(), ZERO))}
        if rows := [row for row in self._rows if row.rhs]:
            fullest = max(rows, key=lambda row: row.load(shares))
            facts |= {"fullest_constraint": fullest.name, "fill": float(fullest.load(shares))}
        return Description(facts, [{"element": e, "share": float(x)} for e, x in shares.items()])
