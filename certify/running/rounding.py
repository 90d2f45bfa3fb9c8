"""Round the recorded steps of a run, and hold the scheme to the online rules and to its factor.

How many outcomes are played depends on a count of work, not on the clock, so that one seed gives
one report. Only the time limit cuts it shorter.
"""

import random
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import Any, cast

from certify.algorithms.chance import Chance, History
from certify.algorithms.rounding import SCHEMES
from certify.algorithms.rounding.scheme import Scheme, Step
from certify.kernel.violation import KEPT, Violation
from certify.running.judgement import Judgement, Rounded, Trace
from certify.running.player import Player
from certify.running.plays import witnesses
from certify.running.problems import GAMES, setup_of
from certify.running.replays import Spread, Tally, every_outcome
from instances.basics import clock
from instances.basics.errors import InputError, OutOfTimeError, TooLargeError, UnfinishedError
from instances.basics.numbers import ONE, ZERO
from instances.problems.any_problem import Instance
from instances.problems.row_problems import RowProblem

_WORK_TO_ENUMERATE = 100_000
_WORK_TO_SAMPLE = 50_000
"""An outcome's work counts rows, resources, entries, draws, and the cost's terms that it reads."""
_FEWEST_SAMPLES, _MOST_SAMPLES = 2, 30
_PROBES = 8


def require_roundable(instance: Instance) -> None:
    if instance.problem not in SCHEMES:
        problem = instance.problem.replace("_lp", " LP")
        cause = f"only {' and '.join(SCHEMES)} have a fractional x to round, and this is an"
        raise InputError(f"{cause} {problem}", "--round")


def with_rounding(run: Judgement) -> Judgement:
    """A run that did not reach its last arrival has nothing to round."""
    if run.trace is None:
        return run
    clock.progress("rounding")
    try:
        return replace(run, rounded=_Rounding(run).judged(run.trace))
    except UnfinishedError as error:
        return replace(run, unfinished=run.unfinished or f"while rounding, {error}")


class _Following:
    """A scheme as an algorithm: each arrival comes with its own step, and with no later one."""

    integral = True

    def __init__(self, scheme: Scheme) -> None:
        self.scheme, self.name = scheme, scheme.name
        self.steps: Sequence[Step] = ()

    def start(self, setup: Any) -> None:
        self._left = iter(self.steps)
        self.scheme.start(setup)

    def arrive(self, arrival: Any) -> Mapping[str, int]:
        return self.scheme.arrive(arrival, next(self._left))


class _Rounding:
    def __init__(self, run: Judgement) -> None:
        self._run, self._instance = run, cast(RowProblem, run.instance)
        self._setup = setup_of(instance := self._instance)
        self._scheme = SCHEMES[instance.problem](self._setup)(instance.objective)
        self._player = Player(_Following(self._scheme), instance.problem)
        self._player.is_built_in = True
        self._size = (
            10 + len(instance.resources) + sum(1 + len(r.normalised) for r in instance.rows)
        )
        self._violations: Sequence[Violation] = ()
        self._work = 0
        self._tally = Tally(instance.objective.checked)

    def judged(self, shown: Trace) -> Rounded:
        run, traces = self._run, self._run.traces
        taken = self._play(shown, chance := Chance(f"{run.seed} rounding"))
        value, each = self._instance.objective.checked(taken), self._work
        claimed = self._claimed(traces)
        if not traces:  # the fractional algorithm's own outcomes could not be played
            spread = None
        elif run.random is None and not History.of(chance).draws:
            spread = Spread("enumeration", 1, value, value, value, None)
        else:
            with clock.limit(clock.remaining() * 0.3):
                spread = self._enumerated(traces, each) or self._sampled(traces, taken, each)
        broken = [*self._violations[:KEPT], *self._beyond(claimed, spread)]
        solution = {name: Fraction(name in taken) for name in self._instance.resources}
        return Rounded(self._scheme.name, solution, value, spread, claimed, broken)

    def _play(self, trace: Trace, chance: Chance) -> frozenset[str]:
        """One outcome, under the game's rules and with no tolerance."""
        self._player.algorithm.steps = trace.steps
        game = GAMES[self._instance.problem](self._instance, self._player, ZERO, chance)
        game.setup = replace(self._setup, random=chance)
        list(game)
        self._violations = self._violations or witnesses(game)["violations"]
        self._work += self._size + self._scheme.chosen.work + len(History.of(chance).draws)
        return frozenset(name for name, x in cast(Step, game.solution).items() if x)

    def _claimed(self, traces: Sequence[Trace]) -> Fraction | None:
        """The worst factor of any outcome of the fractional algorithm, if all of them are known."""
        run, worst = self._run, ONE
        if run.violations or run.value is None or not self._is_complete:
            return None
        for trace in traces:
            clock.tick()
            factor = self._scheme.factor(self._instance, trace.steps, self._tolerance * trace.value)
            if factor is None:
                return None
            worst = max(worst, factor)
        return worst

    @property
    def _is_complete(self) -> bool:
        """Whether the traces are every outcome of the fractional algorithm."""
        return bool(self._run.traces) and not self._run.is_sampled

    @property
    def _tolerance(self) -> Fraction:
        return ZERO if self._run.value_is_exact else self._run.allowed_tolerance

    def _beyond(self, claimed: Fraction | None, spread: Spread | None) -> list[Violation]:
        """A sample refutes no expectation."""
        if claimed is None or self._run.value is None or not spread or spread.method == "sampling":
            return []
        sign = self._instance.sign
        limit = self._run.value * claimed**sign
        if sign * (spread.mean - limit) <= 2 * self._tolerance * limit:
            return []
        where = "the expected value of the rounded solution"
        return [Violation("rounding", where, {}, spread.mean, "<=" if sign > 0 else ">=", limit)]

    def _enumerated(self, traces: Sequence[Trace], each: int) -> Spread | None:
        with suppress(TooLargeError, OutOfTimeError), clock.limit(clock.remaining() * 0.6):
            if not self._is_complete or not self._seem_few(traces, _WORK_TO_ENUMERATE // each):
                return None
            self._work = 0
            for trace in traces:
                for history, taken in every_outcome(partial(self._play, trace)):
                    if self._work > _WORK_TO_ENUMERATE:
                        return None
                    self._tally.add(trace.weight * history.probability, taken, history)
            return self._tally.spread("enumeration")
        return None

    def _seem_few(self, traces: Sequence[Trace], most: int) -> bool:
        """Knuth's estimate: a path of n fair turns through the draws stands for 2^n outcomes."""
        if most < 2 * len(traces) and len(traces) == 1:
            return False
        generator, total = random.Random(0), 0
        for _ in range(_PROBES):
            turns = [generator.getrandbits(1) for _ in range(64)]
            self._play(generator.choice(traces), chance := Chance(None, turns))
            total += len(traces) << len(History.of(chance).draws)
            if total > most * _PROBES:
                return False
        return True

    def _sampled(self, traces: Sequence[Trace], first: frozenset[str], each: int) -> Spread:
        """The draw that is shown is the first of the sample."""
        self._tally.restart()
        self._tally.add(ONE, first, History((), False))
        generator = random.Random(f"{self._run.seed} traces")
        weights = list(accumulate(float(trace.weight) for trace in traces))
        with suppress(OutOfTimeError):
            for number in range(
                1, max(_FEWEST_SAMPLES, min(_MOST_SAMPLES, _WORK_TO_SAMPLE // each))
            ):
                (trace,) = generator.choices(traces, cum_weights=weights)
                taken = self._play(trace, chance := Chance(f"{self._run.seed} rounding {number}"))
                with clock.unlimited():
                    self._tally.add(ONE, taken, History.of(chance))
        return self._tally.spread("sampling")
