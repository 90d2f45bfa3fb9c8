"""A curve as it is written on the command line, such as ``power:2``."""

from collections.abc import Callable

from instances.basics.errors import InputError, located, quote
from instances.costs.curve import Curve
from instances.costs.fixed_charge import FixedCharge
from instances.costs.linear import Linear
from instances.costs.piecewise import Piecewise
from instances.costs.plateau import Plateau
from instances.costs.polynomial import Polynomial
from instances.costs.powers import MAX_EXPONENT, Power

# For each type: how it is written, how many numbers it takes, and what builds it from them.
_FORMS: dict[str, tuple[str, range, Callable[..., Curve]]] = {
    "linear": ("linear[:C]", range(2), Linear),
    "power": ("power:K[,C]", range(1, 3), Power),
    "polynomial": ("polynomial:C1,C2,…", range(1, MAX_EXPONENT + 1), lambda *c: Polynomial(c)),
    "plateau": ("plateau:K,M1,M2[,C]", range(3, 5), Plateau),
    "fixed_charge": (
        "fixed_charge:CHARGE[,RATE]",
        range(1, 3),
        lambda charge, rate=0: FixedCharge(charge, Linear(rate)),
    ),
    "piecewise": (
        "piecewise:X1,Y1,X2,Y2,…",
        range(2, 10**6, 2),
        lambda *xy: Piecewise(zip(xy[::2], xy[1::2], strict=True)),
    ),
}


def parse_cost(spec: str) -> Curve:
    """The curve that a ``--cost`` SPEC names."""
    with located(f"--cost {quote(spec)}"):
        kind, colon, rest = spec.partition(":")
        form = _FORMS.get(kind.strip().lower().replace("-", "_"))
        if form is None:
            raise InputError("expected one of " + "  ".join(usage for usage, *_ in _FORMS.values()))
        usage, sizes, build = form
        values = rest.split(",") if colon else []
        if len(values) not in sizes:
            raise InputError(f"expected {usage}")
        return build(*values)
