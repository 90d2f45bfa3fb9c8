"""What every reader is handed."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from instances.costs.curve import Curve
from instances.problems import Instance


@dataclass(frozen=True)
class Source:
    """Decoded text whose lines end in a line feed, and the file that it came from, if any."""

    text: str
    path: Path | None = None


@dataclass(frozen=True)
class Options:
    """What the user adds to a file. None is an option that was not given."""

    cost: Curve | None = None
    trips: Path | None = None
    paths: int | None = None
    demands: int | None = None
    seed: int | None = None


Builder: TypeAlias = Callable[[Options], Instance]
"""One problem of a file, not yet built."""
