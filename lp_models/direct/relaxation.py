"""The relaxation of an online LP: its exact optimum and duals, or why it has none."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from instances.basics.errors import InputError, quote
from instances.problems.lp_duals import LPProof, proof_from
from instances.problems.online_lp import OnlineLP
from lp_models.solving.simplex import BoundedLP, Infeasible, Limits, Optimal, Unbounded

_MOST_NAMED = 12


def relaxation_of(lp: OnlineLP, bounds: Mapping[str, Limits] | None = None) -> BoundedLP:
    """A minimisation, in the LP's own order. Some variables may be given other ``bounds``."""
    variables, rows = lp.all_variables, lp.all_rows.values()
    position = {name: j for j, name in enumerate(variables)}
    return BoundedLP(
        [lp.sign * own.cost for own in variables.values()],
        [(bounds or {}).get(name, (own.lower, own.upper)) for name, own in variables.items()],
        [{position[name]: a for name, a in entries.items()} for entries in lp.entries.values()],
        [
            (None if r.relation == "<=" else r.rhs, None if r.relation == ">=" else r.rhs)
            for r in rows
        ],
    )


def named(lp: OnlineLP, x: Iterable[Fraction]) -> dict[str, Fraction]:
    return dict(zip(lp.all_variables, x, strict=True))


def proof_of(lp: OnlineLP, y: Mapping[int, Fraction]) -> LPProof | None:
    """A feasible dual in the paper's signs, from the multipliers of ``relaxation_of``."""
    rows = list(lp.all_rows)
    return proof_from(lp, {rows[i]: lp.sign * lp.direction(rows[i]) * v for i, v in y.items()})


def optimal_dual(lp: OnlineLP) -> LPProof | None:
    """None if the LP is infeasible or unbounded."""
    found = relaxation_of(lp).solve()
    return proof_of(lp, found.y) if isinstance(found, Optimal) else None


def bad_input(lp: OnlineLP, found: Infeasible | Unbounded, whole: OnlineLP) -> InputError:
    """``lp`` is a prefix of ``whole``. The error names the rows of a proof, or a ray."""
    if isinstance(found, Infeasible):
        rows = list(lp.all_rows)
        which = f"row{'s' * (len(found.y) > 1)} {_listed([rows[i] for i in found.y])}"
        cause = f"the LP is infeasible: nothing within the bounds meets the {which}"
    else:
        names = list(lp.all_variables)
        moves = [
            f"{verb} {_listed(own)}"
            for verb, way in (("raising", 1), ("lowering", -1))
            if (own := [names[j] for j, rate in sorted(found.ray.items()) if way * rate > 0])
        ]
        cause = f"the LP is unbounded: {' and '.join(moves)} improves it without end"
    return InputError(cause, *place_of(lp, whole))


def place_of(lp: OnlineLP, whole: OnlineLP) -> list[str]:
    if len(whole.arrivals) < 2 or not lp.arrivals:
        return []
    return [f"after arrival {len(lp.arrivals)} ({quote(lp.arrivals[-1].name)})"]


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(map(quote, names[:_MOST_NAMED])) + more
