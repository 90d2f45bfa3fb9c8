"""The online algorithms: each sees one arrival at a time, and returns decisions and prices."""

from collections.abc import Callable, Mapping

from certify.algorithms.covering import CoveringAlgorithm
from certify.algorithms.greedy import GreedyAlgorithm
from certify.algorithms.packing import GuardedPackingAlgorithm, PackingAlgorithm
from certify.algorithms.protocol import Algorithm

BUILT_IN: Mapping[str, Callable[[], Algorithm]] = {
    "greedy": GreedyAlgorithm,
    "covering": CoveringAlgorithm,
    "packing": PackingAlgorithm,
    "packing-guarded": GuardedPackingAlgorithm,
}
DEFAULT = {"allocation": "greedy", "covering": "covering", "packing": "packing"}
