"""The online algorithms: each sees one arrival at a time, and returns decisions and prices."""

PROOFS = {
    "ski-rental": "SkiRental",
    "random-ski-rental": "RandomSkiRental",
    "set-cover": "SetCover",
    "rounded-set-cover": "RoundedSetCover",
    "linear-packing": "LinearPacking",
    "greedy-matching": "GreedyMatching",
    "water-filling": "WaterFilling",
    "ranking": "Ranking",
    "adwords": "AdWords",
    "paging": "Paging",
    "vertex-cover": "VertexCover",
    "parking-permit": "ParkingPermit",
    "metric-facility-location": "MetricFacilityLocation",
    "greedy-welfare": "GreedyWelfare",
}
"""The class of each classic proof. Its file in proofs/ has the same name, with underscores."""

BUILT_IN = {
    "greedy": "greedy:GreedyAlgorithm",
    "facility-location": "facilities:FacilityLocationAlgorithm",
    "covering": "covering:CoveringAlgorithm",
    "packing": "packing:PackingAlgorithm",
    "packing-guarded": "packing:GuardedPackingAlgorithm",
    "myopic": "myopic:MyopicAlgorithm",
    **{name: f"proofs.{name.replace('-', '_')}:{own}" for name, own in PROOFS.items()},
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
