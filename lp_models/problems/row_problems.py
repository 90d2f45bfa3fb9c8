"""The half that covering and packing share: a distribution z over subsets, with marginals x."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import cast

import numpy as np

from instances.basics.vectors import Floats
from instances.costs.linear import Linear
from instances.problems.formulation import Formulated, only_rising_curve
from instances.problems.pricing import Proof
from instances.problems.row_duals import CoveringDuals, PackingDuals, resource_prices
from instances.problems.row_problems import Covering, Packing
from lp_models.explicit.configurations import each, each_set, holders, require_room, single, values
from lp_models.generated.decisions import Pool
from lp_models.generated.milp import Proposal, propose_optimum
from lp_models.natural.decisions import RowShares
from lp_models.natural.relaxation import relax
from lp_models.optimum.candidate import Candidate, selected, subset
from lp_models.optimum.enumeration import best_subset, has_few_subsets, subsets_work
from lp_models.problems.configuration_problems import ConfigurationPrograms
from lp_models.results import Natural
from lp_models.solving.linear_program import Labels, LinearProgram, Relation

LabelledRows = tuple[Labels, Sequence[Mapping[str, Fraction]]]


class RowPrograms(ConfigurationPrograms):
    instance: Covering | Packing
    row_symbol: str
    primal_relation: Relation
    dual_relation: Relation

    @abstractmethod
    def _rows(self, symbol: str, most: int) -> LabelledRows:
        """The LP's rows on x, each against 1."""

    @abstractmethod
    def _alpha(self, primal: LinearProgram, proof: Proof) -> list[Fraction]:
        """The proof's multiplier for each of those rows."""

    def primal(self, most: int) -> LinearProgram:
        """Σ f(S)·z_S, under the rows on x, Σ_{S ∋ e} z_S = x_e and Σ z_S = 1."""
        instance, relation = self.instance, self.primal_relation
        require_room(instance, most)
        labels, rows = self._rows(self.row_symbol, most)
        cost, resources = instance.configuration_sets[0], instance.resources
        lp = LinearProgram(f"{instance.problem}_primal", instance.sign)
        first = lp.add_rows(labels, relation, [1] * len(rows))
        link = lp.add_rows(each("link", resources), "=", [0] * len(resources))
        one = lp.add_rows(single("one"), "=", [1])
        x = lp.add_variables(each("x", resources), [0] * len(resources))
        z = lp.add_variables(each_set("z", cost, resources), values(cost))
        for i, row in enumerate(rows):
            for resource, b in row.items():
                lp.put(first + i, x + instance.position[resource], b)
        lp.put(link + np.arange(len(resources)), x + np.arange(len(resources)), -1)
        for e, subsets in holders(cost):
            lp.put(link + e, z + subsets, 1)
        lp.put(one, z + np.arange(cost.layout.count), 1)
        return lp

    def dual(self, most: int) -> LinearProgram:
        """Σ α + γ, with Σ b·α against β_e, and γ + Σ_{e ∈ S} β_e against f(S)."""
        instance, relation = self.instance, self.dual_relation
        require_room(instance, most)
        labels, rows = self._rows("alpha", most)
        cost, resources = instance.configuration_sets[0], instance.resources
        lp = LinearProgram(f"{instance.problem}_dual", -instance.sign)
        alpha = lp.add_variables(labels, [1] * len(rows))
        beta = lp.add_variables(each("beta", resources), [0] * len(resources), free=True)
        gamma = lp.add_variables(single("gamma"), [1], free=True)
        load = lp.add_rows(each("resource", resources), relation, [0] * len(resources))
        first = lp.add_rows(each_set("configuration", cost, resources), relation, values(cost))
        for i, row in enumerate(rows):
            for resource, b in row.items():
                lp.put(load + instance.position[resource], alpha + i, b)
        lp.put(load + np.arange(len(resources)), beta + np.arange(len(resources)), -1)
        for e, subsets in holders(cost):
            lp.put(first + subsets, beta + e, 1)
        lp.put(first + np.arange(cost.layout.count), gamma, 1)
        return lp

    def multipliers(self, primal: LinearProgram, proof: Proof) -> list[Fraction]:
        duals = cast(CoveringDuals | PackingDuals, proof.duals)
        beta = resource_prices(self.instance, duals.beta).fractions()
        return [*self._alpha(primal, proof), *beta, duals.gamma]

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
        own = Pool(self.decisions)
        own.rows = pool.rows
        found = propose_optimum(linear, subset(linear, best.configurations[0]), own)
        value = term.at(int(found.best.value / term.step))
        return Proposal(replace(found.best, value=value), found.optimal)

    def decode(self, formulated: Formulated, x: Floats) -> Candidate | None:
        used = {k for j, own in enumerate(formulated.decisions) if x[j] > 0.5 for _, k in own}
        return selected(self.instance, used)

    def natural_relaxation(self) -> Natural | None:
        return relax(self.instance, lambda: RowShares(self.instance))
