"""A run played again, and recorded arrival by arrival."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from certify.algorithms import BUILT_IN
from certify.algorithms.protocol import RequestArrival, ResourceArrival
from certify.running.judgement import Judgement
from certify.running.player import Player
from certify.running.problems import new_game
from certify.views.report.build import violation_report
from certify.views.report.words import violation_sentence
from certify.views.walkthrough import choices
from certify.views.walkthrough.symbols import label_text, number, use_labels, variables
from instances.basics.errors import CertifyError
from instances.basics.numbers import ZERO
from instances.problems.allocation import Allocation
from instances.problems.allocation_duals import AllocationDuals
from instances.problems.row_problems import Covering, Row
from lp_models.solving.linear_program import Label

_WORK = 450_000
"""Steps times dual variables: each step asks the algorithm for all of its duals."""
_FIRST = 10
"""A sample of the arrivals always has this many of the first."""
_EACH_SYMBOL = 4
_NOUNS = {"allocation": "request", "covering": "row", "packing": "resource"}


@dataclass(frozen=True)
class Step:
    """The state after one arrival. ``levels`` and ``duals`` hold what changed since the last step.

    A resource's level is its load in an allocation, and otherwise its x.
    """

    number: int
    title: str
    decision: choices.Decision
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
    steps: list[Step] = field(default_factory=list)
    loads: list[Mapping[str, Fraction]] = field(default_factory=list)
    """In an allocation, the strategy of every request that was played, told or not."""
    faithful: bool = False
    """Whether the replay ended with the very solution and duals that were judged."""
    warning: str | None = None
    notes: list[str] = field(default_factory=list)


def built_in(player: Player) -> str | None:
    """The name of the project's own algorithm that this is, if any. A subclass is not one."""
    return next((name for name, own in BUILT_IN.items() if type(player.algorithm) is own), None)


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
        self.run, self.instance, self.kind = run, run.instance, built_in(run.player)
        self.game = new_game(run.instance, self, run.allowed_tolerance)
        self.trace = Trace(len(self.game.names))
        self.pair = run.parameters if self.has_duals and self.scales_duals else None
        # Greedy never revises an α or a β, so it need not be asked for all of them at each step.
        self.settled = run.duals if self.kind == "greedy" and self.pair else None
        size = len(self.instance.resources) + self.trace.arrivals
        if self.pair and run.duals and not self.settled:
            size += len(run.duals.beta)
        self.told = _sample(self.trace.arrivals, min(most, max(2 * _FIRST, _WORK // max(1, size))))
        self.levels: dict[str, Fraction] = {}
        self.variables: dict[Label, Fraction] = {}
        self.objective = ZERO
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
            self.arrival = arrival
            if isinstance(arrival, RequestArrival):
                self.prices = choices.marginal_costs(arrival)
            else:
                self.before = self.game.solution
        return super().arrive(arrival, number)

    def play(self) -> None:
        run = self.run
        for arrival in self.game:
            if arrival in self.told:
                self.trace.steps.append(self._step(arrival))
                self.last, self.failures = arrival, len(self.game.violations)
        self.trace.faithful = self.game.solution == run.solution and (
            self.kind is not None
            or self.pair is None
            or run.duals is None
            or self.duals(self.pair.lam, self.pair.mu) == run.duals
        )

    def _step(self, arrival: int) -> Step:
        costs = self.game.costs()
        decision, levels = self._decide(arrival)
        levels = _update(self.levels, levels)
        idle = self.kind == "covering" and not levels  # its duals move only as x does
        duals = {} if idle else self._duals(arrival, costs)
        found = self.game.violations[self.failures :]
        checked = self.run.check.violations[:1] if self.run.check else []
        found += [own for own in checked if self.last < (own.arrival or 0) <= arrival]
        return Step(
            arrival,
            f"{_NOUNS[self.instance.problem]} {self.game.names[arrival - 1]}",
            decision,
            sum(costs, ZERO),
            self.objective if self.pair else None,
            levels,
            duals,
            arrival - self.last - 1,
            [violation_sentence(violation_report(own)) for own in found[:3]],
        )

    def _decide(self, arrival: int) -> tuple[choices.Decision, Mapping[str, Fraction]]:
        instance, solution = self.instance, self.game.solution
        if isinstance(instance, Allocation):
            assert isinstance(self.arrival, RequestArrival) and not isinstance(solution, Mapping)
            levels: dict[str, Fraction] = {}
            for index in range(self.last, arrival):
                self.trace.loads.append(instance.requests[index].strategies.loads(solution[index]))
                for name, load in self.trace.loads[-1].items():
                    levels[name] = levels.get(name, self.levels.get(name, ZERO)) + load
            served = self.arrival.strategies.allows(solution[-1])
            return choices.serve(
                self.arrival, self.prices, solution[-1] if served else None
            ), levels
        assert isinstance(solution, Mapping) and isinstance(self.before, Mapping)
        if isinstance(instance, Covering):
            assert isinstance(self.arrival, Row)
            told = choices.cover(instance, self.arrival, self.before, solution, bool(self.kind))
        else:
            assert isinstance(self.arrival, ResourceArrival)
            told = choices.pack(instance, self.arrival, self.before, solution, self.kind)
        return told, solution

    def _duals(self, arrival: int, costs: Sequence[Fraction]) -> dict[Label, Fraction]:
        if self.pair is None:
            return {}
        instance, final = self.instance, self.settled
        if isinstance(instance, Allocation) and isinstance(final, AllocationDuals):
            now: dict[Label, Fraction] = {}
            for request in instance.requests[self.last : arrival]:
                now[Label("alpha", (request.name,))] = final.alpha[request.name]
                labels = use_labels(request).items()
                now |= {label: final.beta[request.name, *use] for use, label in labels}
            share, touched = -self.pair.mu / self.pair.lam, self.levels
            spent = zip(instance.resources, costs, strict=True)
            now |= {Label("gamma", (e,)): share * cost for e, cost in spent if e in touched}
            self.objective = sum(costs, ZERO) * (1 / self.pair.lam + share)
            return _update(self.variables, now)
        duals = self.duals(self.pair.lam, self.pair.mu)
        assert duals is not None
        self.objective, now = duals.value, variables(instance, duals)
        return _update(self.variables, now | {v: ZERO for v in self.variables if v not in now})


def _update(state: dict[Any, Fraction], now: Mapping[Any, Fraction]) -> dict[Any, Fraction]:
    """Bring ``state`` up to date, and return what changed. What is left out is 0."""
    changed = {
        k: new for k, new in now.items() if new is not (old := state.get(k)) and new != (old or 0)
    }
    state.update(changed)
    return changed
