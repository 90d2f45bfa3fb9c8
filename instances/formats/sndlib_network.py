"""What an SNDlib file holds, in either of its two syntaxes."""

from dataclasses import dataclass, field
from fractions import Fraction

from instances.applications.network import Link, Network
from instances.applications.reading import SQUARE
from instances.applications.routing import Demand, route
from instances.basics.errors import InputError, quote
from instances.basics.notes import notify
from instances.formats.source import Options
from instances.formats.stream import whole
from instances.problems.any_problem import Instance


@dataclass
class SndlibNetwork:
    options: Options
    nodes: dict[str, None] = field(default_factory=dict)
    links: list[Link] = field(default_factory=list)
    demands: list[Demand] = field(default_factory=list)
    limited: int = 0
    """How many demands limit the length of their paths."""
    ignored: dict[str, None] = field(default_factory=dict)
    """The other kinds of data that the file gives, and that play no part."""

    def add_link(self, name: str, ends: tuple[str, str]) -> None:
        self._require_nodes(ends)
        self.links.append(Link(*ends, self.options.cost or SQUARE, name))

    def add_demand(self, name: str, ends: tuple[str, str], load: Fraction, longest: str) -> None:
        self._require_nodes(ends)
        self.limited += longest.upper() != "UNLIMITED" and whole(longest) < len(self.nodes) - 1
        if load and ends[0] != ends[1]:
            self.demands.append(Demand(*ends, load, self.options.paths or 1, name))

    def _require_nodes(self, ends: tuple[str, str]) -> None:
        for end in ends:
            if end not in self.nodes:
                raise InputError(f"{quote(end)} is not a node")

    def instance(self) -> Instance:
        if self.ignored:
            notify(f"these in the file are ignored: {', '.join(sorted(self.ignored))}")
        if count := self.limited:
            notify(f"{count} of the demands limit the length of their paths, and that is ignored")
        return route(Network(self.nodes, self.links, False), self.demands)
