"""The linear programs of an instance: to write out, to hand to PuLP, or to compare."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lp_models.explicit import dual_program, primal_program
    from lp_models.export.files import write
    from lp_models.export.pulp_problem import to_pulp
    from lp_models.natural.relaxation import Natural, natural_relaxation

__all__ = ["Natural", "dual_program", "natural_relaxation", "primal_program", "to_pulp", "write"]

# Imported on first use, so that importing one module of the package loads no solver.
_HOMES = {
    "Natural": "natural.relaxation",
    "dual_program": "explicit",
    "natural_relaxation": "natural.relaxation",
    "primal_program": "explicit",
    "to_pulp": "export.pulp_problem",
    "write": "export.files",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'lp_models' has no attribute {name!r}")
    return getattr(importlib.import_module(f"lp_models.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
