"""What a search must know of each problem: how to draw an instance, and how to edit its file."""

from certify.studies.search.interface import ProblemSearch
from certify.studies.search.problems.online_lp import OnlineLPSearch
from certify.studies.search.problems.with_resources import ResourceSearch

PROBLEMS: dict[str, ProblemSearch] = {
    "allocation": ResourceSearch("allocation"),
    "covering": ResourceSearch("covering"),
    "packing": ResourceSearch("packing"),
    "online_lp": OnlineLPSearch(),
}
