"""Section 4's programs. The distribution z implies x ≤ 1, so no box row is written.

max Σ f(S)·z_S                           min Σ α_i + γ
Σ b_ie·x_e ≤ 1                           Σ b_ie·α_i ≥ β_e
Σ_{S ∋ e} z_S = x_e                      γ + Σ_{e ∈ S} β_e ≥ f(S)
Σ z_S = 1                                α ≥ 0
"""

from instances.problems.row_problems import Packing
from lp_models.explicit import subsets
from lp_models.explicit.configurations import each
from lp_models.solving.linear_program import LinearProgram


def primal(instance: Packing) -> LinearProgram:
    labels, rows = each("pack", list(instance.row_named)), [r.normalised for r in instance.rows]
    return subsets.primal("packing_primal", instance, labels, "<=", rows)


def dual(instance: Packing) -> LinearProgram:
    labels, rows = each("alpha", list(instance.row_named)), [r.normalised for r in instance.rows]
    return subsets.dual("packing_dual", instance, labels, ">=", rows)
