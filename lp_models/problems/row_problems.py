"""The half that covering and packing share: a distribution z over subsets, with marginals x."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import ClassVar, cast

import numpy as np

from instances.basics import clock
from instances.basics.vectors import Floats
from instances.costs.linear import Linear
from instances.problems.formulation import Formulated, only_rising_curve
from instances.problems.pricing import Proof
from instances.problems.row_duals import CoveringDuals, PackingDuals, resource_prices
from instances.problems.row_problems import Covering, Packing
from lp_models import head_start
from lp_models.explicit.configurations import (
    add_configurations,
    each,
    link_items,
    require_room,
    single,
)
from lp_models.generated.master import Pool
from lp_models.generated.milp import Proposal, propose_optimum
from lp_models.natural.decisions import RowShares
from lp_models.optimum.candidate import Candidate, items_taken, selected, subset
from lp_models.optimum.enumeration import best_subset, has_few_subsets, subsets_work
from lp_models.problems.configuration_problems import LARGE, ConfigurationPrograms
from lp_models.results import HeadStart
from lp_models.solving.linear_program import Labels, LinearProgram, Relation

LabelledRows = tuple[Labels, Sequence[Mapping[str, Fraction]]]


class RowPrograms(ConfigurationPrograms):
    instance: Covering | Packing
    shares = RowShares
    dual_symbols: ClassVar = {"cover": "alpha", "pack": "alpha", "x": "resource"}
    relation: Relation

    @abstractmethod
    def _rows(self, most: int) -> LabelledRows:
        """The LP's rows on x, each against 1."""

    @abstractmethod
    def _alpha(self, primal: LinearProgram, proof: Proof) -> list[Fraction]:
        """The proof's multiplier for each of those rows."""

    def primal(self, most: int) -> LinearProgram:
        """Σ f(S)·z_S, under the rows on x, Σ_{S ∋ e} z_S = x_e and Σ z_S = 1."""
        instance = self.instance
        require_room(instance, most)
        labels, rows = self._rows(most)
        cost, resources = instance.configuration_sets[0], instance.resources
        lp = LinearProgram(f"{instance.problem}_primal", instance.sign)
        first = lp.add_rows(labels, self.relation, [1] * len(rows))
        link = lp.add_rows(each("link", resources), "=", [0] * len(resources))
        one = lp.add_rows(single("one"), "=", [1])
        x = lp.add_variables(each("x", resources), [0] * len(resources))
        for i, row in enumerate(rows):
            for resource, b in row.items():
                lp.put(first + i, x + instance.position[resource], b)
        lp.put(link + np.arange(len(resources)), x + np.arange(len(resources)), -1)
        z = add_configurations(lp, cost, resources)
        link_items(lp, cost, z, link)
        lp.put(one, z, 1)
        return lp

    def multipliers(self, primal: LinearProgram, proof: Proof) -> list[Fraction]:
        duals = cast(CoveringDuals | PackingDuals, proof.duals)
        beta = resource_prices(self.instance, duals.beta).fractions()
        return [*self._alpha(primal, proof), *beta, duals.gamma]

    def head_start(self) -> HeadStart | None:
        instance = self.instance
        if sum(len(row.coefficients) for row in instance.rows) < LARGE:
            return None
        if (structure := instance.objective.structure) is None or structure.curves:
            return None
        clock.progress("solving the plain LP")
        return head_start.for_linear_objective(instance, *self._plain_rows())

    def _plain_rows(self) -> tuple[Sequence[Mapping[str, Fraction]], bool]:
        """One row of the LP for each of the instance's, and whether it has no others."""
        return [row.normalised for row in self.instance.rows], True

    def can_enumerate(self) -> bool:
        return has_few_subsets(self.instance)

    def enumeration_work(self) -> float:
        return subsets_work(self.instance)

    def enumerate_optimum(self, best: Candidate | None = None) -> Candidate:
        return best_subset(self.instance)

    def propose_optimum(self, best: Candidate, pool: Pool) -> Proposal:
        """One rising curve of one load is best where the load is, which is a linear objective."""
        instance = self.instance
        if (term := only_rising_curve(instance.configuration_sets)) is None:
            return propose_optimum(instance, best, pool)
        linear = type(instance)(instance.resources, Linear().of(term.weights), instance.rows)
        own = Pool(self.master)
        own.rows = pool.rows
        found = propose_optimum(linear, subset(linear, best.configurations[0]), own)
        value = term.at(int(found.best.value / term.step))
        return Proposal(replace(found.best, value=value), found.optimal)

    def decode(self, formulated: Formulated, x: Floats) -> Candidate | None:
        taken = items_taken(enumerate(formulated.decisions), x)
        return selected(self.instance, [item for _, item in taken])
