"""What a search must know of each problem: how to draw an instance, and how to edit its file."""

from typing import Any

from certify.studies.search.problems.allocation import AllocationSearch
from certify.studies.search.problems.interface import ProblemSearch
from certify.studies.search.problems.rows import CoveringSearch, PackingSearch

PROBLEMS: dict[str, ProblemSearch[Any]] = {
    "allocation": AllocationSearch(),
    "covering": CoveringSearch(),
    "packing": PackingSearch(),
}
