"""Branch and bound on an instance."""

from functools import partial

from instances.basics.errors import UnfinishedError
from instances.basics.vectors import Floats
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance
from instances.problems.formulation import Formulated, formulate
from lp_models.optimum.branching import Searched, branch_and_bound
from lp_models.optimum.candidate import Candidate, selected, using


def prove_optimum(instance: Instance, best: Candidate, for_certificate: bool = False) -> Searched:
    """Prove ``best`` optimal or improve on it, as far as time allows."""
    try:
        formulated = formulate(instance)
        decode = partial(_decode, instance, formulated)
        return branch_and_bound(formulated.program, decode, best, for_certificate)
    except UnfinishedError as error:
        return Searched(best, None, reason=str(error))


def _decode(instance: Instance, formulated: Formulated, x: Floats) -> Candidate | None:
    used = {item for j, items in enumerate(formulated.decisions) if x[j] > 0.5 for item in items}
    if isinstance(instance, Allocation):
        uses = ({use for use, item in enumerate(own) if item in used} for own in instance.slots)
        return using(instance, uses)
    return selected(instance, (item for _, item in used))
