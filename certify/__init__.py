"""Run an online primal-dual algorithm, and judge its proof by computation."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from certify.algorithms.protocol import (
        Algorithm,
        AllocationSetup,
        CoveringSetup,
        PackingSetup,
        RequestArrival,
        ResourceArrival,
    )
    from certify.kernel.certificate import Verification, verify
    from certify.kernel.dual import DualCheck, check_dual
    from certify.kernel.violation import Violation
    from certify.running.pipeline import run
    from certify.running.player import AlgorithmError
    from certify.studies.batch.result import BatchResult
    from certify.studies.batch.running import batch
    from certify.studies.search.hunt import search
    from certify.studies.search.result import SearchResult
    from certify.views.report.model import Report
    from instances.problems.duals import AllocationDuals, CoveringDuals, PackingDuals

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
    "certify.studies.batch.result": ("BatchResult",),
    "certify.studies.batch.running": ("batch",),
    "certify.kernel.certificate": ("Verification", "verify"),
    "certify.kernel.dual": ("DualCheck", "check_dual"),
    "certify.kernel.violation": ("Violation",),
    "certify.running.player": ("AlgorithmError",),
    "certify.algorithms.protocol": (
        "Algorithm",
        "AllocationSetup",
        "CoveringSetup",
        "PackingSetup",
        "RequestArrival",
        "ResourceArrival",
    ),
    "certify.running.pipeline": ("run",),
    "certify.views.report.model": ("Report",),
    "certify.studies.search.hunt": ("search",),
    "certify.studies.search.result": ("SearchResult",),
    "instances.problems.duals": ("AllocationDuals", "CoveringDuals", "PackingDuals"),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(module), name)
    raise AttributeError(f"module 'certify' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
