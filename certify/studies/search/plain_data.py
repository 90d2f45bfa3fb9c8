"""An instance file as plain JSON values, and edits that leave their argument unchanged."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

Data: TypeAlias = dict[str, Any]
"""An instance file, or a part of one."""
Place: TypeAlias = tuple[str | int, ...]
"""The keys that lead to a value."""


def keys(container: dict[str, Any] | list[Any]) -> Sequence[str | int]:
    return list(container) if isinstance(container, dict) else range(len(container))


def walk(value: Any, place: Place = ()) -> Iterator[tuple[Place, Any]]:
    """Every value, containers included."""
    yield place, value
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from walk(inner, (*place, key))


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


def renamed(value: Any, names: Mapping[str, str]) -> Any:
    if isinstance(value, dict):
        return {names.get(key, key): renamed(inner, names) for key, inner in value.items()}
    if isinstance(value, list):
        return [renamed(inner, names) for inner in value]
    return names.get(value, value) if isinstance(value, str) else value
