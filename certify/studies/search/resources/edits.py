"""Edits of an instance file's data, whatever its costs. Each leaves its argument unchanged."""

from typing import Any

from certify.studies.search.plain_data import Data, Place, renamed, replaced, walk
from certify.studies.search.resources import PARTS
from certify.studies.search.resources.parts import Parts
from instances.basics.errors import InputError
from instances.formats.json_reader import from_json
from instances.problems.any_problem import Instance

_AMOUNTS = {"strategies", "rows", "weights", "values", "edges", "benefits"}
_CURVE_NUMBERS = {"coefficient", "coefficients", "charge"}
"""The numbers of a curve that can change without changing its class."""


def problem_of(data: Data) -> Parts[Any]:
    return PARTS[data["problem"]]


def demands(data: Data) -> list[Data]:
    """The requests, or the rows."""
    return list(data[problem_of(data).demands])


def with_demands(data: Data, changed: list[Data]) -> Data:
    return data | {problem_of(data).demands: changed}


def part_names(data: Data) -> list[str]:
    """The names of the resources and the demands."""
    return [*data["resources"], *(own["name"] for own in demands(data))]


def built(data: Data) -> Instance | None:
    """None if an edit has made the data invalid."""
    try:
        return from_json(tidied(data))
    except InputError:
        return None


def tidied(data: Data) -> Data:
    """Without the values of items that no set of their coverage holds any longer."""
    key = problem_of(data).costs
    for place, cost in walk(data[key], (key,)):
        if isinstance(cost, dict) and cost.get("type") == "coverage":
            held = {item for items in cost["sets"].values() for item in items}
            values = {item: value for item, value in cost["values"].items() if item in held}
            data = replaced(data, {(*place, "values"): values})
    return data


def numbers(data: Data, curves: bool = False) -> dict[Place, float]:
    """The loads, weights and entries; with ``curves``, the coefficients of costs too."""
    keys = _AMOUNTS | _CURVE_NUMBERS if curves else _AMOUNTS
    return {
        place: value
        for place, value in walk(data)
        if type(value) in (int, float) and not keys.isdisjoint(place)
    }


def without(value: Any, name: str) -> Any:
    """With no trace of a resource, request or row, nor of an edge, row or strategy left bare."""
    if isinstance(value, list):
        kept = (inner for inner in value if not _belongs(inner, name))
        return [without(inner, name) for inner in kept]
    if not isinstance(value, dict):
        return value
    if name in value.get("elements", ()):
        bit = value["elements"].index(name)
        value = value | {"values": [v for k, v in enumerate(value["values"]) if not k >> bit & 1]}
    return {key: without(inner, name) for key, inner in value.items() if key != name}


def _belongs(item: Any, name: str) -> bool:
    if isinstance(item, dict):
        if item.get("name") == name:
            return True
        if "strategies" in item:
            return all(_belongs(strategy, name) for strategy in item["strategies"])
        return list(item["coefficients"] if "name" in item else item) == [name]
    return name in item if isinstance(item, list) else bool(item == name)


def renumbered(data: Data) -> Data:
    """With the names e1, e2, … and j1 or r1, … in order."""
    letter = problem_of(data).letter
    names = {name: f"e{k}" for k, name in enumerate(data["resources"], 1)}
    names |= {own["name"]: f"{letter}{k}" for k, own in enumerate(demands(data), 1)}
    return dict(renamed(data, names))


def rounded(value: float, digits: int) -> float:
    """To significant digits, as an int where it is whole."""
    short = float(f"{value:.{digits}g}")
    return int(short) if short.is_integer() else short
