"""SNDlib networks, in the native syntax or in XML: nodes, undirected links, and demands."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from instances.applications.network import Link, Network
from instances.applications.reading import SQUARE
from instances.applications.routing import Demand, route
from instances.basics.errors import InputError, located, quote
from instances.basics.notes import notify
from instances.basics.numbers import non_negative, number
from instances.formats.source import Options, Source
from instances.formats.stream import whole
from instances.formats.words import Words
from instances.formats.xml_text import parse_xml
from instances.problems.any_problem import Instance

_PARTS = {"node": "nodes", "link": "links", "demand": "demands"}
_ONCE = ("source", "target", "demandValue", "routingUnit", "maxPathLength")
# META holds free text, in which brackets need not match: it ends at a line with one alone.
_WORD = re.compile(
    r"\A\s*+\?.*|#.*"
    r"|^[ \t]*+META\s*+\((?:\s*+\)|(?=\s*+(?:#|\w++\s*+=))(?s:.*?)(?:^[ \t]*+\)[ \t]*+$|\Z))"
    r"|([()]|[^\s()#]+)",
    re.IGNORECASE | re.MULTILINE,
)


@dataclass
class _Contents:
    """What a file holds, in either syntax."""

    options: Options
    nodes: dict[str, None] = field(default_factory=dict)
    links: list[Link] = field(default_factory=list)
    demands: list[Demand] = field(default_factory=list)
    limited: int = 0
    """How many demands limit the length of their paths."""
    ignored: set[str] = field(default_factory=set)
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


def read(source: Source, options: Options) -> Instance:
    """A request for each demand. Capacities, module costs and admissible paths play no part."""
    if not re.match(r"\s*<", source.text):
        return _read_native(source.text, options).instance()
    network = _XmlContents(options)
    parse_xml(source.text, network.start, network.end)
    if not network.nodes:
        raise InputError("the file holds no <node>")
    return network.instance()


def _read_native(text: str, options: Options) -> _Contents:
    header = re.match(r"(?i)\s*+\?SNDlib[^\n]{0,100}?type:\s*(\w+)", text)
    if header and header[1].lower() != "network":
        raise InputError(f"this SNDlib file is of type {quote(header[1])}, not a network")
    words, network = Words(text, _WORD), _Contents(options)
    for name, what in _section(words, "NODES"):
        network.nodes[name] = None
        while words.next_is("("):  # coordinates, and two lists that the format keeps empty
            _numbers(words, what)
    for name, what in _section(words, "LINKS"):
        ends = _ends(words, what)
        with words.located(what):
            network.add_link(name, ends)
        capacity, *costs = (words.amount(what) for _ in range(4))
        modules = _numbers(words, what)
        if capacity or any(modules[::2]):
            network.ignored.add("capacities")
        if any(costs) or any(modules[1::2]):
            network.ignored.add("costs")
    for name, what in _section(words, "DEMANDS"):
        ends = _ends(words, what)
        load, longest = words.amount(what) * words.amount(what), words.take(what)
        with words.located(what):
            network.add_demand(name, ends, load, longest)
    if words.next_is("admissible_paths"):
        for _, what in _section(words, "ADMISSIBLE_PATHS"):
            words.expect("(", what)
            while not words.skip(")"):
                network.ignored.add("admissible paths")
                _name(words, what)
                words.expect("(", what)
                while not words.skip(")"):
                    _name(words, what)
    words.end("its last section")
    return network


def _section(words: Words, title: str) -> Iterator[tuple[str, str]]:
    """The name of each entry, and its place for messages. The caller reads the rest of it."""
    if words.done:
        raise words.error(f"the file ends early, before {title}")
    if (found := words.take(title)).upper() != title:
        raise words.error(f"expected the section {title}, got {quote(found)}")
    words.expect("(", title)
    seen = set()
    while not words.skip(")"):
        name = _name(words, title)
        if name in seen:
            raise words.error(f"the name {quote(name)} is used twice", title)
        seen.add(name)
        yield name, f"{title} {quote(name)}"


def _name(words: Words, what: str) -> str:
    if (name := words.take(what)) in ("(", ")"):
        raise words.error(f"expected a name, got {quote(name)}", what)
    return name


def _ends(words: Words, what: str) -> tuple[str, str]:
    words.expect("(", what)
    ends = _name(words, what), _name(words, what)
    words.expect(")", what)
    return ends


def _numbers(words: Words, what: str) -> list[Fraction]:
    """A bracket of pairs of numbers: coordinates, or modules."""
    words.expect("(", what)
    found = words.until(")", what)
    with words.located(what):
        values = list(map(number, found))
        if len(found) % 2:
            raise InputError(f"expected pairs of numbers in the brackets, got {len(found)} numbers")
    return values


@dataclass
class _XmlContents(_Contents):
    _seen: set[tuple[str, str]] = field(default_factory=set)
    _name: str = ""
    _fields: dict[str, str] = field(default_factory=dict)

    def start(self, path: Sequence[str], attributes: dict[str, str]) -> None:
        if path[0] != "network":
            raise InputError(f"this SNDlib file is of type {quote(path[0])}, not a network")
        if _is_part(path):
            if "id" not in attributes:
                raise InputError(f"this {path[-1]} has no id")
            self._name, self._fields = attributes["id"], {}
            if (path[-1], self._name) in self._seen:
                raise InputError(f"the name {quote(self._name)} is used twice", path[-2])
            self._seen.add((path[-1], self._name))

    def end(self, path: Sequence[str], text: str) -> None:
        tag = path[-1]
        if _is_part(path):
            with located(f"{tag} {quote(self._name)}"):
                self._add(tag)
        elif tag in _ONCE and _is_part(path[:-1]):
            if tag in self._fields:
                raise InputError(f"<{tag}> is given twice")
            self._fields[tag] = text.strip()
        elif tag == "admissiblePath":
            self.ignored.add("admissible paths")
        elif tag in ("capacity", "cost", "routingCost", "setupCost") and non_negative(text, tag):
            self.ignored.add("capacities" if tag == "capacity" else "costs")

    def _add(self, kind: str) -> None:
        fields = self._fields
        if kind == "node":
            self.nodes[self._name] = None
            return
        for key in _ONCE[: 2 if kind == "link" else 3]:
            if key not in fields:
                raise InputError(f"<{key}> is missing")
        ends = fields["source"], fields["target"]
        if kind == "link":
            self.add_link(self._name, ends)
        else:
            load = self._amount("routingUnit") * self._amount("demandValue")
            self.add_demand(self._name, ends, load, fields.get("maxPathLength", "UNLIMITED"))

    def _amount(self, key: str) -> Fraction:
        return non_negative(self._fields.get(key, 1), f"<{key}>")


def _is_part(path: Sequence[str]) -> bool:
    return len(path) > 1 and _PARTS.get(path[-1]) == path[-2]
