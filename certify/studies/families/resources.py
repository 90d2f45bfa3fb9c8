"""The built-in families of the paper's three problems."""

from collections.abc import Sequence
from fractions import Fraction

from certify.studies.families import counting
from certify.studies.families.counting import Numbered
from certify.studies.families.online_lps import Menu
from instances.costs.curve import Curve
from instances.costs.linear import Linear
from instances.costs.powers import Power
from instances.generators.costs import names
from instances.problems.allocation import Allocation
from instances.problems.row_problems import Covering, Packing, Row

Curves = tuple[Curve, ...]
_ONLY_ONE, _ONE_OR_TWO = (Fraction(1),), (Fraction(1), Fraction(2))
_LINEAR, _SQUARE = (Linear(),), (Power(2),)


def _uses(resources: Sequence[str], amounts: Menu) -> Numbered[dict[str, Fraction]]:
    """Every way to put amounts on some of the resources, those on the fewest first."""
    parts = [
        counting.pairs(
            counting.subsets(len(resources), size), counting.words(counting.listed(amounts), size)
        )
        for size in range(1, len(resources) + 1)
    ]
    return counting.chained(parts).mapped(
        lambda pair: {resources[e - 1]: amount for e, amount in zip(*pair, strict=True)}
    )


def allocation(
    resources: int = 2,
    requests: int = 2,
    strategies: int = 2,
    loads: Menu = _ONLY_ONE,
    cost: Curves = _SQUARE,
) -> Numbered[Allocation]:
    """Up to so many requests, each with every list of up to so many different strategies."""
    pool = names("e", resources)
    uses = _uses(pool, loads)
    lists = [counting.arrangements(uses, length) for length in range(1, strategies + 1)]
    sequences = counting.words_up_to(counting.chained(lists), requests)
    priced = counting.pairs(sequences, counting.words(counting.listed(cost), resources))
    return priced.mapped(lambda pair: Allocation(dict(zip(pool, pair[1], strict=True)), pair[0]))


def _with_rows(
    build: type[Covering | Packing],
    resources: int,
    rows: int,
    entries: Menu,
    weights: Menu,
    cost: Curves,
    rhs: Fraction,
) -> Numbered[Covering | Packing]:
    pool = names("e", resources)
    matrices = counting.words_up_to(_uses(pool, entries).mapped(lambda own: Row(own, rhs)), rows)
    weighted = counting.pairs(
        counting.listed(cost), counting.words(counting.listed(weights), resources)
    )
    objectives = weighted.mapped(lambda pair: pair[0].of(dict(zip(pool, pair[1], strict=True))))
    return counting.pairs(matrices, objectives).mapped(lambda pair: build(pool, pair[1], pair[0]))


def covering(
    resources: int = 3,
    rows: int = 2,
    entries: Menu = _ONLY_ONE,
    weights: Menu = _ONE_OR_TWO,
    cost: Curves = _LINEAR,
) -> Numbered[Covering | Packing]:
    """Up to so many rows, each at least the smallest entry, at a curve of the total weight."""
    return _with_rows(Covering, resources, rows, entries, weights, cost, min(entries))


def packing(
    resources: int = 3,
    rows: int = 2,
    entries: Menu = _ONLY_ONE,
    weights: Menu = _ONE_OR_TWO,
    cost: Curves = _LINEAR,
) -> Numbered[Covering | Packing]:
    """Up to so many rows, each at most the largest entry, for a curve of the total weight."""
    return _with_rows(Packing, resources, rows, entries, weights, cost, max(entries))
