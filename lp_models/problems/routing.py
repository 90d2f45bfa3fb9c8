"""An allocation on a network: a bound from link prices and a rerouted solution come first."""

from contextlib import suppress
from dataclasses import replace

from instances.applications.bulk.formulas import FormulaProof
from instances.applications.bulk.instance import TabledRouting
from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.problems.any_problem import Solution
from instances.problems.pricing import Proof
from instances.problems.use_pricing import UsePricing
from lp_models.explicit.configurations import require_few
from lp_models.optimum.candidate import Candidate, assigned, better
from lp_models.problems.allocation import AllocationPrograms
from lp_models.results import HeadStart, LPMode, LPResult, OptimumResult
from lp_models.routing.frank_wolfe import relaxed_prices
from lp_models.routing.rerouting import rerouted
from lp_models.solving.linear_program import LinearProgram

_TOO_LARGE = "the network is too large to {}, so link prices and rerouting bound it"


class RoutingPrograms(AllocationPrograms):
    instance: TabledRouting

    def primal(self, most: int) -> LinearProgram:
        require_few(sum(1 << users for users in self.instance.table.user_counts), most)
        return super().primal(most)

    def head_start(self) -> HeadStart:
        clock.progress("pricing the links")
        allowed = clock.remaining()
        with clock.limit(allowed * 0.3):
            prices = relaxed_prices(self.instance.table)
        with clock.extended(allowed):  # prices that are not proved are of no use
            return HeadStart(None, FormulaProof.at(self.instance, prices))

    def solve_offline(
        self,
        mode: LPMode,
        start: Solution | None,
        proof: Proof | None,
        ahead: HeadStart | None = None,
    ) -> tuple[LPResult, OptimumResult]:
        large, best, reason = self.instance.is_large, None, None
        try:
            priced = None if mode == "off" else (ahead or self.head_start()).proof
        except UnfinishedError as error:
            priced, reason = None, str(error)
        if priced and proof and proof.beats(priced):  # as where a heavy demand cannot be split
            priced = proof
        with suppress(UnfinishedError), clock.limit(clock.remaining() * (0.8 if large else 0.1)):
            best = self._rerouted(start)
        lp = LPResult("skipped", reason=reason or "it was turned off")
        stopped = _TOO_LARGE.format("search") if best else "the time limit was reached"
        optimum = OptimumResult(best, False, None, "milp", reason=stopped)
        if not large or self._deserves_programs(mode, best, priced):
            with suppress(UnfinishedError):
                known = self._by_item(proof) if isinstance(proof, FormulaProof) else proof
                lp, optimum = super().solve_offline(mode, best.solution if best else start, known)
            if best and (optimum.best is None or best.value < optimum.best.value):
                optimum = replace(optimum, best=best, by_solver=False)
        return self._narrowed(lp, priced, optimum.best), optimum

    def _by_item(self, proof: FormulaProof) -> Proof | None:
        """The same prices, item by item, from which column generation can start."""
        if self.instance.is_large:
            return None
        beta = [proof.prices.of_demand(demand) for demand in range(len(self.instance.requests))]
        with suppress(UnfinishedError), clock.limit(clock.remaining() * 0.1):
            return UsePricing(self.instance, beta).prove()
        return None

    def _deserves_programs(
        self, mode: LPMode, best: Candidate | None, priced: Proof | None
    ) -> bool:
        """They do if they are asked for, or if every strategy is listed and a gap is left."""
        if mode in ("explicit", "generate"):
            return True
        if best is None or (priced is not None and priced.bound == best.value):
            return False
        return all(paths.is_listed for paths in self.instance.table.strategies)

    def _routes(self, solution: Solution) -> list[list[int]]:
        pairs = zip(self.instance.table.strategies, solution, strict=True)
        return [paths.links_of(choice) for paths, choice in pairs]

    def _rerouted(self, start: Solution | None) -> Candidate:
        clock.progress("rerouting")
        instance, table = self.instance, self.instance.table
        routes = rerouted(table, self._routes(start) if start else [[] for _ in table.trips])
        with clock.unlimited():
            choices = [own.choice_of(r) for own, r in zip(table.strategies, routes, strict=True)]
            found = assigned(instance, [choice for choice in choices if choice is not None])
            assert len(found.solution) == len(routes)
            return better(1, assigned(instance, start), found) if start else found

    def _narrowed(self, lp: LPResult, priced: Proof | None, best: Candidate | None) -> LPResult:
        """``lp``, narrowed by the prices and by the solution."""
        if priced is None or lp.status == "optimal":
            return lp
        proof = priced if priced.beats(lp.proof) else lp.proof
        values = [own for own in (lp.value, best.value if best else None) if own is not None]
        value = min(values, default=None)
        method = "prices" if proof is priced else lp.method
        lp = replace(lp, method=method, value=value, proof=proof)
        if proof is not None and proof.bound == value and not self.instance.error:
            return replace(lp, status="optimal", exact=True, reason=None)
        tried = lp.status == "bounded" or lp.reason != "it was turned off"
        reason = lp.reason if tried else _TOO_LARGE.format("solve its LP") + "; --lp generate tries"
        return replace(lp, status="bounded", reason=reason)
