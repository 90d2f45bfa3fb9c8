"""Section 4's programs. The distribution z implies x ≤ 1, so no box row is written.

max Σ f(S)·z_S                           min Σ α_i + γ
Σ b_ie·x_e ≤ 1                           Σ b_ie·α_i ≥ β_e
Σ_{S ∋ e} z_S = x_e                      γ + Σ_{e ∈ S} β_e ≥ f(S)
Σ z_S = 1                                α ≥ 0
"""

from fractions import Fraction
from typing import cast

from instances.basics.numbers import ZERO
from instances.problems.any_problem import Solution
from instances.problems.pricing import Proof
from instances.problems.row_duals import PackingDuals
from lp_models.explicit.configurations import each
from lp_models.generated.rows import RowMaster
from lp_models.optimum.candidate import Candidate
from lp_models.optimum.first_solution import first_packing
from lp_models.problems.row_problems import LabelledRows, RowPrograms
from lp_models.solving.linear_program import LinearProgram


class PackingPrograms(RowPrograms):
    master = RowMaster
    relation = "<="

    def first_candidate(self, start: Solution | None = None) -> Candidate:
        return first_packing(self.instance)

    def _rows(self, most: int) -> LabelledRows:
        rows = self.instance.rows
        return each("pack", [row.name for row in rows]), [row.normalised for row in rows]

    def _alpha(self, primal: LinearProgram, proof: Proof) -> list[Fraction]:
        alpha = cast(PackingDuals, proof.duals).alpha
        return [alpha.get(row.name, ZERO) for row in self.instance.rows]
