"""Branch and bound on an instance."""

from functools import partial

from instances.allocation import Allocation
from instances.errors import UnfinishedError
from instances.formulation import Formulated, formulate
from instances.problems import Instance
from instances.scaled import Floats
from lp_models.candidate import Candidate, selected, using
from lp_models.optimum.branching import Searched, branch_and_bound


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
