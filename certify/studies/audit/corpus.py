"""The instances that the audit tries, each with the shell words that make it again."""

import json
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

import instances
from instances.formats.bundled import example_text
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance

_MOST_CONFIGURATIONS = 2**12
_CURVES = ("linear", "power:2", "power:3", "polynomial", "powers", "plateau", "fixed_charge")
_SUBMODULAR = ("coverage", "concave", "facility_value", "cut", "directed_cut")
_DRAWN = (
    ("allocation", (*_CURVES, "piecewise", "coverage", "table", "mixed"), "requests", "resources"),
    ("covering", (*_CURVES, "piecewise", "coverage", "table", "sum"), "resources", "rows"),
    ("packing", ("linear", *_SUBMODULAR, "power:2", "table"), "resources", "rows"),
)
_SIZES = ((2, 1), (3, 2), (4, 3), (5, 2), (6, 4))


@dataclass(frozen=True)
class Case:
    """``file`` is the instance on a command line; ``feed`` prints it when that is "-"."""

    name: str
    instance: Instance
    file: str = "-"
    feed: str | None = None

    @property
    def size(self) -> int:
        instance = self.instance
        others = instance.requests if isinstance(instance, Allocation) else instance.rows
        return len(instance.resources) + len(others)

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


def corpus(seed: int) -> list[Case]:
    """Smallest first; among equals, bundled examples come before drawn ones."""
    return sorted(_cases(seed), key=lambda case: case.size)


def _cases(seed: int) -> Iterator[Case]:
    for name in instances.examples():
        case = Case(name, instances.loads(example_text(name)), name)
        if all(
            family.layout.count <= _MOST_CONFIGURATIONS
            for family in case.instance.configuration_sets
        ):
            yield case
    arc = instances.Cut([("u", "v", 1)], directed=True)
    yield written("one arc", instances.Packing(["u", "v"], arc, []))
    yield two_halves(4)
    for edges in (1, 2, 3, 8, 16):
        yield generated("parallel-edges", resources=edges)
    yield generated("greedy-lower-bound", requests=8)
    yield generated("opening-charges", requests=6)
    rng = Random(seed)
    for kind, costs, *counted in _DRAWN:
        for cost in costs:
            for size in _SIZES:
                sizes = dict(zip(counted, size, strict=True))
                yield generated(kind, seed=rng.randrange(10**4), **sizes, cost=cost)
