from .export.files import write
from .export.pulp_problem import to_pulp
from .problems import dual_program, natural_relaxation, primal_program
from .results import Natural

__all__ = ["Natural", "dual_program", "natural_relaxation", "primal_program", "to_pulp", "write"]
