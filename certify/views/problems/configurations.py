"""What the problems with a configuration LP share: β, γ, their constraints, and λ and μ."""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, TypeAlias, TypeVar, cast

from certify.kernel.checker import checker_of
from certify.kernel.configurations import ALWAYS_ENUMERATED, ConfigurationChecker
from certify.smoothness.problems import DEFINITIONS
from certify.views.problems.constraints import SHOWN_WHOLE, Constraint, Notes, PricedDual
from certify.views.problems.interface import ProblemView
from certify.views.symbols import Term
from instances.basics import clock
from instances.costs.oracles.enumeration import Enumeration
from instances.problems.allocation import Allocation
from instances.problems.allocation_duals import AllocationDuals
from instances.problems.pricing import margin
from instances.problems.row_duals import CoveringDuals, PackingDuals
from instances.problems.row_problems import Covering, Packing
from lp_models.optimum.candidate import Candidate
from lp_models.solving.linear_program import Label

Own = TypeVar("Own", Allocation, Covering, Packing)
RowDuals: TypeAlias = CoveringDuals | PackingDuals

CONSTANTS = "The constants λ and μ scale the duals, and decide the ratio that is claimed."


class ConfigurationView(ProblemView[Own]):
    has_constants = True
    panels: ClassVar[Mapping[str, str]] = {
        "load": "Solution: loads",
        "x": "Solution: x",
        "alpha": "Duals: α",
        "box": "Duals: box multipliers",
        "beta": "Duals: β",
        "gamma": "Duals: γ",
    }

    @property
    def level_names(self) -> Collection[str]:
        return self.instance.resources

    def count_prices(self, duals: AllocationDuals | RowDuals) -> int:
        return len(duals.beta)


class ConfigurationDual(PricedDual):
    @abstractmethod
    def linear(self, keep: int, notes: Notes) -> Iterator[Constraint]:
        """The constraints that come before the configurations: of strategies, or of resources."""

    @abstractmethod
    def terms(self, index: int, items: Sequence[int]) -> list[Term]:
        """The γ of configuration set ``index``, and the β of each item."""

    def tightest(
        self, best: Candidate | None, keep: int, notes: Notes
    ) -> Sequence[Iterator[Constraint]]:
        return self.linear(keep, notes), self._configurations(best, keep, notes)

    @cached_property
    def _checker(self) -> ConfigurationChecker[Any]:
        return cast(ConfigurationChecker[Any], checker_of(self.instance))

    def cost_of(self, index: int, items: Sequence[int]) -> Fraction:
        return self.instance.configuration_sets[index].value(items)

    def configuration(self, index: int, items: Sequence[int]) -> Constraint:
        """γ + Σ β over the configuration, against its cost."""
        instance, items = self.instance, sorted(items)
        gamma, *betas = left = self.terms(index, items)
        where, _ = self._checker.name_configuration(index, items)
        value = self.cost_of(index, items) * margin(instance)
        members = tuple(str(term.label.names[0]) for term in betas)
        cost = Term(Label("f", (*gamma.label.names, members)), value)
        return self.judged("configuration", where, left, [cost])

    def _configurations(
        self, best: Candidate | None, keep: int, notes: Notes
    ) -> Iterator[Constraint]:
        costs = self.instance.configuration_sets
        betas = DEFINITIONS[self.instance.problem].prices(self.instance, self.duals)
        each = keep if keep == SHOWN_WHOLE else max(1, 4 * keep // max(1, len(costs)))
        for index, (cost, prices) in enumerate(zip(costs, betas, strict=True)):
            clock.tick()
            if cost.layout.count <= ALWAYS_ENUMERATED:
                above_all = cost.tabulation.ceiling + sum(map(abs, prices.fractions())) + 1
                enumeration = Enumeration(cost.layout, cost.tabulation, prices, cost.sign)
                sets = [cost.layout.items(k) for _, k in enumeration.below(above_all, each)[1]]
            else:
                least = cost.best(prices)
                sets = [least.items, (), tuple(best.configurations[index]) if best else ()]
                notes[
                    "Where a cost has too many configurations to list, three are tried: the one "
                    "of least slack, the empty one, and that of the best offline solution."
                ] = None
                if not least.exact:
                    note = "A relaxation guided the search, so a tighter constraint may exist."
                    notes[note] = None
            for items in dict.fromkeys(tuple(sorted(items)) for items in sets):
                yield self.configuration(index, items)
