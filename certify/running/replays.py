"""Play something that draws by chance once for each outcome; or, past a limit, for a sample."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import Generic, Literal, TypeVar

from certify.algorithms.chance import Chance, History
from instances.basics import clock
from instances.basics.errors import OutOfTimeError, TooLargeError, UnfinishedError
from instances.basics.numbers import ONE, ZERO

T = TypeVar("T")

MOST_OUTCOMES = 100_000
SAMPLES = 1000
_MOST_DRAWS = 5_000_000
"""In all outcomes together: a loop that tosses until heads has few outcomes but long ones."""


class OtherChanceError(UnfinishedError):
    """The same draws gave another run, so no expectation can be trusted."""

    def __init__(self) -> None:
        super().__init__(
            "the algorithm plays differently when it is replayed with the same draws. It must "
            "take all its chance from setup.random, and start() must forget the run before"
        )


@dataclass(frozen=True)
class Spread:
    """The values of the outcomes. ``mean`` is their expectation only if they were enumerated."""

    method: Literal["enumeration", "sampling"]
    outcomes: int
    mean: Fraction
    least: Fraction
    most: Fraction
    interval: tuple[float, float] | None
    """For a sample, where the expectation is with 95% confidence, by the normal approximation."""


class Tally(Generic[T]):
    """Weighted sums over outcomes. A subclass adds its own, and divides them by ``weight``."""

    def __init__(self, value: Callable[[T], Fraction]) -> None:
        self._value = value
        self.restart()

    def restart(self) -> None:
        """Forget the sums, but not what any outcome has refuted."""
        self.weight = ZERO
        self._values: list[Fraction] = []
        self._sum = ZERO

    def add(self, weight: Fraction, result: T, history: History) -> None:
        self._values.append(value := self._value(result))
        self.weight, self._sum = self.weight + weight, self._sum + weight * value

    def over_outcomes(self, play: Callable[[Chance], T], seed: int, sample: bool = False) -> Spread:
        """Add every outcome at its exact probability, unless they are too many or too slow."""
        if not sample and not _surely_too_many(play, seed):
            with suppress(TooLargeError, OutOfTimeError), clock.limit(clock.remaining() * 0.6):
                for history, result in every_outcome(play):
                    with clock.unlimited():
                        self.add(history.probability, result, history)
                return self.spread("enumeration")
        self.restart()
        with suppress(OutOfTimeError), clock.limit(clock.remaining() * 0.4):
            for number in range(SAMPLES):
                result = play(chance := Chance(f"{seed} {number}"))
                with clock.unlimited():
                    self.add(ONE, result, History.of(chance))
                clock.tick()
        if not self._values:
            raise OutOfTimeError("the time limit was reached")
        return self.spread("sampling")

    def spread(self, method: Literal["enumeration", "sampling"]) -> Spread:
        values, mean, interval = self._values, self._sum / self.weight, None
        if method == "sampling" and len(values) > 1:
            deviation = math.hypot(*(float(value - mean) for value in values))
            margin = 1.96 * deviation / math.sqrt(len(values) * (len(values) - 1))
            interval = float(mean) - margin, float(mean) + margin
        return Spread(method, len(values), mean, min(values), max(values), interval)


def every_outcome(play: Callable[[Chance], T]) -> Iterator[tuple[History, T]]:
    """Each outcome once, depth first. Their probabilities add up to 1."""
    path: list[int] = []
    odds: list[object] = []
    draws = 0
    for number in count(1):
        clock.tick()
        result = play(chance := Chance(None, path))
        history = History.of(chance)
        if [draw.odds for draw in history.draws[: len(path)]] != odds:
            raise OtherChanceError
        yield history, result
        left, draws = list(history.draws), draws + len(history.draws)
        while left and left[-1].taken == left[-1].options - 1:
            left.pop()
        if not left:
            return
        if number >= MOST_OUTCOMES or draws > _MOST_DRAWS:
            raise TooLargeError(f"there are over {number:,} outcomes")
        if not number % 500:
            clock.progress(f"playing every outcome: {number:,} so far")
        path, odds = [draw.taken for draw in left], [draw.odds for draw in left]
        path[-1] += 1


def _surely_too_many(play: Callable[[Chance], T], seed: int) -> bool:
    """Within the limit, under a quarter of the probability is on outcomes as rare as these."""
    for number in range(15):
        play(chance := Chance(f"{seed} probe {number}"))
        rarity = -sum(_log(draw.probability) for draw in History.of(chance).draws)
        if rarity < math.log(4 * MOST_OUTCOMES):
            return False
        if (number + 1) * (rarity - math.log(MOST_OUTCOMES)) > 40 and number:
            break
    return True


def _log(value: Fraction) -> float:
    return math.log(value.numerator) - math.log(value.denominator)
