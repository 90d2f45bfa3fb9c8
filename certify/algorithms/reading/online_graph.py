"""An online LP as a graph: each variable is an edge, and each row a vertex."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from certify.algorithms.protocol import LPSetup
from certify.algorithms.reading.revealed import RevealedLP, divided_relation, spans_unit
from instances.basics.errors import InputError, quote
from instances.basics.numbers import ONE
from instances.problems.lp_duals import LPDuals
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable
from instances.problems.online_lp import OnlineLP


@dataclass(eq=False)
class Vertex:
    """Σ share·x ≤ 1 over its edges. While it has only one, the LP may leave out its row."""

    row: LPRow | None
    shares: dict[str, Fraction] = field(default_factory=dict)
    arrived: bool = False
    _number: int = 0

    def __hash__(self) -> int:
        """Not its address, so that a set of vertices or edges has one order on every replay."""
        return self._number

    def __repr__(self) -> str:
        return self.row.name if self.row else f"an end of {next(iter(self.shares))}"


class Edge(NamedTuple):
    """``value`` is its cost in the LP. ``online`` is the end that arrived, if vertices arrive."""

    name: str
    value: Fraction
    offline: Vertex
    online: Vertex
    integer: bool

    @property
    def share(self) -> Fraction:
        """How much of the offline end the whole edge takes."""
        return self.offline.shares[self.name]


class OnlineGraph:
    """Reads max Σ value·x, where each x is in two rows Σ share·x ≤ 1, at a share of 1 in one.

    Each arrival is one vertex with all its edges; with ``by_edges``, it is any edges of any graph.
    A vertex's row may come at the start, with its first or second edge, or anew with each edge.
    """

    def __init__(self, setup: LPSetup | OnlineLP, by_edges: bool = False) -> None:
        self._lp, self._by_edges = RevealedLP(setup), by_edges
        self._edges: dict[str, Edge] = {}
        self._vertices: dict[str, Vertex] = {}
        self._made = 0

    @classmethod
    def read(cls, lp: OnlineLP, by_edges: bool = False) -> list[Edge] | None:
        """Every edge of a whole instance, or None if it is no such graph."""
        if lp.sense != "max" or lp.constant < 0:
            return None
        graph = cls(lp, by_edges)
        try:
            return [edge for arrival in lp.arrivals for edge in graph.reveal(arrival)]
        except InputError:
            return None

    def reveal(self, arrival: LPArrival) -> list[Edge]:
        """The new edges."""
        variables, rows = self._lp.reveal(arrival)
        for row in rows:
            self._admit(row)
        for name in [row for own in variables for row in self._lp.columns[own.name]]:
            self._turn_round(self._vertices.get(name))
        ends = [self._ends(own) for own in variables]
        online = None if self._by_edges or not ends else self._arriving(variables[0], ends)
        edges = []
        for own, (one, other) in zip(variables, ends, strict=True):
            if one is online or other.shares[own.name] != 1:
                one, other = other, one
            if one.arrived or other.shares[own.name] != 1:
                raise InputError("is not an edge of an online graph", quote(own.name))
            edges.append(Edge(own.name, own.cost, one, other, own.integer))
        if online and len({edge.offline for edge in edges}) < len(edges):
            raise InputError("has parallel edges", quote(arrival.name))
        self._edges |= {edge.name: edge for edge in edges}
        return edges

    def _new_vertex(self, shares: dict[str, Fraction]) -> Vertex:
        self._made += 1
        return Vertex(None, shares, _number=self._made)

    def _admit(self, row: LPRow) -> None:
        """A row over earlier edges is that of the vertex which has just those, from here on."""
        if divided_relation(row) != "<=":
            raise InputError("is not a capacity", quote(row.name))
        entries = self._lp.entries[row.name]
        earlier = {name: a / row.rhs for name, a in entries.items() if name in self._edges}
        vertex = self._new_vertex({})
        if earlier:
            edge = self._edges[next(iter(earlier))]
            fitting = [end for end in (edge.offline, edge.online) if end.shares == earlier]
            if not fitting:
                raise InputError("is not the row of one vertex", quote(row.name))
            vertex = min(fitting, key=lambda end: end.row is not None)
        if vertex.row:
            del self._vertices[vertex.row.name]
        vertex.row, self._vertices[row.name] = row, vertex

    def _turn_round(self, vertex: Vertex | None) -> None:
        """The ends of a lone edge look alike, until a second edge shows which row is offline."""
        if vertex and vertex.arrived:
            other = self._edges[next(iter(vertex.shares))].offline
            if other.shares == vertex.shares:
                vertex.row, other.row = other.row, vertex.row
                self._vertices |= {end.row.name: end for end in (vertex, other) if end.row}

    def _ends(self, variable: LPVariable) -> list[Vertex]:
        name, column = variable.name, self._lp.columns[variable.name]
        shares = {row: a / self._lp.rows[row].rhs for row, a in column.items()}
        bounded = 1 in shares.values() or variable.upper == 1
        plain = all(share > 0 and row in self._vertices for row, share in shares.items())
        if not (bounded and plain and len(shares) <= 2 and spans_unit(variable)) or (
            variable.cost <= 0
        ):
            raise InputError("is not an edge of an online graph", quote(name))
        for row, share in shares.items():
            self._vertices[row].shares[name] = share
        unwritten = [self._new_vertex({name: ONE}) for _ in range(2 - len(shares))]
        return [self._vertices[row] for row in shares] + unwritten

    @staticmethod
    def _arriving(first: LPVariable, ends: list[list[Vertex]]) -> Vertex:
        for vertex in reversed(ends[0]):
            alone = len(vertex.shares) == len(ends) and all(vertex in pair for pair in ends)
            if alone and set(vertex.shares.values()) == {1}:
                vertex.arrived = True
                return vertex
        raise InputError("is not an edge of one arriving vertex", quote(first.name))

    def duals(self, y: Mapping[Vertex, Fraction | float]) -> LPDuals:
        """The LP's multipliers, from the y of each vertex's row Σ share·x ≤ 1."""
        rows: dict[str, Fraction | float] = {}
        upper: dict[str, Fraction | float] = {}
        for vertex, value in y.items():
            if row := vertex.row or self._implying(vertex):
                duals, name = rows, row.name
                value = value if row.rhs == 1 else value / abs(row.rhs)
            else:
                duals, name = upper, next(iter(vertex.shares))
            duals[name] = duals[name] + value if name in duals else value
        return LPDuals(rows, upper)

    def _implying(self, unwritten: Vertex) -> LPRow | None:
        """The row that keeps this vertex's one edge at most 1, if its upper bound need not."""
        edge = self._edges[next(iter(unwritten.shares))]
        ends = (edge.offline, edge.online)
        return next((end.row for end in ends if end.row and end.shares[edge.name] == 1), None)

    @staticmethod
    def matchings(size: int, integer: bool = False) -> Iterator[OnlineLP]:
        """Every bipartite graph with up to ``size`` vertices a side and none alone, as an LP."""
        for n, m in sorted(product(range(1, size + 1), repeat=2), key=lambda n: (max(n), sum(n))):
            offline = [f"u{i}" for i in range(1, n + 1)]
            rows = [LPRow(u, relation="<=", rhs=1) for u in offline]
            choices = [own for k in range(1, n + 1) for own in combinations(offline, k)]
            steps = [[_vertex(f"v{j}", own, integer) for own in choices] for j in range(1, m + 1)]
            for arrivals in product(*steps):
                if len({u for own in arrivals for x in own.variables for u in x.column}) == n:
                    yield OnlineLP("max", [], rows, arrivals)


def _vertex(name: str, neighbours: tuple[str, ...], integer: bool) -> LPArrival:
    edges = [LPVariable(f"{u}_{name}", 1, integer=integer, column={u: 1}) for u in neighbours]
    row = LPRow(name, {edge.name: 1 for edge in edges}, relation="<=", rhs=1)
    return LPArrival(name, edges, [row])
