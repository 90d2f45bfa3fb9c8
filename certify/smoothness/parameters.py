"""A pair (λ, μ), and where it came from."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from instances.basics.errors import InputError, located
from instances.basics.numbers import Number, number, positive


@dataclass(frozen=True)
class Parameters:
    lam: Fraction
    mu: Fraction
    source: Literal["given", "proved", "fitted"]


def given_parameters(lam: Number | None, mu: Number | None) -> Parameters | None:
    """The user's pair, if any."""
    if lam is None and mu is None:
        return None
    if lam is None or mu is None:
        raise InputError("give both lambda and mu, or neither")
    with located("mu"):
        read = number(mu)
    return Parameters(positive(lam, "lambda"), read, "given")
