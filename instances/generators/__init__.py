"""Seeded random instances, and families of worst cases."""

import inspect
import math
from collections.abc import Callable, Mapping
from random import Random

from instances.applications.reading import MAX_USES, whole
from instances.basics.errors import InputError, hint, quote
from instances.costs.curve import Curve
from instances.generators import allocations, networks, online_lps, row_problems, worst_cases
from instances.problems.any_problem import Instance

_MAX_SIZE = 100_000

# A generator's docstring is its summary, and its keyword parameters are its options.
_GENERATORS: Mapping[str, Callable[..., Instance]] = {
    "allocation": allocations.allocation,
    "covering": row_problems.covering,
    "packing": row_problems.packing,
    "routing": networks.routing,
    "load-balancing": allocations.load_balancing,
    "energy-scheduling": allocations.energy_scheduling,
    "prize-collecting": allocations.prize_collecting,
    "facility-location": allocations.facility_location,
    "polynomial-covering": row_problems.polynomial_covering,
    "plateau-covering": row_problems.plateau_covering,
    "submodular-maximisation": row_problems.submodular_maximisation,
    "parallel-edges": worst_cases.parallel_edges,
    "rising-values": worst_cases.rising_values,
    "many-rows": worst_cases.many_rows,
    "greedy-lower-bound": worst_cases.greedy_lower_bound,
    "opening-charges": worst_cases.opening_charges,
    "online-lp": online_lps.online_lp,
}


def generator_kinds() -> dict[str, str]:
    """Each kind that ``generate`` takes, with a one-line summary."""
    return {kind: generator.__doc__ or "" for kind, generator in _GENERATORS.items()}


def defaults(kind: str) -> dict[str, int | str]:
    """The options that a kind takes, and their values when left out."""
    _, *options = inspect.signature(_generator(kind)).parameters.values()
    return {option.name: option.default for option in options}


def generate(kind: str, seed: int = 0, **sizes: int | str | Curve) -> Instance:
    """An instance of a kind that ``generator_kinds`` lists. The same arguments give the same one.

    Each kind takes some of ``requests``, ``resources``, ``rows``, ``paths``, ``dimensions``,
    ``slots``, ``constraint`` and ``cost``. A cost is a curve, a text such as ``"power:3"``, or a
    type such as ``"coverage"``, whose numbers are then drawn.
    """
    options: dict[str, int | str | Curve] = dict(defaults(kind))
    for name, value in sizes.items():
        if name not in options:
            taken = ", ".join(f"--{option}" for option in options)
            raise InputError(f"does not apply to {kind}, which takes {taken}", f"--{name}")
        options[name] = whole(value, f"--{name}", 1) if isinstance(options[name], int) else value
    counts = [value for value in options.values() if isinstance(value, int)]
    if max(counts) > _MAX_SIZE or math.prod(counts) > MAX_USES:
        raise InputError(
            f"too large: each size may be up to {_MAX_SIZE:,}, and their product {MAX_USES:,}"
        )
    return _generator(kind)(Random(whole(seed, "--seed")), **options)


def _generator(kind: str) -> Callable[..., Instance]:
    name = str(kind).lower().replace("_", "-")
    if name not in _GENERATORS:
        raise InputError(f"unknown kind {quote(kind)}; {hint(name, _GENERATORS)}")
    return _GENERATORS[name]
