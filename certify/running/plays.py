"""Play an algorithm on an instance: once, or in expectation if it draws by chance."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from typing import Any, NamedTuple, TypeAlias

from certify.algorithms.chance import Chance, History
from certify.kernel.violation import KEPT
from certify.running.game import Game
from certify.running.judgement import Judgement, Trace
from certify.running.other_chance import ChanceWatch
from certify.running.problems import game_of
from certify.running.replays import OtherChanceError, Spread, Tally
from instances.basics import clock
from instances.basics.errors import InputError, OutOfTimeError, UnfinishedError, quote, shorten
from instances.basics.frozen import assign, changed
from instances.basics.numbers import ZERO, show
from instances.problems.duals import Duals

Pair: TypeAlias = tuple[Fraction, Fraction]
"""λ and μ."""
Claim: TypeAlias = tuple[Fraction | None, Fraction]
"""A ratio, and the term that it may add."""


class Moment(NamedTuple):
    """How things stand after some arrival, or are expected to."""

    costs: Sequence[Fraction]
    duals: Duals | None
    floating: bool


Watcher: TypeAlias = Callable[[int, Moment], None]


@dataclass(frozen=True)
class Play:
    """``run`` has the solution, the value, and the rules that were broken, or why it stopped."""

    run: Judgement
    costs: Callable[[], Sequence[Fraction]] = tuple
    duals: Callable[[Fraction, Fraction], Duals | None] = lambda lam, mu: None
    claim: Callable[[Fraction, Fraction], Claim] = lambda lam, mu: (None, ZERO)
    """Both are given λ and μ. An expectation knows its claim only at the pair that it played."""


def play(run: Judgement, pair: Pair, watcher: Callable[[], Watcher] | None) -> Play:
    """A ``watcher`` is made afresh whenever the arrivals start again, and is shown each moment."""
    player, watch = run.player, ChanceWatch(run.player)
    game, number = _new_game(run, Chance(run.seed)), 0
    try:
        seen = watcher and watcher()
        for number in _moments(game):
            if seen:
                moment = _moment(game, pair)
                if not History.of(game.chance).draws:
                    seen(number, moment)
        ended = _ended(run, game)
    except UnfinishedError as error:
        reached = f", after {number:,} of {len(game.names):,} arrivals"
        reason = str(error) + reached * isinstance(error, OutOfTimeError)
        return Play(changed(run, **witnesses(game), unfinished=reason))
    draws = History.of(game.chance).draws
    try:
        known = {}
        if not player.is_built_in:
            known[pair] = duals = player.duals(*pair)  # these may be the first to draw
            if draws or watch.suspects():
                times = 12 if watch.suspects() else 1
                _require_same(run, game, pair, duals, watcher is not None, times)
        if not draws:
            return _without_chance(ended, game, known)
    except UnfinishedError as error:
        if watcher:
            watcher()  # one draw says nothing of the dual, or of the value
        return Play(changed(ended, value=None if draws else ended.value, unfinished=str(error)))
    return _in_expectation(ended, pair, watcher and watcher())


def _without_chance(run: Judgement, game: Game[Any], known: Mapping[Pair, Duals | None]) -> Play:
    def claim(lam: Fraction, mu: Fraction) -> Claim:
        claimed = run.player.claim(lam, mu)
        if History.of(run.player.setup.random).draws:  # a replay may have come since
            raise _drawn_claim(run)
        return claimed

    def duals(lam: Fraction, mu: Fraction) -> Duals | None:
        return known.get((lam, mu)) or run.player.duals(lam, mu)

    return Play(changed(run, traces=[run.trace] if run.trace else ()), game.costs, duals, claim)


def _drawn_claim(run: Judgement) -> InputError:
    cause = "a claim is about the expectation, so it may not depend on the draws"
    return InputError(cause, quote(run.player.name), "claimed_ratio()")


def _new_game(run: Judgement, chance: Chance) -> Game[Any]:
    game = game_of(run.instance)(run.instance, run.player, run.allowed_tolerance, chance)
    game.steps = [{} for _ in game.names] if run.to_round else None
    return game


def _moments(game: Game[Any]) -> Iterator[int]:
    """The number of each arrival once it is decided; and before them 0, for a stepwise claim."""
    game.begin()
    if game.player.stepwise:
        yield 0
    yield from game.arrivals()


def _moment(game: Game[Any], pair: Pair) -> Moment:
    return Moment(game.costs(), game.player.duals(*pair), game.floating)


def _ended(run: Judgement, game: Game[Any]) -> Judgement:
    exact = game.exact_value()
    value = sum(game.costs(), ZERO) if exact is None else exact
    return changed(
        run,
        solution=game.solution,
        value=value,
        trace=None if game.steps is None else Trace(game.steps, value),
        value_is_exact=exact is not None,
        floating=game.floating,
        invariants=tuple(game.invariants),
        **witnesses(game),
    )


def witnesses(game: Game[Any]) -> dict[str, Any]:
    """What a game has broken, naming the draws that led to it."""
    found = {"violations": game.violations, "broken_invariants": game.broken_invariants}
    if not (history := History.of(game.chance)).draws or not any(found.values()):
        return found
    draws, chance = history.in_words(), history.probability
    odds = str(chance) if chance.denominator < 10**6 else show(chance, 3)
    when = f", when {shorten(' and '.join(draws), 240)} (probability {odds})"
    return {
        key: [changed(v, where=v.where + when, names={**v.names, "draws": draws}) for v in own]
        for key, own in found.items()
    }


def _require_same(
    run: Judgement, first: Game[Any], pair: Pair, duals: Duals | None, watched: bool, times: int
) -> None:
    """Replay the same draws and calls: once at least, and more often while that is quick."""

    def result(game: Game[Any], duals: Duals | None) -> object:
        draws = [draw[:2] for draw in History.of(game.chance).draws]
        return game.solution, game.violations, duals, draws

    before, until = result(first, duals), time.monotonic() + min(2, clock.remaining() / 20)
    for _ in range(times):
        run.player.renew()
        for _ in _moments(again := _new_game(run, Chance(run.seed))):
            if watched:
                run.player.duals(*pair)
        if result(again, run.player.duals(*pair)) != before:
            raise OtherChanceError
        if time.monotonic() > until:
            break


class _Mixture:
    """A weighted sum of moments."""

    def __init__(self) -> None:
        self._costs: list[Fraction] = []
        self._sums: dict[str, dict[Any, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        self._like: Duals | None = None
        self._floating = self._rounded = False

    def add(self, weight: Fraction, moment: Moment, rounded: bool) -> None:
        pairs = zip_longest(self._costs, moment.costs, fillvalue=ZERO)
        self._costs = [so_far + weight * cost for so_far, cost in pairs]
        self._floating |= moment.floating
        self._like = duals = moment.duals
        self._rounded |= rounded or (duals is not None and duals.rounded)
        for kind in duals.kinds if duals else ():
            own, sums = getattr(duals, kind), self._sums[kind]
            for key, value in own.items() if isinstance(own, Mapping) else [(None, own)]:
                sums[key] += value and weight * value

    def mean(self, weight: Fraction) -> Moment:
        duals = None
        if self._like is not None:
            means = {
                k: {key: v / weight for key, v in own.items()} for k, own in self._sums.items()
            }
            duals = type(self._like)(**{kind: own.get(None, own) for kind, own in means.items()})
            assign(duals, rounded=self._rounded)
        return Moment([cost / weight for cost in self._costs], duals, self._floating)


class _Outcome(NamedTuple):
    run: Judgement
    moments: Mapping[int | None, Moment]
    """The last is under None."""
    claim: Claim


class _Expectation(Tally[_Outcome]):
    def __init__(self, run: Judgement, pair: Pair, every_moment: bool) -> None:
        super().__init__(lambda outcome: outcome.run.value or ZERO)
        self.run, self._pair, self._every_moment = run, pair, every_moment
        self.claims: set[Claim] = set()

    def restart(self) -> None:
        super().restart()
        self.moments: dict[int | None, _Mixture] = defaultdict(_Mixture)
        self.traces: list[Trace] = []

    def play(self, chance: Chance) -> _Outcome:
        self.run.player.renew()
        game = _new_game(self.run, chance)
        moments: dict[int | None, Moment] = {
            n: _moment(game, self._pair) for n in _moments(game) if self._every_moment
        }
        moments[None] = _moment(game, self._pair)
        own = _ended(self.run, game)
        self.run = changed(
            self.run,
            value_is_exact=self.run.value_is_exact and own.value_is_exact,
            floating=self.run.floating or own.floating,
            violations=self.run.violations or own.violations[:KEPT],
            broken_invariants=self.run.broken_invariants or own.broken_invariants,
            invariants=tuple(dict.fromkeys([*self.run.invariants, *own.invariants])),
        )
        return _Outcome(own, moments, game.player.claim(*self._pair))

    def add(self, weight: Fraction, result: _Outcome, history: History) -> None:
        super().add(weight, result, history)
        self.claims.add(result.claim)
        if result.run.trace:
            self.traces.append(result.run.trace._replace(weight=weight))
        if history.rounded:
            self.run = changed(self.run, value_is_exact=False)
        for number, moment in result.moments.items():
            self.moments[number].add(weight, moment, history.rounded)


def _in_expectation(drawn: Judgement, pair: Pair, seen: Watcher | None) -> Play:
    """The solution stays that of the seed's draw. A sample is shown to no watcher."""
    tally = _Expectation(drawn, pair, seen is not None)
    try:
        spread = tally.over_outcomes(tally.play, drawn.seed)
        run = changed(tally.run, value=spread.mean, random=spread, traces=tally.traces)
        means = {number: own.mean(tally.weight) for number, own in tally.moments.items()}
        for number, moment in means.items() if seen and spread.method == "enumeration" else ():
            if seen and number is not None:
                seen(number, moment)
    except UnfinishedError as error:
        return Play(changed(tally.run, value=None, value_is_exact=False, unfinished=str(error)))
    if len(tally.claims) > 1:
        raise _drawn_claim(run)
    if spread.method == "sampling":
        (claimed, additive), reason = tally.claims.pop(), _sampled(spread)
        run = changed(run, claimed=claimed, additive=additive)
        return Play(changed(run, value_is_exact=False, unfinished=reason))

    def duals(lam: Fraction, mu: Fraction) -> Duals | None:
        if (lam, mu) == pair:
            return means[None].duals
        again = _in_expectation(drawn, (lam, mu), None)
        if again.run.unfinished:
            raise UnfinishedError(again.run.unfinished)
        return again.duals(lam, mu)

    return Play(run, lambda: means[None].costs, duals, lambda lam, mu: next(iter(tally.claims)))


def _sampled(spread: Spread) -> str:
    return (
        f"there are too many outcomes to play them all, and a sample of {spread.outcomes:,} "
        "proves no expectation"
    )
