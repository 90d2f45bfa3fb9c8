"""The configuration LP by generating columns and rows. Every round yields a rigorous bound."""

from collections.abc import Collection
from fractions import Fraction
from itertools import count

import numpy as np

from instances.basics import clock
from instances.basics.errors import TooLargeError, UnfinishedError
from instances.basics.numbers import show
from instances.basics.vectors import RationalVector
from instances.problems.any_problem import Instance
from instances.problems.pricing import PricedProof
from lp_models.generated.costs import compact_is_exact, seed_configurations
from lp_models.generated.master import Master, Pool
from lp_models.optimum.candidate import Candidate
from lp_models.solving.growing_lp import GRID, Point
from lp_models.solving.highs import SolverError
from lp_models.solving.refinement import exact_optimum

_MOST_LINKS = 8000
_SOME_LINKS = 500
_FEW_LINKS = 40
_PATIENCE = 60
_NARROW = Fraction(1, 400)
_AGREEMENT = Fraction(1, 10**9)
_GOOD_ENOUGH = Fraction(1, 10**5)
_PLAIN_ROUNDS = 8


class ColumnGeneration:
    """Holds the best feasible dual and the best feasible primal value, whenever it is stopped.

    ``relax`` solves a compact relaxation, which is quick, gives good prices, and for many costs is
    the LP itself. ``finish`` then prices configurations, smoothing its duals towards the best.
    """

    def __init__(
        self,
        instance: Instance,
        best: Candidate,
        proof: PricedProof | None,
        pool: Pool,
        patient: bool,
    ) -> None:
        self.instance, self.proof, self.pool = instance, proof, pool
        self.best, self.value, self.confirmed = best, best.value, True
        """``value`` is that of a primal solution; ``confirmed``, that it is exactly feasible."""
        self.patient = patient
        """Whether to go on when a large LP's interval is narrow and has stopped shrinking."""
        self.size = 0, 0
        self._step = 0.2
        self._only_floats = False
        costs = list(enumerate(instance.configuration_sets))
        self._opaque = {i for i, cost in costs if cost.function.structure is None}
        self._hard = {i for i, cost in costs if not compact_is_exact(cost)}
        self._links = sum(len(cost.layout.keys) for i, cost in costs if i in self._hard)

    def improve(self, best: Candidate) -> None:
        self.best = best
        if self.instance.sign * (self.value - best.value) >= -_AGREEMENT * abs(best.value) / 10:
            self._note_value(best.value, confirmed=True)

    @property
    def exact(self) -> bool:
        """Whether a feasible primal and a feasible dual have exactly the same value."""
        return self.confirmed and self.proof is not None and self.proof.computed == self.value

    @property
    def optimal(self) -> bool:
        """Whether they agree to nine digits. A float primal counts only if none can be exact."""
        return (self.confirmed or self._only_floats) and self._near(self.value, _AGREEMENT)

    def _near(self, value: Fraction, share: Fraction) -> bool:
        return self.proof is not None and abs(value - self.proof.computed) <= share * abs(value)

    @property
    def _done(self) -> bool:
        return self.optimal if self.instance.error or self._only_floats else self.exact

    @property
    def can_finish(self) -> bool:
        return self._links <= _MOST_LINKS

    def relax(self) -> None:
        if self._links <= _FEW_LINKS or self._hard == self._opaque:
            self.finish()
        else:
            self._solve(self._opaque, relaxed=True)

    def finish(self) -> None:
        if not self.can_finish and not self._done:
            raise TooLargeError(
                f"pricing configurations takes {self._links:,} linking rows, over the limit of "
                f"{_MOST_LINKS:,}, so the bound comes from the prices of a convex relaxation"
            )
        self._solve(self._hard, relaxed=False)

    def _solve(self, by_configuration: Collection[int], relaxed: bool) -> None:
        if self._done and any(self.size):
            return
        master = self.pool.master(self.instance, self.best, by_configuration, self.pool)
        if self.proof:
            self._adopt(master, self.proof, None)
        gaps: list[Fraction] = []
        for rounds in count(1):
            self.size = len(master.model.rhs), len(master.model.costs)
            if self._done:
                return
            point = master.model.solve()
            value = self.instance.sign * point.value
            bound = show(self.proof.bound, 6) if self.proof else "none"
            clock.progress(f"configuration LP, round {rounds}: {show(value, 6)}, bound {bound}")
            smooth = bool(by_configuration) and not relaxed and rounds > _PLAIN_ROUNDS
            if self._advance(master, point, relaxed, smooth):
                self._stop_if_stalled(gaps)
            elif relaxed:
                self._seed(master, point)
                return
            elif not self._done:
                try:
                    point = exact_optimum(master.model)
                except TooLargeError:
                    self._only_floats = True
                    raise
                added = self._advance(master, point, False, False)
                if not added and not self._done:
                    raise SolverError("no exact oracle finds what remains at this size")

    def _stop_if_stalled(self, gaps: list[Fraction]) -> None:
        if self.patient or self._links <= _SOME_LINKS or self.proof is None:
            return
        gaps.append(abs(self.value - self.proof.computed))
        patience = _PATIENCE // 5 if self._near(self.value, _NARROW / 25) else _PATIENCE
        stalled = len(gaps) > patience and gaps[-1] > gaps[-patience] * Fraction(9, 10)
        if stalled and self._near(self.value, _NARROW):
            raise UnfinishedError("generation tailed off; --lp generate goes on to the time limit")

    def _seed(self, master: Master, point: Point) -> None:
        usage = master.usage(point)
        for index in sorted(self._hard - self._opaque) if self.can_finish else ():
            cost = self.instance.configuration_sets[index]
            self.pool.configurations[index] += seed_configurations(cost, usage[index])

    def _advance(self, master: Master, point: Point, relaxed: bool, smooth: bool) -> bool:
        """Price ``point``, and add what it lacks. False if nothing is worth adding."""
        value = self.instance.sign * point.value
        added = self._price(master, point, relaxed, smooth)
        cut = sum(load.tighten(point) for cost in master.costs for load in cost.loads) > 0
        separated = master.separate(point)
        if relaxed:
            # With many linking rows nothing will follow, so the last digits are not worth it.
            enough = not self.can_finish and self._near(value, _GOOD_ENOUGH)
            passed = self.proof and self.instance.sign * (self.proof.computed - value) >= 0
            if not separated and (enough or (not cut and passed)):
                return False
        elif not cut and separated is False:
            self._note_value(value, point.exact)
        closed = not point.exact and self._near(value, _AGREEMENT)
        return cut or bool(separated) or (added and not closed)

    def _price(self, master: Master, point: Point, relaxed: bool, smooth: bool) -> bool:
        """Prove a bound at the duals of ``point``, and add the columns that this finds.

        Smoothing prices a point only part of the way from the best duals. That step grows while
        it improves them and shrinks while it does not; if it finds no column, it is lengthened.
        """
        vector = master.prices_at(point)
        steps = (self._step, min(1.0, 8 * self._step), 1.0) if smooth else (1.0,)
        for attempt, step in enumerate(dict.fromkeys(steps)):
            proposal = vector if point.exact or relaxed else self._blend(master, vector, step)
            proof = master.pricing(proposal).prove()
            improved = proof.beats(self.proof)
            if improved:
                self.proof = proof
            if smooth and not attempt:
                self._step = min(0.5, self._step * 1.5) if improved else max(1e-4, self._step * 0.8)
            if self._adopt(master, proof, point):
                return True
        return False

    def _blend(self, master: Master, vector: RationalVector, step: float) -> RationalVector:
        if not master.by_configuration:
            return vector
        unit = master.model.unit
        prices = np.maximum(vector.floats(unit), 0)
        if step < 1 and self.proof:
            prices += (1 - step) * (master.prices_of(self.proof).floats(unit) - prices)
        return RationalVector.of(round(price * GRID) for price in prices.tolist()).times(
            unit / GRID
        )

    def _adopt(self, master: Master, proof: PricedProof, point: Point | None) -> bool:
        added = False
        for index, (cost, best) in enumerate(zip(master.costs, proof.bests, strict=True)):
            added |= cost.offer(best.items, point)
            if index in self._hard and index not in master.by_configuration:
                self.pool.configurations[index].append(best.items)
        return master.adopt(proof) or added

    def _note_value(self, value: Fraction, confirmed: bool) -> None:
        """An exact value replaces any float one, and a float one only a clearly worse exact one."""
        sign = self.instance.sign
        noise = _AGREEMENT * abs(value) / 10 if self.confirmed > confirmed else 0
        if confirmed > self.confirmed or sign * (self.value - value) > noise:
            self.value, self.confirmed = value, confirmed
        if sign * (self.value - self.best.value) > 0:
            self.value, self.confirmed = self.best.value, True
