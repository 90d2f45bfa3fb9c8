"""Each problem's words, symbols, constraints, steps and pictures, behind ``ProblemView``."""

from collections.abc import Callable, Mapping
from typing import Any

from certify.views.problems.allocation import AllocationView
from certify.views.problems.covering import CoveringView
from certify.views.problems.interface import ProblemView
from certify.views.problems.packing import PackingView
from instances.problems.any_problem import Instance

_VIEWS: Mapping[str, Callable[[Any], ProblemView[Any]]] = {
    "allocation": AllocationView,
    "covering": CoveringView,
    "packing": PackingView,
}


def view_of(instance: Instance) -> ProblemView[Any]:
    return _VIEWS[instance.problem](instance)
