"""SNDlib networks: nodes, undirected links, and demands."""

import re
from collections.abc import Iterator
from fractions import Fraction

from instances.basics.errors import InputError, quote
from instances.basics.numbers import number
from instances.formats.sndlib_network import SndlibNetwork
from instances.formats.sndlib_xml import read_xml
from instances.formats.source import Options, Source
from instances.formats.words import Words
from instances.problems.any_problem import Instance

# META holds free text, in which brackets need not match: it ends at a line with one alone.
_WORD = re.compile(
    r"\A\s*+\?.*|#.*"
    r"|^[ \t]*+META\s*+\((?:\s*+\)|(?=\s*+(?:#|\w++\s*+=))(?s:.*?)(?:^[ \t]*+\)[ \t]*+$|\Z))"
    r"|([()]|[^\s()#]+)",
    re.IGNORECASE | re.MULTILINE,
)


def read(source: Source, options: Options) -> Instance:
    """A request for each demand. Capacities, module costs and admissible paths play no part."""
    network = SndlibNetwork(options)
    (read_xml if re.match(r"\s*<", source.text) else _read_native)(source.text, network)
    return network.instance()


def _read_native(text: str, network: SndlibNetwork) -> None:
    header = re.match(r"(?i)\s*+\?SNDlib[^\n]{0,100}?type:\s*(\w+)", text)
    if header and header[1].lower() != "network":
        raise InputError(f"this SNDlib file is of type {quote(header[1])}, not a network")
    words = Words(text, _WORD)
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
            network.ignored["capacities"] = None
        if any(costs) or any(modules[1::2]):
            network.ignored["costs"] = None
    for name, what in _section(words, "DEMANDS"):
        ends = _ends(words, what)
        load, longest = words.amount(what) * words.amount(what), words.take(what)
        with words.located(what):
            network.add_demand(name, ends, load, longest)
    if words.next_is("admissible_paths"):
        for _, what in _section(words, "ADMISSIBLE_PATHS"):
            words.expect("(", what)
            while not words.skip(")"):
                network.ignored["admissible paths"] = None
                _name(words, what)
                words.expect("(", what)
                while not words.skip(")"):
                    _name(words, what)
    words.end("its last section")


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
