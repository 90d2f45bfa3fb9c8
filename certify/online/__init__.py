"""The online algorithms: each sees one arrival at a time, and returns decisions and prices."""

from collections.abc import Callable, Mapping

from certify.online.covering import CoveringAlgorithm
from certify.online.greedy import GreedyAlgorithm
from certify.online.packing import GuardedPackingAlgorithm, PackingAlgorithm
from certify.online.protocol import Algorithm

BUILT_IN: Mapping[str, Callable[[], Algorithm]] = {
    "greedy": GreedyAlgorithm,
    "covering": CoveringAlgorithm,
    "packing": PackingAlgorithm,
    "packing-guarded": GuardedPackingAlgorithm,
}
DEFAULT = {"allocation": "greedy", "covering": "covering", "packing": "packing"}
