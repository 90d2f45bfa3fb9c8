"""GML and GraphML topologies. They have no demands or costs, so demands are drawn at random.

networkx's own readers do not serve: they refuse undeclared parallel edges and text that is not
ASCII, lose the order of edges and the line of a fault, and expand XML entities.
"""

import html
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from random import Random

from instances.applications.network import Link, Network
from instances.applications.reading import SQUARE, unused
from instances.applications.routing import route
from instances.basics.errors import InputError, quote
from instances.basics.notes import listed, notify
from instances.formats.source import HOW_TO_START, Options, Source
from instances.formats.text import MAX_NESTING, TOO_DEEP
from instances.formats.words import Words
from instances.formats.xml_text import parse_xml
from instances.generators.networks import random_demands
from instances.problems.any_problem import Instance

_GML_WORD = re.compile(r'#.*|("[^"]*+"?|[\[\]]|[^\s\[\]"]+)')
_GML_KEY = re.compile(r"[^\W\d][\w.-]*")
_GML_NUMBER = re.compile(r"(?i)[+-]?(?:(?:\d++\.?\d*+|\.\d++)(?:e[+-]?\d++)?|inf|nan)")
_NEEDED = {"node": ("id",), "edge": ("source", "target")}
_MEASURE = re.compile(r"(?i)weight|cost|capacity|length|dist|delay|bandwidth|speed|demand|^value$")


@dataclass
class _Topology:
    labels: dict[str, str] = field(default_factory=dict)
    """The label of each node, by its id."""
    edges: list[tuple[str, str]] = field(default_factory=list)
    directed: bool = False
    measures: dict[str, None] = field(default_factory=dict)
    """The attributes whose names suggest that they could matter."""

    def add(self, kind: str, fields: dict[str, str]) -> None:
        for key in _NEEDED[kind]:
            if key not in fields:
                raise InputError(f"this {kind} has no {key}")
        if kind == "edge":
            self.measures |= dict.fromkeys(filter(_MEASURE.search, fields))
            self.edges.append((fields["source"], fields["target"]))
        elif fields["id"] in self.labels:
            raise InputError(f"two nodes have the id {quote(fields['id'])}")
        else:
            self.labels[fields["id"]] = fields.get("label", "")

    def _names(self) -> dict[str, str]:
        """A node is called by its label, with its id added if the label is shared."""
        labels = {node: " ".join(label.split()) for node, label in self.labels.items()}
        copies, names = Counter(labels.values()), {}
        taken: set[str] = set()
        for node, label in labels.items():
            shared = label and copies[label] > 1
            names[node] = unused(f"{label} ({node})" if shared else label or node, taken)
            taken.add(names[node])
        return names

    def instance(self, options: Options) -> Instance:
        names = self._names()
        for index, ends in enumerate(self.edges, 1):
            for end in ends:
                if end not in names:
                    raise InputError(f"no node has the id {quote(end)}", f"edge {index}")
        if self.measures:
            notify(f"these attributes of edges are ignored: {listed(self.measures)}")
        links = [Link(names[u], names[v], options.cost or SQUARE) for u, v in self.edges]
        network = Network(names.values(), links, self.directed)
        count = min(2 * len(names), 200) if options.demands is None else options.demands
        rng = Random(options.seed or 0)
        return route(network, random_demands(rng, network, count, options.paths or 1))


def read_gml(source: Source, options: Options) -> Instance:
    words, topology = Words(source.text, _GML_WORD), _Topology()
    while not words.skip("graph"):
        _gml_entry(words, "the part before the graph", 0)
    words.expect("[", "the graph")
    while not words.skip("]"):
        key, value = _gml_entry(words, "the graph", 1)
        with words.located():
            if key in ("node", "edge"):
                topology.add(key, value if isinstance(value, dict) else {})
            elif key == "directed":
                if value not in ("0", "1"):
                    raise InputError(f"expected 0 or 1, got {quote(value)}", "directed")
                topology.directed = value == "1"
    words.end("the end of the graph")
    return topology.instance(options)


def _gml_entry(words: Words, what: str, depth: int) -> tuple[str, str | dict[str, str]]:
    """A key and its value. Of a list, only the plain values are kept."""
    key = words.take(what)
    if not _GML_KEY.fullmatch(key):
        raise words.error(f"expected a key, got {quote(key)}", what)
    key, value = key.lower(), words.take(what)
    if value.startswith('"'):
        if len(value) < 2 or not value.endswith('"'):
            raise words.error("the file ends early, in a text that opens here")
        return key, re.sub(r"&#?\w{1,32};", lambda entity: html.unescape(entity[0]), value[1:-1])
    if _GML_NUMBER.fullmatch(value):
        return key, value
    if value != "[":
        raise words.error(f"expected a number, a text or a list, got {quote(value)}", quote(key))
    if depth >= MAX_NESTING:
        raise words.error(TOO_DEEP)
    fields: dict[str, str] = {}
    while not words.skip("]"):
        name, entry = _gml_entry(words, quote(key), depth + 1)
        is_part = isinstance(entry, dict) and all(k in entry for k in _NEEDED.get(name, ("",)))
        if is_part and key in _NEEDED and depth == 1:
            raise words.error(f"{quote(name)} lies within {quote(key)}: is a bracket missing?")
        if isinstance(entry, str):
            if name in fields and name in _NEEDED.get(key, ()) and depth == 1:
                raise words.error(f"{quote(name)} is given twice", quote(key))
            fields.setdefault(name, entry)
    return key, fields


@dataclass
class _GraphML(_Topology):
    """A topology that fills itself as it follows the parser through the file."""

    has_graph: bool = False
    _label_keys: set[str | None] = field(default_factory=set)
    _node: str = ""
    _in_label: bool = False

    def start(self, path: Sequence[str], attributes: dict[str, str]) -> None:
        tag, inside = path[-1], path[1:-1]
        if path[0] != "graphml":
            cause = f"this XML is not GraphML or SNDlib's: it starts with {quote(tag)}"
            raise InputError(f"{cause}, so it is not a format that is read; {HOW_TO_START}")
        if "data" in inside or "key" in inside:
            return
        if tag == "key" and attributes.get("for", "all") in ("node", "all"):
            if attributes.get("attr.name", "").lower() == "label":
                self._label_keys.add(attributes.get("id"))
        elif tag == "key" and _MEASURE.search(name := attributes.get("attr.name", "")):
            if attributes.get("for") == "edge":
                self.measures[name] = None
        elif tag == "graph":
            self._start_graph(attributes)
        elif tag in ("node", "edge", "hyperedge", "locator"):
            if inside != ["graph"] or tag not in ("node", "edge"):
                raise InputError(f"a <{tag}> here is not part of a plain graph")
            self._start_part(tag, attributes)
        elif inside == ["graph", "node"] and attributes.get("key", "") in self._label_keys:
            self._in_label = True

    def _start_graph(self, attributes: dict[str, str]) -> None:
        if self.has_graph:
            raise InputError("a second graph starts here, and only one plain graph can be read")
        default = attributes.get("edgedefault", "undirected")
        if default.lower() not in ("directed", "undirected"):
            raise InputError(f"expected directed or undirected, got {quote(default)}")
        self.has_graph, self.directed = True, default.lower() == "directed"

    def _start_part(self, tag: str, attributes: dict[str, str]) -> None:
        agreeing = ("", "true", "1") if self.directed else ("", "false", "0")
        if tag == "edge" and attributes.get("directed", "").lower() not in agreeing:
            raise InputError("this edge's direction differs from the graph's edgedefault")
        self.add(tag, attributes)
        self._node = attributes.get("id", "")

    def end(self, path: Sequence[str], text: str) -> None:
        if self._in_label and len(path) == 4:
            self.labels[self._node], self._in_label = text, False


def read_graphml(source: Source, options: Options) -> Instance:
    topology = _GraphML()
    parse_xml(source.text, topology.start, topology.end)
    if not topology.has_graph:
        raise InputError("the file holds no <graph>")
    return topology.instance(options)
