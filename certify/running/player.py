"""An algorithm as the harness sees it: found by name or file, and blamed for its own errors."""

import os
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias

from certify.algorithms import BUILT_IN, DEFAULT
from certify.algorithms.protocol import Algorithm, Setup
from certify.running.plugin_files import load_module
from instances.basics.errors import (
    CertifyError,
    InputError,
    UnfinishedError,
    located,
    printable,
    quote,
)
from instances.basics.numbers import is_floating, rational, show
from instances.problems.duals import Duals

AlgorithmLike: TypeAlias = str | Algorithm | type[Algorithm] | None
"""A built-in's name, "file.py:Name", an object, its class, or None for the problem's default."""

_PROJECT = Path(__file__).parents[2]
_OURS = tuple(str(_PROJECT / package) + os.sep for package in ("certify", "instances", "lp_models"))


class AlgorithmError(CertifyError):
    """A user's own algorithm raised an exception, the ``__cause__``. Nothing is refuted."""


def plugin_file(algorithm: AlgorithmLike) -> str | None:
    """The file of "file.py:Name"."""
    is_file = isinstance(algorithm, str) and algorithm not in BUILT_IN
    return str(algorithm).rpartition(":")[0] if is_file else None


def read_claim(value: object) -> Fraction:
    """A claimed ratio. A float that only rounding parts from a simple fraction is that fraction."""
    claim = rational(value)
    if claim <= 0:
        raise InputError(f"must be positive, got {show(claim)}")
    simple = claim.limit_denominator(10**4)
    return simple if is_floating(value) and abs(simple - claim) <= claim / 2**51 else claim


class Player:
    """Calls the protocol's methods, and validates the form of what comes back."""

    def __init__(self, algorithm: AlgorithmLike, problem: str) -> None:
        given = DEFAULT[problem] if algorithm is None else algorithm
        self.name = (
            given if isinstance(given, str) else getattr(given, "__name__", type(given).__name__)
        )
        self._built_in = isinstance(given, str) and given in BUILT_IN
        found: Any = given
        if isinstance(given, str):
            found = BUILT_IN[given]() if self._built_in else self._load(given)
        if isinstance(found, type):
            with self._blame("while being created"):
                found = found()
        self.algorithm = found
        # A subclass of a built-in must not pass for it.
        own_name = getattr(found, "__dict__", {}).get("name", vars(type(found)).get("name"))
        self.name = own_name if isinstance(own_name, str) else self.name
        for method in ("start", "arrive"):
            if not callable(getattr(found, method, None)):
                raise InputError(f"an algorithm needs a method {method}()", quote(self.name))
        if (meant := getattr(found, "problem", problem)) != problem:
            raise InputError(
                f"{quote(self.name)} is for {quote(meant)}, and this instance is {problem}"
            )

    def _load(self, spec: str) -> object:
        file, _, name = spec.rpartition(":")
        if not file.endswith(".py"):
            choices = ", ".join(BUILT_IN)
            raise InputError(f"expected {choices} or file.py:Name, got {quote(spec)}", "algorithm")
        try:
            source = Path(file).read_bytes()
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", printable(file)) from None
        with self._blame("while being loaded"):
            module = load_module(file, source)
        if not hasattr(module, name):
            raise InputError(f"defines no {quote(name)}", printable(file))
        return getattr(module, name)

    @contextmanager
    def _blame(self, when: str) -> Iterator[None]:
        if self._built_in:
            yield
            return
        try:
            yield
        except UnfinishedError:
            raise
        except (Exception, SystemExit) as error:
            theirs = [
                "\n  "
                + printable(f"{frame.filename}:{frame.lineno}, in {frame.name}: {frame.line}")
                for frame in traceback.extract_tb(error.__traceback__)
                if not frame.filename.startswith(_OURS) and "contextlib" not in frame.filename
            ]
            what = printable(f"{type(error).__name__}: {error}")
            message = f"your algorithm {quote(self.name)} failed {when}: {what}"
            raise AlgorithmError(message + "".join(theirs[-8:])) from error

    def start(self, setup: Setup) -> None:
        self.setup = setup
        with self._blame("in start()"):
            self.algorithm.start(setup)

    def arrive(self, arrival: object, number: int) -> Mapping[str, Any]:
        with self._blame(f"on arrival {number}"):
            decisions = self.algorithm.arrive(arrival)
        if not isinstance(decisions, Mapping):
            cause = (
                f"arrive() must return a mapping from names to decisions, got {quote(decisions)}"
            )
            raise InputError(cause, quote(self.name), f"arrival {number}")
        return decisions

    def duals(self, lam: Fraction, mu: Fraction) -> Duals | None:
        if not self.has_duals:
            return None
        with self._blame("in duals()"):
            duals = self.algorithm.duals(lam, mu)
        if not isinstance(duals, Duals):
            cause = "duals() must return AllocationDuals, CoveringDuals or PackingDuals"
            raise InputError(f"{cause}, got {quote(duals)}", quote(self.name))
        return duals

    @property
    def has_duals(self) -> bool:
        return getattr(self.algorithm, "duals", None) is not None

    @property
    def scales_duals(self) -> bool:
        """False for a recorded run, whose numbers no λ or μ can change."""
        return not getattr(self.algorithm, "fixed", False)

    @property
    def needs_constants(self) -> bool:
        """Whether it has duals that λ and μ may scale."""
        return self.has_duals and self.scales_duals

    @property
    def rounds_to_whole(self) -> bool:
        """Whether even its whole decisions may be rounded ones."""
        return bool(getattr(self.algorithm, "rounds_to_whole", False))

    @property
    def has_own_claim(self) -> bool:
        return hasattr(self.algorithm, "claimed_ratio")

    def claimed_ratio(self, lam: Fraction, mu: Fraction) -> Fraction | None:
        if not self.has_own_claim:
            return self.setup.theorem_ratio(lam, mu) if self.has_duals else None
        with self._blame("in claimed_ratio()"):
            claimed = self.algorithm.claimed_ratio(lam, mu)
        with located(quote(self.name), "claimed_ratio()"):
            return None if claimed is None else read_claim(claimed)
