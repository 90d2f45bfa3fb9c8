"""SNDlib networks in the native format: nodes, undirected links, and demands."""

import re
from collections.abc import Iterator, Mapping

from instances.applications.network import Link, Network
from instances.applications.reading import SQUARE
from instances.applications.routing import Demand, route
from instances.errors import InputError, quote
from instances.formats.source import Options, Source
from instances.formats.stream import whole
from instances.formats.text import notify
from instances.formats.words import Words
from instances.numbers import number
from instances.problems import Instance

# META holds free text, in which brackets need not match: it ends at a line with one alone.
_WORD = re.compile(
    r"\A\s*+\?.*|#.*"
    r"|^[ \t]*+META\s*+\((?:\s*+\)|(?=\s*+(?:#|\w++\s*+=))(?s:.*?)(?:^[ \t]*+\)[ \t]*+$|\Z))"
    r"|([()]|[^\s()#]+)",
    re.IGNORECASE | re.MULTILINE,
)


def read(source: Source, options: Options) -> Instance:
    """A request for each demand. Capacities, module costs and admissible paths play no part."""
    header = re.match(r"(?i)\s*+\?SNDlib[^\n]{0,100}?type:\s*(\w+)", source.text)
    if header and header[1].lower() != "network":
        raise InputError(f"this SNDlib file is of type {quote(header[1])}, not a network")
    words = Words(source.text, _WORD)
    nodes: dict[str, None] = {}
    for name, what in _section(words, "NODES"):
        nodes[name] = None
        while words.next_is("("):  # coordinates, and two lists that the format keeps empty
            _numbers(words, what)
    links = []
    for name, what in _section(words, "LINKS"):
        links.append(Link(*_ends(words, nodes, what), options.cost or SQUARE, name))
        for _ in range(4):
            words.amount(what)
        _numbers(words, what)
    demands, limited = [], 0
    for name, what in _section(words, "DEMANDS"):
        ends = _ends(words, nodes, what)
        load, longest = words.amount(what) * words.amount(what), words.take(what)
        with words.located(what):
            limited += longest.upper() != "UNLIMITED" and whole(longest) < len(nodes) - 1
            if load and ends[0] != ends[1]:
                demands.append(Demand(*ends, load, options.paths or 1, name))
    if words.next_is("admissible_paths"):
        for _, what in _section(words, "ADMISSIBLE_PATHS"):
            words.expect("(", what)
            while not words.skip(")"):
                _name(words, what)
                words.expect("(", what)
                while not words.skip(")"):
                    _name(words, what)
    words.end("its last section")
    if limited:
        notify(f"{limited} of the demands limit the length of their paths, and that is ignored")
    return route(Network(nodes, links, False), demands)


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


def _ends(words: Words, nodes: Mapping[str, None], what: str) -> tuple[str, str]:
    words.expect("(", what)
    ends = _name(words, what), _name(words, what)
    for end in ends:
        if end not in nodes:
            raise words.error(f"{quote(end)} is not a node", what)
    words.expect(")", what)
    return ends


def _numbers(words: Words, what: str) -> None:
    """Pass over a bracket of pairs of numbers: coordinates, or modules."""
    words.expect("(", what)
    found = words.until(")", what)
    with words.located(what):
        for word in found:
            number(word)
        if len(found) % 2:
            raise InputError(f"expected pairs of numbers in the brackets, got {len(found)} numbers")
