"""The statements that the audit checks, one section a problem, in the paper's order."""

from certify.studies.audit.problems import allocation, covering, packing

SECTIONS = {
    "allocation": allocation.SECTION,
    "covering": covering.SECTION,
    "packing": packing.SECTION,
}
STATEMENTS = [statement for section in SECTIONS.values() for statement in section.statements]
