"""TNTP road networks: a file of links, and a file of trips between zones."""

import os
import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from instances.applications.network import Link, Network
from instances.applications.routing import Demand, route
from instances.basics.errors import InputError, located, printable, quote
from instances.basics.notes import notify
from instances.basics.numbers import ZERO, non_negative, number, show
from instances.costs.curve import Curve
from instances.costs.linear import Linear
from instances.costs.powers import Powers
from instances.formats.encodings import read_text
from instances.formats.source import Options, Source
from instances.formats.stream import whole
from instances.formats.words import Words
from instances.problems.any_problem import Instance

_FIELDS = ("from", "to", "capacity", "length", "free-flow time", "B", "power")
_TAG = re.compile(r"<([^<>]*)>([^~]*)")
_WORD = re.compile(r"~.*|([:;]|[^\s:;~]+)")


class _File:
    """The metadata of either file, and the words that follow it."""

    def __init__(self, text: str) -> None:
        self.tags: dict[str, tuple[str, str]] = {}
        for line, found in enumerate(re.finditer(r"(?m)^.*", text), 1):
            content, place = found[0].strip(), f"line {line}"
            if not content or content.startswith("~"):
                continue
            if not (tag := _TAG.match(content)):
                cause = f"expected <KEY> value or <END OF METADATA>, got {quote(content)}"
                raise InputError(cause, place)
            key = " ".join(tag[1].upper().split())
            if key == "END OF METADATA":
                self.words = Words(text, _WORD, text.index(">", found.start()) + 1)
                return
            if key in self.tags:
                raise InputError(f"{quote(key)} is given twice", place)
            self.tags[key] = tag[2].strip(), place
        raise InputError("the file ends early, before <END OF METADATA>")

    def count(self, key: str) -> int | None:
        if key not in self.tags:
            return None
        with located(self.tags[key][1], f"<{key}>"):
            return whole(self.tags[key][0])

    def require_total(self, *sums: Fraction) -> None:
        """One of the sums must be <TOTAL OD FLOW>, as far as its digits go."""
        text, place = self.tags["TOTAL OD FLOW"]
        with located(place, "<TOTAL OD FLOW>"):
            total = number(text)
            last_digit = 0 if "/" in text else int(Decimal(text).as_tuple().exponent)
            margin = Fraction(10) ** min(last_digit, 100) / 2 + total / 10**6
            if all(abs(found - total) > margin for found in sums):
                fault = "ends early" if sums[0] < total else "runs on"
                raise InputError(
                    f"the trips add up to {show(sums[0], 12)}, not {show(total, 12)}: "
                    f"the file {fault}, or this line is out of date"
                )


def read(source: Source, options: Options) -> Instance:
    """One unsplittable request for each pair of zones with trips, on links that cost x·t(x)."""
    net = _File(source.text)
    links = list(_links(net, options.cost))
    nodes = sorted({end for link in links for end in (link.source, link.target)}, key=int)
    first_through, zones = net.count("FIRST THRU NODE") or 0, net.count("NUMBER OF ZONES")
    if (declared := net.count("NUMBER OF NODES")) is not None and len(nodes) > declared:
        raise InputError(
            f"there is no node {nodes[-1]}, or <NUMBER OF NODES> is out of date: "
            f"it says {declared:,}, and the links join {len(nodes):,}"
        )
    network = Network(nodes, links, True, [node for node in nodes if int(node) < first_through])
    path = options.trips or trips_beside(source.path)
    with located(f"the trips file {printable(str(path))}"):
        trips = _trips(_File(read_text(path)), zones, set(nodes))
        demands = [
            Demand(origin, destination, load, options.paths or 1, f"{origin} to {destination}")
            for (origin, destination), load in trips.items()
            if load and origin != destination
        ]
        return route(network, demands)


def _links(net: _File, cost: Curve | None) -> Iterator[Link]:
    expected = net.count("NUMBER OF LINKS")
    if expected is None:
        if net.words.next_is("origin"):
            raise InputError("this is a trips file: give the net file, and this one as --trips")
        raise InputError("<NUMBER OF LINKS> is missing")
    words, width, tolls = net.words, 0, 0
    # A link ends at a semicolon, or in a file that has none, with its line.
    ends_marked = words.holds(";")
    for index in range(1, expected + 1):
        what = f"link {index:,} of {expected:,}"
        fields = words.until(";", what) if ends_marked else words.line(what)
        with words.located(what):
            width = width or max(len(fields), len(_FIELDS))
            if len(fields) != width or width >= 2 * len(_FIELDS):
                wanted = f"{width}, as the first link has" if index > 1 else "from 7 to 13"
                raise InputError(f"has {len(fields)} fields; expected {wanted}")
            tail, head = map(whole, fields[:2])
            capacity, _, time, b, power = map(non_negative, fields[2:7], _FIELDS[2:])
            curve = cost or _total_time(capacity, time, b, power)
        tolls += any(re.match(r"[0.]*[1-9]", toll) for toll in fields[8:9])
        yield Link(str(tail), str(head), curve)
    words.end(f"the {expected:,} links that it declares")
    if tolls:
        notify(f"{tolls:,} of the links have tolls, which are ignored: the cost is travel time")


def _total_time(capacity: Fraction, time: Fraction, b: Fraction, power: Fraction) -> Curve:
    """x·t(x), where t(x) = time·(1 + b·(x/capacity)^power)."""
    if not time * b:
        return Linear(time)
    if not capacity:
        raise InputError("must be positive where B is", "capacity")
    return Powers([(time * capacity, 1), (time * b * capacity, power + 1)], capacity)


def _trips(file: _File, zones: int | None, nodes: set[str]) -> dict[tuple[int, int], Fraction]:
    own = file.count("NUMBER OF ZONES")
    if own is not None and zones not in (None, own):
        raise InputError(f"it has {own} zones, and the network has {zones}")
    words, zones = file.words, zones if own is None else own
    trips: dict[tuple[int, int], Fraction] = {}
    named: set[int] = set()
    has_total = "TOTAL OD FLOW" in file.tags

    def zone(word: str) -> int:
        """Zones are numbered from 1, or else as their nodes are."""
        named.add(node := whole(word))
        numbered = node >= 1 and (zones is None or node <= zones)
        if not numbered and (str(node) not in nodes or len(named) > (zones or len(named))):
            raise InputError(f"there is no zone {node}" + (f": there are {zones}" if zones else ""))
        return node

    if words.done:
        raise words.error("the file ends early, before the first origin")
    while not words.done:
        words.expect("origin", "the trips")
        word = words.take("an origin")
        with words.located():
            origin = zone(word)
        what = f"the trips from {origin}"
        while not words.done and not words.next_is("origin"):
            word = words.take(what)
            words.expect(":", what)
            load = words.amount(what)
            with words.located(what):
                pair = origin, zone(word)
                if pair in trips:
                    raise InputError(f"the destination {pair[1]} is given twice")
            trips[pair] = load
            # Only a total can show that a last number without its semicolon is whole.
            if not (words.done and has_total):
                words.expect(";", what)
    if has_total:
        between_zones = sum((load for (o, d), load in trips.items() if o != d), ZERO)
        file.require_total(sum(trips.values(), ZERO), between_zones)
    return trips


def trips_beside(net: Path | None) -> Path:
    """X_trips.tntp for X_net.tntp, in any letter case, gzipped or not."""
    parts = net and re.fullmatch(r"(?is)(.*)net(.*?)(?:\.gz)?", net.name)
    if not net or not parts:
        raise InputError("name the file of trips with --trips")
    wanted = f"{parts[1]}trips{parts[2]}"
    if os.path.exists(net.with_name(wanted)):
        return net.with_name(wanted)
    found = [
        p for p in net.parent.glob("*") if p.name.lower().removesuffix(".gz") == wanted.lower()
    ]
    if len(found) != 1:
        problem = "several files like" if found else "no"
        raise InputError(f"found {problem} {quote(wanted)} beside it: name the trips with --trips")
    return found[0]
