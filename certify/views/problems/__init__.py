"""Each problem's words, symbols, constraints, steps and pictures, behind ``ProblemView``."""

from pkgutil import resolve_name
from typing import Any

from certify.views.problems.interface import ProblemView
from instances.problems.any_problem import Instance

_VIEWS = {
    "allocation": "certify.views.problems.allocation:AllocationView",
    "routing": "certify.views.problems.routing:RoutingView",
    "covering": "certify.views.problems.covering:CoveringView",
    "packing": "certify.views.problems.packing:PackingView",
    "online_lp": "certify.views.problems.online_lp:OnlineLPView",
}
"""By name, so that a run loads only its own problem."""


def view_of(instance: Instance) -> ProblemView[Any]:
    view: ProblemView[Any] = resolve_name(_VIEWS[instance.form or instance.problem])(instance)
    return view
