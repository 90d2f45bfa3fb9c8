"""Run an online primal-dual algorithm, and judge its proof by computation."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from certify.batching.result import BatchResult
    from certify.batching.running import batch
    from certify.certificates.verifying import Verification, verify
    from certify.check.dual import DualCheck, check_dual
    from certify.check.violation import Violation
    from certify.harness.player import AlgorithmError
    from certify.online.protocol import (
        Algorithm,
        AllocationSetup,
        CoveringSetup,
        PackingSetup,
        RequestArrival,
        ResourceArrival,
    )
    from certify.pipeline import run
    from certify.report.model import Report
    from certify.searching.hunt import search
    from certify.searching.result import SearchResult
    from instances.duals import AllocationDuals, CoveringDuals, PackingDuals

__all__ = [
    "Algorithm",
    "AlgorithmError",
    "AllocationDuals",
    "AllocationSetup",
    "BatchResult",
    "CoveringDuals",
    "CoveringSetup",
    "DualCheck",
    "PackingDuals",
    "PackingSetup",
    "Report",
    "RequestArrival",
    "ResourceArrival",
    "SearchResult",
    "Verification",
    "Violation",
    "batch",
    "check_dual",
    "run",
    "search",
    "verify",
]

# Imported on first use, so that the command line starts at once and `verify` loads no solver.
_HOMES = {
    "certify.batching.result": ("BatchResult",),
    "certify.batching.running": ("batch",),
    "certify.certificates.verifying": ("Verification", "verify"),
    "certify.check.dual": ("DualCheck", "check_dual"),
    "certify.check.violation": ("Violation",),
    "certify.harness.player": ("AlgorithmError",),
    "certify.online.protocol": (
        "Algorithm",
        "AllocationSetup",
        "CoveringSetup",
        "PackingSetup",
        "RequestArrival",
        "ResourceArrival",
    ),
    "certify.pipeline": ("run",),
    "certify.report.model": ("Report",),
    "certify.searching.hunt": ("search",),
    "certify.searching.result": ("SearchResult",),
    "instances.duals": ("AllocationDuals", "CoveringDuals", "PackingDuals"),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(module), name)
    raise AttributeError(f"module 'certify' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
