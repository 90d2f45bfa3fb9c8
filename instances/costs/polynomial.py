"""A polynomial of the load, with no constant term."""

from collections.abc import Iterable
from typing import Any

from instances.basics.errors import InputError
from instances.basics.numbers import Number, non_negative, to_json
from instances.costs.powers import MAX_EXPONENT, Powers


class Polynomial(Powers):
    """c₁·load + c₂·load² + …"""

    def __init__(self, coefficients: Iterable[Number]) -> None:
        read = [non_negative(c, f"coefficients[{j}]") for j, c in enumerate(coefficients)]
        if not 1 <= len(read) <= MAX_EXPONENT:
            raise InputError(f"expected 1 to {MAX_EXPONENT}, got {len(read)}", "coefficients")
        super().__init__((c, k) for k, c in enumerate(read, 1))

    def to_json(self) -> dict[str, Any]:
        return {"type": "polynomial", "coefficients": [to_json(c) for c, _ in self.terms]}
