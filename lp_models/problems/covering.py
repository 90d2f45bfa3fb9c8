"""Section 3's programs. Configurations are all subsets, feasible or not.

min Σ f(S)·z_S                           max Σ α_iA + γ
Σ_{e ∉ A} b_ieA·x_e ≥ 1                  Σ b_ieA·α_iA ≤ β_e
Σ_{S ∋ e} z_S = x_e                      γ + Σ_{e ∈ S} β_e ≤ f(S)
Σ z_S = 1                                α ≥ 0
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import cast

from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.basics.numbers import ZERO
from instances.problems.any_problem import Solution
from instances.problems.pricing import Proof
from instances.problems.row_duals import CoveringDuals, CoverKey
from instances.problems.row_problems import Row
from lp_models.generated.rows import CoverMaster
from lp_models.optimum.candidate import Candidate
from lp_models.optimum.first_solution import first_cover
from lp_models.problems.row_problems import LabelledRows, RowPrograms
from lp_models.solving.linear_program import Label, LinearProgram

_MOST_ROWS = 2**16


class CoveringPrograms(RowPrograms):
    master = CoverMaster
    relation = ">="

    def first_candidate(self, start: Solution | None = None) -> Candidate:
        return first_cover(self.instance)

    def _rows(self, most: int) -> LabelledRows:
        """A row for each row i and each A within its support that leaves a residual."""
        instance, most = self.instance, min(most, _MOST_ROWS)
        keys: list[tuple[Row, tuple[str, ...]]] = []
        for row in instance.rows:
            sets: list[tuple[tuple[str, ...], Fraction]] = [((), ZERO)]
            for name in sorted(row.normalised, key=instance.position.__getitem__):
                clock.tick()
                a = row.normalised[name]
                sets += [((*given, name), total + a) for given, total in sets if total + a < 1]
                if len(keys) + len(sets) > most:
                    raise TooLargeError(f"the explicit LP has over {most:,} knapsack-cover rows")
            keys += [(row, given) for given, _ in sets]
        rows = [row.cover(frozenset(given)) for row, given in clock.ticking(keys)]
        return (lambda: (Label("cover", (row.name, given)) for row, given in keys)), rows

    def _plain_rows(self) -> tuple[Sequence[Mapping[str, Fraction]], bool]:
        rows = self.instance.rows
        return [row.cover() for row in rows], all(row.smallest >= 1 for row in rows)

    def _alpha(self, primal: LinearProgram, proof: Proof) -> list[Fraction]:
        # Given resources outside a row's support change nothing, so the LP has one row for all.
        alpha: dict[CoverKey, Fraction] = defaultdict(Fraction)
        for (row, given), value in cast(CoveringDuals, proof.duals).alpha.items():
            alpha[row, given.intersection(self.instance.row_named[row].normalised)] += value
        covers = islice(primal.constraints(), primal.relations.count(">="))
        return [alpha[str(name), frozenset(own)] for name, own in (c.label.names for c in covers)]
