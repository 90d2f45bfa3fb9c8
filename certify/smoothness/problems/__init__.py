"""Each problem's definition of smoothness, by the problem's name."""

from collections.abc import Mapping
from typing import Any

from certify.smoothness.problems.allocation import Definition1
from certify.smoothness.problems.definition import Definition
from certify.smoothness.problems.rows import Definition3, Definition5

DEFINITIONS: Mapping[str, Definition[Any, Any, Any]] = {
    "allocation": Definition1(),
    "covering": Definition3(),
    "packing": Definition5(),
}
