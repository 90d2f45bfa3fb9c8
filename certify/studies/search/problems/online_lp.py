"""Online LPs in a search."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import cast

from certify.studies.search.interface import ProblemSearch, Space, proved_optimum
from certify.studies.search.linear import drawing, edits
from certify.studies.search.plain_data import Data, walk
from instances.basics.errors import InputError
from instances.formats.json_reader import from_json
from instances.problems.any_problem import Instance
from instances.problems.lp_duals import LPDuals, proof_from
from instances.problems.online_lp import OnlineLP
from instances.problems.pricing import Proof
from lp_models import direct
from lp_models.problems import programs_of


class OnlineLPSearch(ProblemSearch):
    """Its resources are the variables or the rows known at the start, and its demands arrive."""

    demands = "requests"

    def draw(self, rng: Random, space: Space) -> Instance:
        # Small sizes are likelier, since an algorithm that draws has many outcomes at large ones.
        known, arrivals = (min(rng.choices(own, k=2)) for own in (space.resources, space.demands))
        return rng.choice(drawing.SHAPES)(rng, known, arrivals)

    def counts(self, instance: OnlineLP) -> tuple[int, int]:
        return max(len(instance.variables), len(instance.rows), 1), len(instance.arrivals)

    def built(self, data: Data) -> Instance | None:
        try:
            return from_json(data) if data["arrivals"] else None
        except InputError:
            return None

    def mutated(self, rng: Random, data: Data) -> Data:
        return edits.mutated(rng, data)

    def parts(self, data: Data) -> int:
        return len(edits.numbers(data))

    def size(self, data: Data) -> tuple[float, ...]:
        named = sum(len(edits.named(data, key)) for key in ("variables", "rows"))
        awkward = sum(abs(n.numerator) + 10 * n.denominator for n in edits.numbers(data).values())
        return len(data["arrivals"]), named, sum(1 for _ in walk(data)), awkward

    def shorter(self, data: Data) -> Iterator[Data]:
        return edits.shorter(data)

    def simpler(self, data: Data, space: Space, rng: Random) -> Iterator[Data]:
        return edits.simpler(data)

    def is_solvable(self, instance: OnlineLP) -> bool:
        try:
            direct.require_feasible_prefixes(instance, min(1, len(instance.arrivals)))
            programs_of(instance).solve_offline("off", None, None)
        except InputError:
            return False
        return True

    def optimum(self, instance: OnlineLP) -> tuple[Fraction, Proof | None]:
        return proved_optimum(instance, "auto")

    def bound_along(self, instance: OnlineLP, other: Proof) -> Fraction | None:
        rows = cast(LPDuals, other.duals).rows
        found = proof_from(instance, {k: y for k, y in rows.items() if k in instance.all_rows})
        return found.bound if found else None
