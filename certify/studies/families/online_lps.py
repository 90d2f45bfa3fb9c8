"""The built-in families of online LPs. No two instances are taken to be alike by symmetry."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from certify.studies.families import counting
from certify.studies.families.counting import Numbered
from instances.basics.frozen import changed
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable
from instances.problems.online_lp import OnlineLP

Menu = tuple[Fraction, ...]
_ONLY_ONE = (Fraction(1),)


def graph(offline: int, neighbours: Iterable[Iterable[int]]) -> OnlineLP:
    """Bipartite matching: each arrival lists its neighbours among 1, …, ``offline``."""
    arrivals = tuple(_vertex(v, tuple(own)) for v, own in enumerate(neighbours, 1))
    return changed(_offline_side(offline), arrivals=arrivals)  # valid, so not validated again


@lru_cache(maxsize=32)
def _offline_side(offline: int) -> OnlineLP:
    rows = [LPRow(f"u{u}", relation="<=", rhs=1) for u in range(1, offline + 1)]
    return OnlineLP("max", (), rows, ())


@lru_cache(maxsize=256)
def _vertex(v: int, neighbours: tuple[int, ...]) -> LPArrival:
    edges = [LPVariable(f"u{u}-v{v}", 1, column={f"u{u}": 1}, rule="fixed") for u in neighbours]
    row = LPRow(f"v{v}", {edge.name: 1 for edge in edges}, relation="<=", rhs=1)
    return LPArrival(f"v{v}", edges, [row])


def set_system(costs: Sequence[Fraction | int], elements: Iterable[Iterable[int]]) -> OnlineLP:
    """Set cover: each arrival lists the sets that hold it, numbered from 1."""
    sets = [LPVariable(f"s{s}", cost) for s, cost in enumerate(costs, 1)]
    rows = (
        LPRow(f"e{e}", {f"s{s}": 1 for s in own}, relation=">=", rhs=1)
        for e, own in enumerate(elements, 1)
    )
    return OnlineLP("min", sets, (), [LPArrival(row.name, rows=[row]) for row in rows])


def season(price: int, days: int) -> OnlineLP:
    """Ski rental."""
    arrivals = [
        LPArrival(
            f"day{day}",
            [LPVariable(f"rent{day}", 1)],
            [LPRow(f"day{day}", {"buy": 1, f"rent{day}": 1}, relation=">=", rhs=1)],
        )
        for day in range(1, days + 1)
    ]
    return OnlineLP("min", [LPVariable("buy", price)], (), arrivals)


def _requests(cache: int, pages: Sequence[int]) -> OnlineLP:
    """A request's variable is how much of its page is evicted before it is next asked for."""
    latest: dict[int, str] = {}
    arrivals = []
    for time, page in enumerate(pages, 1):
        latest[page] = f"p{page}@{time}"
        evicted = LPVariable(latest[page], 1, upper=1, rule="rising")
        others = {name: 1 for other, name in latest.items() if other != page}
        row = LPRow(f"room{time}", others, relation=">=", rhs=len(latest) - cache)
        arrivals.append(LPArrival(f"t{time}", [evicted], [row], {"page": f"p{page}"}))
    return OnlineLP("min", arrivals=arrivals, data={"cache": cache})


def _nested(size: int) -> Numbered[list[list[int]]]:
    orders = counting.arrangements(counting.listed(range(1, size + 1)), size)
    return orders.mapped(lambda lost: [sorted(lost[k:]) for k in range(size)])


def matching(offline: int = 3, online: int = 3) -> Numbered[OnlineLP]:
    """Every bipartite graph with no isolated arrival."""
    return counting.subset_sequences(offline, online).mapped(lambda own: graph(offline, own))


def set_cover(sets: int = 3, elements: int = 3, costs: Menu = _ONLY_ONE) -> Numbered[OnlineLP]:
    """Every set system that covers its elements, with every choice of costs."""
    systems = counting.subset_sequences(sets, elements)
    priced = counting.pairs(systems, counting.words(counting.listed(costs), sets))
    return priced.mapped(lambda pair: set_system(pair[1], pair[0]))


def ski_rental(price: int = 3, days: int | None = None) -> Numbered[OnlineLP]:
    """Every season up to so many days; by default twice the price."""
    return Numbered(days or 2 * price, lambda position: season(price, position + 1))


def paging(pages: int = 3, cache: int = 2, requests: int = 5) -> Numbered[OnlineLP]:
    """Every sequence of up to so many requests."""
    sequences = counting.words_up_to(counting.listed(range(1, pages + 1)), requests)
    return sequences.mapped(lambda own: _requests(cache, own))


def nested_matching(size: int = 3) -> Numbered[OnlineLP]:
    """Each arrival has one neighbour fewer than the last, in every order."""
    return _nested(size).mapped(lambda own: graph(size, own))


def nested_set_cover(size: int = 3) -> Numbered[OnlineLP]:
    """Each element is in one set fewer than the last, in every order."""
    return _nested(size).mapped(lambda own: set_system([1] * size, own))


def rising_values(size: int = 3, factor: int = 10) -> Numbered[OnlineLP]:
    """Up to so many items worth 1, factor, factor², … that share one row."""

    def at(last: int) -> OnlineLP:
        items = (LPVariable(f"x{k + 1}", factor**k, column={"room": 1}) for k in range(last + 1))
        arrivals = [LPArrival(variables=[item]) for item in items]
        return OnlineLP("max", (), [LPRow("room", relation="<=", rhs=1)], arrivals)

    return Numbered(size, at)
