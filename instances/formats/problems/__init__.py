"""The table of problems as they are written in JSON. Only the one that a file names is loaded."""

PROBLEM_FILES = {
    "allocation": "instances.formats.problems.allocation:AllocationFile",
    "covering": "instances.formats.problems.row_problems:CoveringFile",
    "packing": "instances.formats.problems.row_problems:PackingFile",
    "online_lp": "instances.formats.problems.online_lp:OnlineLPFile",
}
