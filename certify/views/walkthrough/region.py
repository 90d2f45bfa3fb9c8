"""The pairs (λ, μ) at which one run's dual is feasible.

The region is convex and holds every larger μ. So the polygon through computed points of its edge
lies inside it: a coarse drawing may miss feasible pairs, but never shows an infeasible one.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from certify.running.judge import own_setup
from certify.running.judgement import Judgement
from certify.smoothness.fitted import (
    PricedCost,
    allowed_t,
    fitted_parameters,
    least_s,
    priced_costs,
)
from certify.smoothness.parameters import Parameters
from certify.smoothness.problems import DEFINITIONS
from certify.views.problems import view_of
from certify.views.problems.narration import built_in
from certify.views.symbols import number, safe_number
from certify.views.walkthrough.slacks import Slacks
from instances.basics import alarm, clock
from instances.basics.errors import CertifyError, UnfinishedError
from instances.basics.numbers import ONE, ZERO
from instances.problems.duals import Duals
from lp_models.solving.linear_program import Label

Point = tuple[Fraction, Fraction]

_HALVINGS = 6
_FAR = 1000
"""A best λ that is this many times the chosen one is left off the drawing."""
_CLOSE = Fraction(1, 10**7)


@dataclass(frozen=True)
class Region:
    """The drawing spans 0 ≤ λ ≤ ``width`` and ``floor`` ≤ μ ≤ ``height``."""

    edge: Sequence[Point]
    """The least feasible μ at each of some λ, in order of λ."""
    chosen: Point
    best: Point | None
    pivot: Fraction
    """The theorem's ratio is constant along each line through (0, pivot)."""
    width: Fraction
    floor: Fraction
    height: Fraction
    notes: Sequence[str]

    @property
    def outline(self) -> list[Point]:
        """The feasible polygon, cut off at the top of the drawing."""
        below: list[Point] = []
        for place, (lam, mu) in enumerate(self.edge):
            lam_0, mu_0 = self.edge[max(0, place - 1)]
            if (mu_0 - self.height) * (mu - self.height) < 0:
                crossing = lam_0 + (lam - lam_0) * (self.height - mu_0) / (mu - mu_0)
                below.append((crossing, self.height))
            if mu <= self.height:
                below.append((lam, mu))
        return below and [(below[0][0], self.height), *below, (below[-1][0], self.height)]

    @property
    def same_ratio(self) -> list[Point]:
        """The line of pairs with the chosen pair's ratio, unless that claims none."""
        lam, mu = self.chosen
        if mu == self.pivot or mu > self.pivot > 0:
            return []
        slope = (mu - self.pivot) / lam
        ends = sorted((side - self.pivot) / slope for side in (self.floor, self.height))
        return [(x, self.pivot + slope * x) for x in (max(ends[0], ZERO), min(ends[1], self.width))]


def feasible_region(run: Judgement, slacks: Slacks | None, replayed: bool) -> Region | str:
    """``replayed`` says that the algorithm is in the state in which it was judged."""
    if not run.player.has_duals:
        return "The algorithm has no duals, so λ and μ have nothing to scale."
    if not run.player.scales_duals:
        return "Recorded duals are fixed numbers, which no λ or μ changes."
    if run.parameters is None or run.duals is None or slacks is None:
        return f"No dual was checked: {run.unfinished}."
    if run.check and run.check.unfinished:
        return "The check did not finish, so no region is drawn."
    if any(own.kind != "configuration" for own in slacks.having("violated")):
        return "A constraint fails that λ and μ do not affect, so no pair makes this dual feasible."
    try:
        spent = view_of(run.instance).spent(run)
        if not built_in(run.player):
            if not replayed:
                return "The run could not be repeated, so its duals at other pairs are unknown."
            with alarm.enforced():
                scales = _scales(run, run.parameters, spent)
            if not scales:
                return (
                    "These duals do not depend on λ and μ as the paper's do, so there is no region."
                )
        priced = priced_costs(run.instance, run.duals, list(spent.values()))
        lam = run.parameters.lam
        costs = [PricedCost(own.configurations, own.prices.times(lam), own.spent) for own in priced]
        return _region(costs, run.parameters, run)
    except CertifyError as error:
        return f"The region could not be computed: {str(error).splitlines()[0]}."


def _scales(run: Judgement, pair: Parameters, spent: Mapping[Label, Fraction]) -> bool:
    """Whether α and β go as 1/λ and γ is ∓(μ/λ)·cost, at the run's pair and at one other."""

    def fits(duals: Duals | None, lam: Fraction, mu: Fraction) -> bool:
        assert duals is not None and run.duals is not None
        dual = view_of(run.instance).dual
        found, judged = (dual(run.instance, own).variables() for own in (duals, run.duals))
        pairs = [
            (found.get(label, ZERO) * lam, judged.get(label, ZERO) * pair.lam)
            for label in found | judged
            if label.symbol != "gamma"
        ]
        share = -run.instance.sign * mu / lam
        pairs += [(found.get(gamma, ZERO), share * cost) for gamma, cost in spent.items()]
        return all(abs(a - b) <= _CLOSE * abs(b) for a, b in pairs)

    other = 2 * pair.lam, pair.mu / 4 or Fraction(1, 64)
    return fits(run.duals, pair.lam, pair.mu) and fits(run.player.duals(*other), *other)


def _region(costs: Sequence[PricedCost], pair: Parameters, run: Judgement) -> Region:
    sign, setup = run.instance.sign, own_setup(run.player)
    fitted = pair if pair.source == "fitted" else None
    with suppress(UnfinishedError), clock.limit(clock.remaining() / 2):
        fitted = fitted or fitted_parameters(costs, setup)
    best = (fitted.lam, fitted.mu) if fitted and fitted.lam < _FAR * pair.lam else None
    known = [(pair.lam, pair.mu), *([best] if best else [])]
    width = max(lam for lam, _ in known) * Fraction(8, 5)
    notes, edge = [], dict[Fraction, Fraction]()
    # An unused resource has γ = 0 whatever μ is, so it limits λ alone.
    start = min(lam for lam, _ in known) / 4096
    limit = allowed_t(costs, 1 / (start if sign > 0 else width))
    if limit is not None:
        low, high = (1 / limit, width) if sign > 0 else (start, 1 / limit)
        wanted = [*(lam for lam, _ in known), high, *(pair.lam / 8**k for k in (1, 2, 3)), low]
        wanted += _halvings(low, high)
        wanted += [lam * Fraction(k, 8) for lam, _ in known[1:] for k in (2, 4, 6, 7, 9, 10, 12)]
        try:
            for lam in (lam for lam in dict.fromkeys(wanted) if low <= lam <= high):
                if sign > 0 and any(less < lam and not mu for less, mu in edge.items()):
                    edge[lam] = ZERO  # lower prices need no γ either
                    continue
                share, line = least_s(costs, 1 / lam)
                edge[lam] = share * lam
                if not line.exact:
                    notes = ["A relaxation was used, so the true region may be larger."]
        except UnfinishedError:
            if not edge:
                raise
            notes.append(
                f"Time allowed {len(edge)} points of the edge, so the region may be larger."
            )
    gain, weight = DEFINITIONS[run.instance.problem].ratio_weights(setup)
    pivot = gain / weight
    height = max(pivot, *(mu for _, mu in known)) * Fraction(6, 5) if sign > 0 else ONE
    height = max(height, 2 * max(mu for _, mu in known) * (sign < 0))
    floor = min(ZERO, pair.mu * Fraction(6, 5))
    notes = [_reading(edge, pair, best, run), *notes]
    return Region(sorted(edge.items()), known[0], best, pivot, width, floor, height, notes)


def _halvings(low: Fraction, high: Fraction) -> list[Fraction]:
    """Evenly spaced points, coarsest first, so that stopping early leaves no wide gap."""
    shares = (Fraction(k, 2**n) for n in range(1, _HALVINGS + 1) for k in range(1, 2**n, 2))
    return [low + (high - low) * share for share in shares]


def _reading(
    edge: Mapping[Fraction, Fraction], pair: Parameters, best: Point | None, run: Judgement
) -> str:
    lam, mu, least = number(pair.lam), number(pair.mu), edge.get(pair.lam)
    holds = run.check is not None and run.check.holds
    if holds and (least is None or least > pair.mu):  # by the tolerance, or a finer search
        sentence = "The check found the run's pair feasible, at the very edge of what is drawn."
    elif least is None:
        sentence = f"At λ = {lam} no μ is enough: the run leaves a cost at 0, and so its γ at 0."
    else:
        enough = safe_number(least, up=True)
        sentence = f"At λ = {lam} any μ ≥ {enough} will do, and the run has μ = {mu}."
    if best:
        lam, mu = safe_number(best[0], up=run.instance.sign > 0), safe_number(best[1], up=True)
        sentence += f" The best ratio for this run is at λ = {lam}, μ = {mu}."
    return sentence
