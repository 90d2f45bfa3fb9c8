"""The half that covering and packing share: a distribution z over subsets, with marginals x."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from instances.problems.row_problems import RowProblem
from lp_models.explicit.configurations import each, each_set, holders, single, values
from lp_models.solving.linear_program import Labels, LinearProgram, Relation

Rows = Sequence[Mapping[str, Fraction]]


def primal(
    name: str, instance: RowProblem, labels: Labels, relation: Relation, rows: Rows
) -> LinearProgram:
    """Σ f(S)·z_S, under ``rows`` on x, Σ_{S ∋ e} z_S = x_e and Σ z_S = 1."""
    lp, family, resources = (
        LinearProgram(name, instance.sign),
        instance.configuration_sets[0],
        instance.resources,
    )
    first = lp.add_rows(labels, relation, [1] * len(rows))
    link = lp.add_rows(each("link", resources), "=", [0] * len(resources))
    one = lp.add_rows(single("one"), "=", [1])
    x = lp.add_variables(each("x", resources), [0] * len(resources))
    z = lp.add_variables(each_set("z", family, resources), values(family))
    for i, row in enumerate(rows):
        for resource, b in row.items():
            lp.put(first + i, x + instance.position[resource], b)
    lp.put(link + np.arange(len(resources)), x + np.arange(len(resources)), -1)
    for e, subsets in holders(family):
        lp.put(link + e, z + subsets, 1)
    lp.put(one, z + np.arange(family.layout.count), 1)
    return lp


def dual(
    name: str, instance: RowProblem, labels: Labels, relation: Relation, rows: Rows
) -> LinearProgram:
    """Σ α + γ, with Σ b·α against β_e and γ + Σ_{e ∈ S} β_e against f(S) by ``relation``."""
    lp, family, resources = (
        LinearProgram(name, -instance.sign),
        instance.configuration_sets[0],
        instance.resources,
    )
    alpha = lp.add_variables(labels, [1] * len(rows))
    beta = lp.add_variables(each("beta", resources), [0] * len(resources), free=True)
    gamma = lp.add_variables(single("gamma"), [1], free=True)
    load = lp.add_rows(each("resource", resources), relation, [0] * len(resources))
    first = lp.add_rows(each_set("configuration", family, resources), relation, values(family))
    for i, row in enumerate(rows):
        for resource, b in row.items():
            lp.put(load + instance.position[resource], alpha + i, b)
    lp.put(load + np.arange(len(resources)), beta + np.arange(len(resources)), -1)
    for e, subsets in holders(family):
        lp.put(first + subsets, beta + e, 1)
    lp.put(first + np.arange(family.layout.count), gamma, 1)
    return lp
