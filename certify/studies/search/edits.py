"""Edits of an instance file's data, whatever its costs. Each leaves its argument unchanged."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

from instances.basics.errors import InputError
from instances.formats.json_reader import from_json
from instances.problems.any_problem import Instance

Data: TypeAlias = dict[str, Any]
Place: TypeAlias = tuple[str | int, ...]
"""The keys that lead to a value."""

_AMOUNTS = {"strategies", "rows", "weights", "values", "edges", "benefits"}
_CURVE_NUMBERS = {"coefficient", "coefficients", "charge"}
"""The numbers of a curve that can change without changing its class."""


def built(data: Data) -> Instance | None:
    """None if an edit has made the data invalid."""
    try:
        return from_json(tidied(data))
    except InputError:
        return None


def tidied(data: Data) -> Data:
    """Without the values of items that no set of their coverage holds any longer."""
    key = "resources" if data["problem"] == "allocation" else "objective"
    for place, cost in walk(data[key], (key,)):
        if isinstance(cost, dict) and cost.get("type") == "coverage":
            held = {item for items in cost["sets"].values() for item in items}
            values = {item: value for item, value in cost["values"].items() if item in held}
            data = replaced(data, {(*place, "values"): values})
    return data


def walk(value: Any, place: Place = ()) -> Iterator[tuple[Place, Any]]:
    """Every value, containers included."""
    yield place, value
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from walk(inner, (*place, key))


def numbers(data: Data, curves: bool = False) -> dict[Place, float]:
    """The loads, weights and entries; with ``curves``, the coefficients of costs too."""
    keys = _AMOUNTS | _CURVE_NUMBERS if curves else _AMOUNTS
    return {
        place: value
        for place, value in walk(data)
        if type(value) in (int, float) and not keys.isdisjoint(place)
    }


def changed(value: Any, place: Place, change: Callable[[Any], Any]) -> Any:
    if not place:
        return change(value)
    copy = value.copy()
    copy[place[0]] = changed(value[place[0]], place[1:], change)
    return copy


def replaced(data: Data, values: Mapping[Place, Any]) -> Data:
    for place, value in values.items():
        data = changed(data, place, lambda _, new=value: new)  # type: ignore[misc]
    return data


def removed(data: Data, place: Place) -> Data:
    def remove(container: Any) -> Any:
        copy = container.copy()
        del copy[place[-1]]
        return copy

    return dict(changed(data, place[:-1], remove))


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


def renamed(value: Any, names: Mapping[str, str]) -> Any:
    if isinstance(value, dict):
        return {names.get(key, key): renamed(inner, names) for key, inner in value.items()}
    if isinstance(value, list):
        return [renamed(inner, names) for inner in value]
    return names.get(value, value) if isinstance(value, str) else value


def demands_key(data: Data) -> str:
    return "requests" if data["problem"] == "allocation" else "rows"


def renumbered(data: Data) -> Data:
    """With the names e1, e2, … and j1 or r1, … in order."""
    letter = demands_key(data).replace("requests", "j")[0]
    names = {name: f"e{k}" for k, name in enumerate(data["resources"], 1)}
    names |= {own["name"]: f"{letter}{k}" for k, own in enumerate(data[demands_key(data)], 1)}
    return dict(renamed(data, names))


def rounded(value: float, digits: int) -> float:
    """To significant digits, as an int where it is whole."""
    short = float(f"{value:.{digits}g}")
    return int(short) if short.is_integer() else short
