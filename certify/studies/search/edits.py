"""Edits of an instance file's data, whatever its costs. Each leaves its argument unchanged."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from certify.studies.search.problems import PROBLEMS
from certify.studies.search.problems.interface import Data, ProblemSearch
from instances.basics.errors import InputError
from instances.formats.json_reader import from_json
from instances.problems.any_problem import Instance

Place: TypeAlias = tuple[str | int, ...]
"""The keys that lead to a value."""

_AMOUNTS = {"strategies", "rows", "weights", "values", "edges", "benefits"}
_CURVE_NUMBERS = {"coefficient", "coefficients", "charge"}
"""The numbers of a curve that can change without changing its class."""


def problem_of(data: Data) -> ProblemSearch[Any]:
    return PROBLEMS[data["problem"]]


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


def keys(container: dict[str, Any] | list[Any]) -> Sequence[str | int]:
    return list(container) if isinstance(container, dict) else range(len(container))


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


def _changed(value: Any, place: Place, change: Callable[[Any], Any]) -> Any:
    if not place:
        return change(value)
    copy = value.copy()
    copy[place[0]] = _changed(value[place[0]], place[1:], change)
    return copy


def replaced(data: Data, values: Mapping[Place, Any]) -> Data:
    for place, value in values.items():
        data = _changed(data, place, lambda _, new=value: new)  # type: ignore[misc]
    return data


def removed(data: Data, place: Place) -> Data:
    def remove(container: Any) -> Any:
        copy = container.copy()
        del copy[place[-1]]
        return copy

    return dict(_changed(data, place[:-1], remove))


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
