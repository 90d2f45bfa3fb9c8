# Loaded on first use: a small instance is enumerated, and needs no search.
from .branching import Searched, branch_and_bound

__all__ = ["Searched", "branch_and_bound"]
