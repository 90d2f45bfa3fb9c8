"""A run played again, and recorded arrival by arrival."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from certify.algorithms.chance import History
from certify.kernel.violation import Violation
from certify.running.judgement import Judgement
from certify.running.player import Player
from certify.running.problems import new_game
from certify.views.problems import view_of
from certify.views.problems.narration import Decision
from certify.views.summary.build import violation_report
from certify.views.summary.words import violation_sentence
from certify.views.symbols import label_text, number
from instances.basics.errors import CertifyError, shorten
from instances.basics.numbers import ONE, ZERO
from lp_models.solving.linear_program import Label

_WORK = 450_000
"""Steps times dual variables: each step asks the algorithm for all of its duals."""
_FIRST = 10
"""A sample of the arrivals always has this many of the first."""
_EACH_SYMBOL = 4


@dataclass(frozen=True)
class Step:
    """The state after one arrival. ``levels`` and ``duals`` hold what changed since the last."""

    number: int
    title: str
    decision: Decision
    value: Fraction
    dual: Fraction | None
    levels: Mapping[str, Fraction]
    duals: Mapping[Label, Fraction]
    skipped: int
    """How many arrivals since the last step are not told."""
    failures: Sequence[str]

    @property
    def assignments(self) -> list[tuple[Label, Fraction]]:
        """The first few changed variables of each kind, those of raised resources before others."""
        kinds = defaultdict(list)
        for label, value in self.duals.items():
            kinds[label.symbol].append((label, value))
        for own in kinds.values():
            if len(own) > _EACH_SYMBOL:
                own.sort(key=lambda pair: pair[0].names[-1] not in self.levels)
        return [pair for own in kinds.values() for pair in own[:_EACH_SYMBOL]]

    @property
    def duals_sentence(self) -> str:
        shown = [f"{label_text(label)} = {number(value)}" for label, value in self.assignments]
        more = len(self.duals) - len(shown)
        return ", ".join(shown) + f", and {more:,} more" * bool(more) or "none changes"


@dataclass
class Trace:
    arrivals: int
    start: tuple[Fraction, Fraction]
    steps: list[Step] = field(default_factory=list)
    loads: list[Mapping[str, Fraction]] = field(default_factory=list)
    """The narrator's: what each arrival that was played added to the levels, or nothing."""
    faithful: bool = False
    """Whether the replay ended with the very solution and duals that were judged."""
    warning: str | None = None
    notes: list[str] = field(default_factory=list)

    def objectives(self) -> tuple[list[tuple[int, Fraction]], list[tuple[int, Fraction]]]:
        """The online value and the dual objective, by arrival from 0. Without duals, no points."""
        online = [(step.number, step.value) for step in self.steps]
        dual = [(step.number, step.dual) for step in self.steps if step.dual is not None]
        return [(0, self.start[0]), *online], dual and [(0, self.start[1]), *dual]


def replay(run: Judgement, most: int) -> Trace:
    """Play ``run`` again, telling at most ``most`` arrivals."""
    recorder = _Recorder(run, most)
    trace = recorder.trace
    try:
        recorder.play()
    except CertifyError as error:
        told = trace.steps[-1].number if trace.steps else 0
        cause = str(error).splitlines()[0]
        trace.warning = f"The replay stopped after arrival {told:,} of {trace.arrivals:,}: {cause}."
    else:
        if run.solution is None:
            trace.warning = "The run itself did not finish, so these steps were never judged."
        elif not trace.faithful:
            trace.warning = (
                "The algorithm answered differently when it was played again, so it may be random. "
                "These steps are of that second run, which was not judged."
            )
    return trace


def _sample(arrivals: int, most: int) -> set[int]:
    """The first few, and the rest evenly spaced up to the last."""
    if arrivals <= most:
        return set(range(1, arrivals + 1))
    rest = most - _FIRST
    spaced = (_FIRST + (arrivals - _FIRST) * k // rest for k in range(1, rest + 1))
    return {*range(1, _FIRST + 1), *spaced}


class _Recorder(Player):
    """The run's own player, which also looks at each arrival before the algorithm does."""

    def __init__(self, run: Judgement, most: int) -> None:
        vars(self).update(vars(run.player))
        self.run, self.view = run, view_of(run.instance)
        self.narrator = self.view.narrator(run)
        self.game = new_game(run.instance, self, run.allowed_tolerance, run.seed)
        self.trace = Trace(len(self.game.names), self.view.start, loads=self.narrator.loads)
        found = (run.parameters.lam, run.parameters.mu) if run.parameters else None
        pair = found if self.view.has_constants else (ONE, ZERO)
        self.pair = pair if self.has_duals and self.scales_duals else None
        size = len(self.view.level_names) + self.trace.arrivals
        if self.pair and run.duals and self.narrator.asks_for_duals:
            size += self.view.count_prices(run.duals)
        self.told = _sample(self.trace.arrivals, min(most, max(2 * _FIRST, _WORK // max(1, size))))
        self.variables: dict[Label, Fraction] = {}
        self.objective = self.view.start[1]
        self.last = self.failures = 0
        if len(self.told) < self.trace.arrivals:
            self.trace.notes.append(
                f"This is a sample: {len(self.told):,} of the {self.trace.arrivals:,} arrivals."
            )
        if not self.scales_duals:
            self.trace.notes.append(
                "This run was recorded. If its file has no steps, the order of its decisions "
                "is not the algorithm's own."
            )
        if self.has_duals and not self.pair:
            why = "No λ and μ were found" if self.scales_duals else "Only final duals were recorded"
            self.trace.notes.append(f"{why}, so the steps show no duals.")

    def arrive(self, arrival: object, number: int) -> Mapping[str, Any]:
        if number in self.told:
            self.narrator.watch(arrival, self.game.solution)
        return super().arrive(arrival, number)

    def play(self) -> None:
        run = self.run
        for arrival in self.game:
            if arrival in self.told:
                self.trace.steps.append(self._step(arrival))
                self.last, self.failures = arrival, len(self.game.violations)
        self.trace.faithful = self.game.solution == run.solution and (
            self.narrator.built_in is not None
            or self.pair is None
            or run.duals is None
            or run.random is not None  # the judged duals are an expectation
            or self.duals(*self.pair) == run.duals
        )
        if run.random:
            self.trace.notes.insert(0, self._draw_beside_expectation())

    def _draw_beside_expectation(self) -> str:
        run, draws = self.run, History.of(self.game.chance).in_words()
        assert run.random is not None
        drawn, mean = number(sum(self.game.costs(), ZERO)), number(run.random.mean)
        whole = f"Over all {run.random.outcomes:,} outcomes the expected value is {mean}"
        if run.is_sampled:
            whole = f"A sample of {run.random.outcomes:,} has the mean {mean}, which proves nothing"
        elif run.duals:
            whole += ". Only the expected duals are judged: those of one draw need not be feasible"
        return (
            f"These steps are one draw, that of seed {run.seed}: "
            f"{shorten(' and '.join(draws), 240)}. Its value is {drawn}. {whole}."
        )

    def _step(self, arrival: int) -> Step:
        narrator, solution, costs = self.narrator, self.game.solution, self.game.costs()
        arrivals = range(self.last, arrival)
        levels = _update(narrator.levels, narrator.new_levels(solution, arrivals))
        decision = narrator.decision(solution)
        duals = _update(self.variables, self._duals(arrivals, costs, bool(levels)))
        found = self.game.violations[self.failures :]
        found += self._since_last(self.game.broken_invariants, arrival)
        failures = [violation_sentence(violation_report(own)) for own in found[:3]]
        judged = self.run.check.violations[:1] if self.run.check else []
        failures += [
            "in expectation, " * bool(self.run.random) + violation_sentence(violation_report(own))
            for own in self._since_last([*judged, *filter(None, [self.run.failed_step])], arrival)
        ]
        return Step(
            arrival,
            f"{self.view.arrival_noun} {self.game.names[arrival - 1]}".lstrip(),
            decision,
            sum(costs, ZERO),
            self.objective if self.pair else None,
            levels,
            duals,
            arrival - self.last - 1,
            failures,
        )

    def _since_last(self, violations: Sequence[Violation], arrival: int) -> list[Violation]:
        return [own for own in violations if self.last < (own.arrival or 0) <= arrival]

    def _duals(
        self, arrivals: range, costs: Sequence[Fraction], moved: bool
    ) -> Mapping[Label, Fraction]:
        """At least the duals that changed. The objective is brought up to date."""
        if self.pair is None:
            return {}
        if known := self.narrator.known_duals(arrivals, costs, moved):
            self.objective = self.objective if known[1] is None else known[1]
            return known[0]
        duals = self.duals(*self.pair)
        assert duals is not None
        dual = self.view.dual_after(duals, arrivals.stop)
        self.objective, now = dual.objective, dual.variables()
        return now | {label: ZERO for label in self.variables if label not in now}


def _update(state: dict[Any, Fraction], now: Mapping[Any, Fraction]) -> dict[Any, Fraction]:
    """Bring ``state`` up to date, and return what changed. What is left out is 0."""
    changed = {
        k: new for k, new in now.items() if new is not (old := state.get(k)) and new != (old or 0)
    }
    state.update(changed)
    return changed
