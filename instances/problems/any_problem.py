"""The three problems, as one type."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TypeAlias

from instances.problems.allocation import Allocation, Assignment
from instances.problems.row_problems import Covering, Packing

Instance: TypeAlias = Allocation | Covering | Packing

Fractional: TypeAlias = Mapping[str, Fraction]
"""x for each resource; 0 when left out."""

Solution: TypeAlias = Assignment | Fractional
