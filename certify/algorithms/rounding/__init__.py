"""Online rounding: from a fractional x to 0/1 decisions. docs/rounding.md proves each factor."""

from collections.abc import Callable, Mapping
from typing import Any

from certify.algorithms.rounding.contention import contention_scheme
from certify.algorithms.rounding.scheme import Scheme
from certify.algorithms.rounding.thresholds import Thresholds

SCHEMES: Mapping[str, Callable[[Any], type[Scheme]]] = {
    "covering": lambda setup: Thresholds,
    "packing": contention_scheme,
}
"""For each problem that can be rounded, the scheme for what its setup tells in advance."""
