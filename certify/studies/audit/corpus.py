"""The bundled, hand-made and seeded instances that the whole audit tries."""

from collections.abc import Iterator
from random import Random

import instances
from certify.studies.audit.cases import Case, generated, two_halves, written
from certify.studies.audit.problems import SECTIONS
from instances.formats.bundled import example_text

_MOST_CONFIGURATIONS = 2**12
_SIZES = ((2, 1), (3, 2), (4, 3), (5, 2), (6, 4))


def corpus(seed: int) -> list[Case]:
    """Smallest first; among equals, bundled examples come before drawn ones."""
    return sorted(_cases(seed), key=_size)


def _size(case: Case) -> int:
    return sum(len(getattr(case.instance, part)) for part in SECTIONS[case.instance.problem].parts)


def _cases(seed: int) -> Iterator[Case]:
    for name in instances.examples():
        case = Case(name, instances.loads(example_text(name)), name)
        costs = case.instance.configuration_sets
        small = all(own.layout.count <= _MOST_CONFIGURATIONS for own in costs)
        if small and case.instance.problem in SECTIONS:
            yield case
    arc = instances.Cut([("u", "v", 1)], directed=True)
    yield written("one arc", instances.Packing(["u", "v"], arc, []))
    yield two_halves(4)
    for edges in (1, 2, 3, 8, 16):
        yield generated("parallel-edges", resources=edges)
    yield generated("greedy-lower-bound", requests=8)
    yield generated("opening-charges", requests=6)
    rng = Random(seed)
    for kind, section in SECTIONS.items():
        for cost in section.costs:
            for size in _SIZES:
                sizes = dict(zip(section.parts, size, strict=True))
                yield generated(kind, seed=rng.randrange(10**4), **sizes, cost=cost)
