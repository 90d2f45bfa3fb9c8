"""``setup.random``: chance that the harness can steer, so as to play every outcome in turn."""

import math
import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextvars import ContextVar
from fractions import Fraction
from typing import Any, NamedTuple, NoReturn, Self, TypeVar

from instances.basics.errors import InputError, TooLargeError, UnfinishedError, quote
from instances.basics.numbers import ONE, ZERO, Number, is_floating, rational, show

T = TypeVar("T")

MOST_DRAWS = 10**6
IN_PLAY: ContextVar["Chance | None"] = ContextVar("chance", default=None)
"""While an algorithm is being called, the chance whose draws the harness follows."""


class Draw(NamedTuple):
    """One choice among options that each have a positive probability."""

    odds: int | tuple[Fraction, ...]
    """Their probabilities; or their number, if they are equally likely."""
    taken: int
    tell: Callable[[int], str]

    @property
    def options(self) -> int:
        return self.odds if isinstance(self.odds, int) else len(self.odds)

    @property
    def probability(self) -> Fraction:
        return Fraction(1, self.odds) if isinstance(self.odds, int) else self.odds[self.taken]


class _Uncopied:
    """A copy would make draws that the harness never sees, so it is its own copy."""

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


class Chance(_Uncopied):
    """An algorithm's only source of chance. Probabilities are read exactly, like any number."""

    def __init__(self, seed: int | str | None = 0, path: Sequence[int] = ()) -> None:
        """The first draws follow ``path``. The rest follow ``seed``, or take the first option."""
        self._seed, self._path = seed, path
        self._generator: random.Random | None = None
        self._draws: list[Draw] = []
        self._rounded = self._is_copy = False

    def __reduce__(self) -> tuple[Any, ...]:
        """An algorithm that has played can be sent to a worker, but the copy may not draw."""
        return Chance, (), {"_is_copy": True}

    def coin(self, p: Number = Fraction(1, 2)) -> bool:
        """True with probability p."""
        if not 0 <= (chance := self._read(p)) <= 1:
            raise InputError(f"a probability is from 0 to 1, got {show(chance, 17)}", "coin()")
        return self._either(chance, lambda side: f"coin({_short(chance)}) is {not side}")

    def choice(
        self, options: Iterable[T], weights: Iterable[Number] | Mapping[T, Number] | None = None
    ) -> T:
        """One of the options, with probabilities in proportion to ``weights``, or else equal."""
        listed = _in_order(options, "choice()")
        odds: int | tuple[Fraction, ...] = len(listed)
        if weights is not None:
            sizes = [self._read(weight) for weight in _weights_of(listed, options, weights)]
            if len(sizes) != len(listed) or min(sizes, default=0) < 0:
                raise InputError("expected a weight of at least 0 for each option", "choice()")
            listed, whole = [own for own, w in zip(listed, sizes, strict=True) if w], sum(sizes)
            odds = tuple(size / whole for size in sizes if size)
        if not listed:
            raise InputError("there is nothing to choose from", "choice()")
        if len(listed) == 1:
            return listed[0]
        return listed[self._draw(odds, lambda taken: f"choice() is {quote(listed[taken])}")]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        """A new list of the items, each order being equally likely."""
        left, order = _in_order(items, "shuffled()"), list[T]()
        told = lambda _: f"shuffled() is {quote(order, 120)}"  # noqa: E731
        while len(left) > 1:
            order.append(left.pop(self._draw(len(left), told)))
        order += left
        return list(order)

    def uniform(self) -> "Uniform":
        """A number in [0, 1), which can only be compared with numbers."""
        return Uniform(self)

    def _read(self, value: Number) -> Fraction:
        """A float with few digits, such as 0.25, is taken to be meant exactly."""
        exact = rational(value)
        self._rounded |= is_floating(value) and float(f"{float(exact):.12g}") != float(exact)
        return exact

    def _either(self, chance: Fraction, tell: Callable[[int], str]) -> bool:
        return chance == 1 or (chance > 0 and not self._draw((chance, 1 - chance), tell))

    def _draw(self, odds: int | tuple[Fraction, ...], tell: Callable[[int], str]) -> int:
        if self._is_copy or IN_PLAY.get() not in (None, self):
            raise UnfinishedError(
                "the algorithm draws from a pickled setup.random, or that of an earlier run, so "
                "its outcomes cannot be listed. It must use the one that start() was last given"
            )
        if (number := len(self._draws)) >= MOST_DRAWS:
            raise TooLargeError(f"one outcome makes over {MOST_DRAWS:,} draws")
        if number < len(self._path):
            taken = min(self._path[number], Draw(odds, 0, tell).options - 1)
        else:
            taken = 0 if self._seed is None else self._sample(odds)
        self._draws.append(Draw(odds, taken, tell))
        return taken

    def _sample(self, odds: int | tuple[Fraction, ...]) -> int:
        generator = self._generator = self._generator or random.Random(self._seed)
        if isinstance(odds, int):
            return generator.randrange(odds)
        point, taken = Fraction(generator.random()), 0
        while (point := point - odds[taken]) >= 0:
            taken += 1
        return taken


class Uniform(_Uncopied):
    """All that is known of it is an interval. A comparison that splits the interval is a draw."""

    __array_ufunc__ = None  # so that a numpy number leaves the comparison to us

    def __init__(self, chance: Chance) -> None:
        self._chance, self._low, self._high = chance, ZERO, ONE

    def __lt__(self, other: Number) -> bool:
        if isinstance(other, Uniform):
            raise TypeError(
                "uniform() can only be compared with numbers; for an order, use shuffled()"
            )
        if isinstance(other, float) and math.isinf(other):
            return other > 0
        point = self._chance._read(other)
        if not self._low < point < self._high:
            return point >= self._high
        share = (point - self._low) / (self._high - self._low)
        below = self._chance._either(share, self._tell)
        self._low, self._high = (self._low, point) if below else (point, self._high)
        return below

    def __gt__(self, other: Number) -> bool:
        return not self < other

    __le__, __ge__ = __lt__, __gt__  # equality has probability 0

    def _tell(self, _: int) -> str:
        return f"uniform() is in [{_short(self._low)}, {_short(self._high)})"

    def _refuse(self, *_: Any) -> NoReturn:
        raise TypeError("uniform() can only be compared with numbers: write u < x/2 for 2*u < x")

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __pow__ = __rpow__ = _refuse
    __truediv__ = __rtruediv__ = __neg__ = __float__ = __int__ = __bool__ = _refuse
    __round__ = _refuse


class History(NamedTuple):
    """The draws that made one outcome."""

    draws: Sequence[Draw]
    rounded: bool
    """Whether a probability came from floating point."""

    @classmethod
    def of(cls, chance: Chance) -> "History":
        return cls(chance._draws, chance._rounded)

    @property
    def probability(self) -> Fraction:
        return math.prod((draw.probability for draw in self.draws), start=ONE)

    @property
    def path(self) -> list[int]:
        return [draw.taken for draw in self.draws]

    def in_words(self) -> list[str]:
        """One phrase for each call: a shuffle, or a uniform number, takes several draws."""
        return [tell(taken) for tell, taken in {d.tell: d.taken for d in self.draws}.items()]


def _in_order(items: Iterable[T], call: str) -> list[T]:
    """A draw is a place in a list, so a set must be listed alike on every replay and machine."""
    if not isinstance(items, set | frozenset):
        return list(items)
    shown = {_spelled(item): item for item in items}
    if len(shown) < len(items) or any(" at 0x" in text or "frozenset(" in text for text in shown):
        raise InputError("the order of this set may change between replays: give a list", call)
    return [shown[text] for text in sorted(shown)]


def _spelled(item: object) -> str:
    """Like ``repr``, which would give the members of an inner set in the order of their hashes."""
    if isinstance(item, frozenset):
        return f"{{{', '.join(sorted(map(_spelled, item)))}}}"
    return f"({', '.join(map(_spelled, item))})" if isinstance(item, tuple) else repr(item)


def _weights_of(listed: list[T], options: Iterable[T], weights: Iterable[Any]) -> list[Any]:
    """In the order of ``listed``. They were given by option, or in the order of ``options``."""
    if isinstance(weights, Mapping):
        return [weights[own] for own in listed if own in weights]
    if isinstance(options, set | frozenset) or isinstance(weights, set | frozenset):
        raise InputError("a set has no order: give the weights as {option: weight}", "choice()")
    return list(weights)


def _short(value: Fraction) -> str:
    return str(value) if value.denominator < 10**4 else show(value)
