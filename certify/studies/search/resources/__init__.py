"""Drawing and editing the paper's three problems, whose parts are resources and demands."""

from typing import Any

from certify.studies.search.resources.allocation import AllocationParts
from certify.studies.search.resources.parts import Parts
from certify.studies.search.resources.rows import CoveringParts, PackingParts

PARTS: dict[str, Parts[Any]] = {
    "allocation": AllocationParts(),
    "covering": CoveringParts(),
    "packing": PackingParts(),
}
