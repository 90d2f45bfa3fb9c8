"""A cost in proportion to the load."""

from typing import Any

from instances.basics.numbers import Number, to_json
from instances.costs.powers import Powers


class Linear(Powers):
    """coefficient·load."""

    def __init__(self, coefficient: Number = 1) -> None:
        super().__init__([(coefficient, 1)])

    def to_json(self) -> dict[str, Any]:
        return {"type": "linear", "coefficient": to_json(self.terms[0][0])}
