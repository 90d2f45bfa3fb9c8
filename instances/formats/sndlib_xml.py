"""SNDlib networks in XML, which hold what the native format does."""

from collections.abc import Sequence
from fractions import Fraction

from instances.basics.errors import InputError, located, quote
from instances.basics.numbers import non_negative
from instances.formats.sndlib_network import SndlibNetwork
from instances.formats.xml_text import parse_xml

_PARTS = {"node": "nodes", "link": "links", "demand": "demands"}
_ONCE = ("source", "target", "demandValue", "routingUnit", "maxPathLength")


def read_xml(text: str, network: SndlibNetwork) -> None:
    parse_xml(text, _Reader(network))
    if not network.nodes:
        raise InputError("the file holds no <node>")


class _Reader:
    def __init__(self, network: SndlibNetwork) -> None:
        self._network = network
        self._seen: set[tuple[str, str]] = set()
        self._name = ""
        self._fields: dict[str, str] = {}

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
            self._network.ignored["admissible paths"] = None
        elif tag in ("capacity", "cost", "routingCost", "setupCost") and non_negative(text, tag):
            self._network.ignored["capacities" if tag == "capacity" else "costs"] = None

    def _add(self, kind: str) -> None:
        network, fields = self._network, self._fields
        if kind == "node":
            network.nodes[self._name] = None
            return
        for key in _ONCE[: 2 if kind == "link" else 3]:
            if key not in fields:
                raise InputError(f"<{key}> is missing")
        ends = fields["source"], fields["target"]
        if kind == "link":
            network.add_link(self._name, ends)
        else:
            load = self._amount("routingUnit") * self._amount("demandValue")
            network.add_demand(self._name, ends, load, fields.get("maxPathLength", "UNLIMITED"))

    def _amount(self, key: str) -> Fraction:
        return non_negative(self._fields.get(key, 1), f"<{key}>")


def _is_part(path: Sequence[str]) -> bool:
    return len(path) > 1 and _PARTS.get(path[-1]) == path[-2]
