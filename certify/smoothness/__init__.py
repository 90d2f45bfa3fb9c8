"""Smoothness constants λ and μ: proved for a class, decided for an instance, fitted to a run."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from certify.smoothness.levels import of_class, of_instance
    from certify.smoothness.model import Smoothness

__all__ = ["Smoothness", "of_class", "of_instance"]


def __getattr__(name: str) -> object:
    # Imported on first use: every run imports this package, and these names import the run.
    if name in __all__:
        return getattr(importlib.import_module("certify.smoothness.levels"), name)
    raise AttributeError(f"module 'certify.smoothness' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
