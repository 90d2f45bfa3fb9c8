"""Section 3's programs. Configurations are all subsets, feasible or not.

min Σ f(S)·z_S                           max Σ α_iA + γ
Σ_{e ∉ A} b_ieA·x_e ≥ 1                  Σ b_ieA·α_iA ≤ β_e
Σ_{S ∋ e} z_S = x_e                      γ + Σ_{e ∈ S} β_e ≤ f(S)
Σ z_S = 1                                α ≥ 0
"""

from fractions import Fraction

from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.basics.numbers import ZERO
from instances.problems.row_problems import Covering, Row
from lp_models.explicit import subsets
from lp_models.solving.linear_program import Label, Labels, LinearProgram

_MOST_ROWS = 2**16


def primal(instance: Covering, most: int) -> LinearProgram:
    labels, rows = _cover_rows("cover", instance, most)
    return subsets.primal("covering_primal", instance, labels, ">=", rows)


def dual(instance: Covering, most: int) -> LinearProgram:
    labels, rows = _cover_rows("alpha", instance, most)
    return subsets.dual("covering_dual", instance, labels, "<=", rows)


def _cover_rows(symbol: str, instance: Covering, most: int) -> tuple[Labels, subsets.Rows]:
    """A row for each row i and each A within its support that leaves a residual."""
    most = min(most, _MOST_ROWS)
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
    rows = []
    for row, given in keys:
        clock.tick()
        rows.append(row.cover(frozenset(given)))
    return (lambda: (Label(symbol, (row.name, given)) for row, given in keys)), rows
