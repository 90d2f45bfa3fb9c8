"""Hypothesis strategies for valid instances, which shrink to few parts and small numbers.

By default every cost is of a class with proved constants, so that the dual check can fail.
"""

from fractions import Fraction
from typing import Any, Literal

from certify.studies.families.online_lps import graph
from instances.costs.coverage import Coverage
from instances.costs.curve import Curve
from instances.costs.cut import Cut
from instances.costs.function import SetFunction
from instances.costs.linear import Linear
from instances.costs.polynomial import Polynomial
from instances.costs.powers import Power
from instances.generators.costs import names
from instances.problems.allocation import Allocation
from instances.problems.lp_parts import LPArrival, LPRow, LPVariable
from instances.problems.online_lp import OnlineLP
from instances.problems.row_problems import Covering, Packing, Row

try:
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError('this needs hypothesis: pip install "lp-certify[testing]"') from error

__all__ = ["allocations", "coverings", "curves", "matchings", "online_lps", "packings"]

_AMOUNTS: st.SearchStrategy[int | Fraction] = st.one_of(
    st.integers(1, 5),
    st.integers(1, 1000),
    st.builds(Fraction, st.integers(1, 20), st.integers(1, 8)),
)


def curves() -> st.SearchStrategy[Curve]:
    """Linear costs, powers and polynomials, up to degree 4."""
    coefficient = st.integers(1, 5)
    lower = st.lists(st.integers(0, 3), min_size=1, max_size=2)
    return st.one_of(
        st.builds(Linear, coefficient),
        st.builds(Power, st.integers(2, 4), coefficient),
        st.builds(lambda rest, last: Polynomial([*rest, last]), lower, coefficient),
    )


def _curves(cost: Curve | st.SearchStrategy[Curve] | None) -> st.SearchStrategy[Curve]:
    return curves() if cost is None else st.just(cost) if isinstance(cost, Curve) else cost


def _pool(draw: st.DrawFn, most: int) -> list[str]:
    return names("e", draw(st.integers(1, most)))


def _entries(pool: list[str], most: int | None = None) -> st.SearchStrategy[dict[str, Any]]:
    return st.dictionaries(st.sampled_from(pool), _AMOUNTS, min_size=1, max_size=most)


@st.composite
def allocations(
    draw: st.DrawFn,
    *,
    max_resources: int = 4,
    max_requests: int = 6,
    cost: Curve | st.SearchStrategy[Curve] | None = None,
) -> Allocation:
    """Requests with up to three strategies. ``cost`` is a curve, or a strategy for curves."""
    pool = _pool(draw, max_resources)
    strategies = st.lists(_entries(pool, 2), min_size=1, max_size=3)
    requests = draw(st.lists(strategies, min_size=1, max_size=max_requests))
    return Allocation({name: draw(_curves(cost)) for name in pool}, requests)


def _weighted(draw: st.DrawFn, curve: Curve, pool: list[str]) -> SetFunction:
    return curve.of({name: draw(_AMOUNTS) for name in pool})


def _rows(draw: st.DrawFn, pool: list[str], most: int) -> list[Row]:
    """No right-hand side passes its row's total, so each can be covered, and can bind."""
    drawn = draw(st.lists(st.tuples(_entries(pool), _AMOUNTS), min_size=1, max_size=most))
    return [Row(entries, min(rhs, sum(entries.values()))) for entries, rhs in drawn]


@st.composite
def coverings(
    draw: st.DrawFn,
    *,
    max_resources: int = 6,
    max_rows: int = 5,
    cost: Curve | st.SearchStrategy[Curve] | None = None,
) -> Covering:
    """Rows that can be covered, at a curve of the total weight."""
    pool = _pool(draw, max_resources)
    return Covering(pool, _weighted(draw, draw(_curves(cost)), pool), _rows(draw, pool, max_rows))


@st.composite
def packings(
    draw: st.DrawFn,
    *,
    max_resources: int = 6,
    max_rows: int = 4,
    cost: Curve | st.SearchStrategy[Curve] | None = None,
) -> Packing:
    """Knapsack rows. Without a ``cost``, the objective is linear, a coverage or a cut."""
    pool = _pool(draw, max_resources)
    kind = "curve" if cost is not None else draw(st.sampled_from(["curve", "coverage", "cut"]))
    objective: SetFunction
    if kind == "coverage":
        items = st.lists(st.sampled_from(names("i", 6)), min_size=1, max_size=3, unique=True)
        objective = Coverage({name: draw(items) for name in pool})
    elif kind == "cut" and len(pool) > 1:
        ends = st.lists(st.sampled_from(pool), min_size=2, max_size=2, unique=True)
        edges = draw(st.lists(st.tuples(ends, _AMOUNTS), min_size=1, max_size=2 * len(pool)))
        objective = Cut([(u, v, weight) for (u, v), weight in edges], draw(st.booleans()))
    else:
        objective = _weighted(draw, Linear() if cost is None else draw(_curves(cost)), pool)
    return Packing(pool, objective, _rows(draw, pool, max_rows))


@st.composite
def matchings(draw: st.DrawFn, *, max_offline: int = 5, max_online: int = 5) -> OnlineLP:
    """Bipartite graphs as online LPs, in which each vertex arrives with at least one edge."""
    offline = draw(st.integers(1, max_offline))
    neighbours = st.sets(st.integers(1, offline), min_size=1).map(sorted)
    return graph(offline, draw(st.lists(neighbours, min_size=1, max_size=max_online)))


@st.composite
def online_lps(
    draw: st.DrawFn,
    *,
    sense: Literal["min", "max"] | None = None,
    max_known: int = 4,
    max_arrivals: int = 5,
) -> OnlineLP:
    """Positive numbers, and an optimum after every arrival.

    A "min" has its variables known at the start, and each arrival is a ≥ row. A "max" has its
    ≤ rows known at the start, and each arrival is a variable.
    """
    is_covering = (sense or draw(st.sampled_from(["min", "max"]))) == "min"
    pool = names("x" if is_covering else "r", draw(st.integers(1, max_known)))
    drawn = draw(st.lists(st.tuples(_entries(pool), _AMOUNTS), min_size=1, max_size=max_arrivals))
    if is_covering:
        rows = (LPRow(f"r{k}", own, relation=">=", rhs=b) for k, (own, b) in enumerate(drawn, 1))
        variables = [LPVariable(name, draw(_AMOUNTS)) for name in pool]
        return OnlineLP("min", variables, (), [LPArrival(rows=[row]) for row in rows])
    columns = (LPVariable(f"x{k}", cost, column=own) for k, (own, cost) in enumerate(drawn, 1))
    known = [LPRow(name, relation="<=", rhs=draw(_AMOUNTS)) for name in pool]
    return OnlineLP("max", (), known, [LPArrival(variables=[own]) for own in columns])
