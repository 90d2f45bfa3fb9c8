"""Writing JSON."""

import json
from typing import Any

_WIDTH = 100
_flat = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def format_json(value: Any) -> str:
    """JSON for people to read and edit: one record a line, and no invisible characters."""
    lines = _layout(value, 0).split("\n")
    return "".join(_visible(line) + "\n" for line in lines)


def _layout(value: Any, depth: int) -> str:
    if not isinstance(value, dict | list | tuple) or depth > 1:
        return _flat(value)
    parts = value.values() if isinstance(value, dict) else value
    if not any(isinstance(part, dict | list | tuple) for part in parts) and (depth or not value):
        return _flat(value)
    if depth and _is_short(value) and len(flat := _flat(value)) < _WIDTH - 20:
        return flat
    indent = "\n" + "  " * depth
    if isinstance(value, dict):
        ends, lines = "{}", [f"{_flat(k)}: {_layout(v, depth + 1)}" for k, v in value.items()]
    else:
        ends, lines = "[]", [_layout(part, depth + 1) for part in value]
    return ends[0] + ",".join(f"{indent}  {line}" for line in lines) + indent + ends[1]


def _is_short(value: Any) -> bool:
    """Whether it has so few parts, at any depth, that it may fit on a line."""
    parts = [value]
    for part in parts:
        if isinstance(part, dict | list | tuple):
            if len(parts) + len(part) > _WIDTH:
                return False
            parts += part.values() if isinstance(part, dict) else part
    return True


def _visible(line: str) -> str:
    if line.isprintable():
        return line
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in line)
