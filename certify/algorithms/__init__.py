"""The online algorithms: each sees one arrival at a time, and returns decisions and prices."""

BUILT_IN = {
    "greedy": "greedy:GreedyAlgorithm",
    "covering": "covering:CoveringAlgorithm",
    "packing": "packing:PackingAlgorithm",
    "packing-guarded": "packing:GuardedPackingAlgorithm",
    "myopic": "myopic:MyopicAlgorithm",
}
"""Each name's class, within this package. Only the one that is asked for is loaded."""

DEFAULT = {
    "allocation": "greedy",
    "covering": "covering",
    "packing": "packing",
    "online_lp": "myopic",
}
WITH_CONSTANTS = {"allocation", "covering", "packing"}
"""The problems whose duals and claims are scaled by λ and μ."""
