"""An instance that the audit tries, with the shell words that make it again."""

import json
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import instances
from instances.problems.any_problem import Instance


@dataclass(frozen=True)
class Case:
    """``file`` is the instance on a command line; ``feed`` prints it when that is "-"."""

    name: str
    instance: Instance
    file: str = "-"
    feed: str | None = None

    def command(self, words: str) -> str:
        """``certify`` with these words, in which FILE stands for the instance."""
        line = "certify " + words.replace("FILE", self.file)
        return f"{self.feed} | {line}" if self.feed else line


def from_file(file: str, words: Sequence[str] = (), **reading: Any) -> Case:
    """``words`` give the ``reading`` options of ``instances.load`` on a command line."""
    return Case(file, instances.load(file, **reading), shlex.join([file, *words]))


def generated(kind: str, **options: int | str) -> Case:
    words = " ".join([kind, *(f"--{name} {value}" for name, value in options.items())])
    seed = int(options.pop("seed", 0))
    return Case(words, instances.generate(kind, seed, **options), feed=f"certify generate {words}")


def written(name: str, instance: Instance) -> Case:
    text = json.dumps(instances.to_json(instance), separators=(",", ":"))
    return Case(name, instance, feed=f"echo {shlex.quote(text)}")


def two_halves(m2: int) -> Case:
    """Either resource covers the row for 1, and the two together reach the plateau's end."""
    cost = instances.Plateau(2, 1, m2).of({"a": m2 // 2, "b": m2 // 2})
    return written(f"two halves of {m2}", instances.Covering(["a", "b"], cost, [{"a": 1, "b": 1}]))
