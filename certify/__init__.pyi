from .algorithms.chance import Chance
from .algorithms.protocol import (
    Algorithm,
    AllocationDuals,
    AllocationSetup,
    CoveringDuals,
    CoveringSetup,
    LPDuals,
    LPSetup,
    PackingDuals,
    PackingSetup,
    RequestArrival,
    ResourceArrival,
)
from .algorithms.reading.online_graph import Edge, OnlineGraph, Vertex
from .algorithms.reading.revealed import RevealedLP
from .algorithms.reading.set_system import SetSystem
from .algorithms.reading.standard_form import StandardForm
from .kernel.dual import check_dual
from .kernel.violation import DualCheck, Violation
from .running.player import AlgorithmError
from .studies.batch.result import BatchResult
from .studies.batch.running import batch
from .studies.exhaust.result import ExhaustResult
from .studies.exhaust.running import exhaust
from .studies.hardness.result import Hardness
from .studies.hardness.solving import hardness
from .studies.search.hunt import search
from .studies.search.result import SearchResult
from .studies.worst_case.result import WorstCase
from .studies.worst_case.solving import worst_case
from .views.report.model import Report
from .views.report.running import run
from .views.verification import Verification, verify

__all__ = [
    "Algorithm",
    "AlgorithmError",
    "AllocationDuals",
    "AllocationSetup",
    "BatchResult",
    "Chance",
    "CoveringDuals",
    "CoveringSetup",
    "DualCheck",
    "Edge",
    "ExhaustResult",
    "Hardness",
    "LPDuals",
    "LPSetup",
    "OnlineGraph",
    "PackingDuals",
    "PackingSetup",
    "Report",
    "RequestArrival",
    "ResourceArrival",
    "RevealedLP",
    "SearchResult",
    "SetSystem",
    "StandardForm",
    "Verification",
    "Vertex",
    "Violation",
    "WorstCase",
    "batch",
    "check_dual",
    "exhaust",
    "hardness",
    "run",
    "search",
    "verify",
    "worst_case",
]
