"""An algorithm as the harness sees it: found by name or file, and blamed for its own errors."""

import inspect
import os
import traceback
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager
from copy import copy, deepcopy
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from pickle import PicklingError
from pkgutil import resolve_name
from typing import Any, NamedTuple, TypeAlias

from certify.algorithms import BUILT_IN, DEFAULT, WITH_CONSTANTS
from certify.algorithms.chance import IN_PLAY, Chance
from certify.algorithms.protocol import Algorithm, Setup
from certify.running.members import takes, used_in_play
from certify.running.plugin_files import load_module
from certify.running.plugin_layout import module_file
from instances.basics.errors import (
    CertifyError,
    InputError,
    UnfinishedError,
    hint,
    located,
    printable,
    quote,
)
from instances.basics.numbers import is_floating, rational, show
from instances.problems.any_problem import Instance
from instances.problems.duals import Duals


class Configured(NamedTuple):
    """An algorithm's class, or its name, with the keywords that it is created with."""

    algorithm: "str | type[Algorithm] | None"
    keywords: Mapping[str, Any]


AlgorithmLike: TypeAlias = str | Algorithm | type[Algorithm] | Configured | None
"""A built-in's name, "file.py:Name", "module:Name", an object, its class, or None for the default.
"""

_PROJECT = Path(__file__).parents[2]
_OURS = tuple(str(_PROJECT / package) + os.sep for package in ("certify", "instances", "lp_models"))
_HOW_TO_READ_AS = {
    ("online_lp", "covering"): "; run or convert a linear covering with --arrivals rows",
    ("online_lp", "packing"): "; run or convert a linear packing with --arrivals columns",
}


class AlgorithmError(CertifyError):
    """A user's own algorithm raised an exception, the ``__cause__``. Nothing is refuted."""


class HypothesisError(InputError):
    """The algorithm's own ``accepts`` says that its theorem does not speak of this instance."""


@dataclass
class _Blame:
    """What the block raises becomes an AlgorithmError, unless it is a limit or Ctrl-C.

    It may draw only from ``chance``.
    """

    algorithm: str
    when: str
    chance: Chance | None
    is_ours: bool
    """A built-in's errors pass as they are."""

    def __enter__(self) -> None:
        self._token = IN_PLAY.set(self.chance)

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        IN_PLAY.reset(self._token)
        if error is None or self.is_ours or isinstance(error, UnfinishedError | KeyboardInterrupt):
            return
        theirs = [
            "\n  " + printable(f"{frame.filename}:{frame.lineno}, in {frame.name}: {frame.line}")
            for frame in traceback.extract_tb(error.__traceback__)
            if not frame.filename.startswith(_OURS)
        ]
        what = printable(f"{type(error).__name__}: {error}")
        message = f"your algorithm {quote(self.algorithm)} failed {self.when}: {what}"
        raise AlgorithmError(message + "".join(theirs[-8:])) from error


def plugin_file(algorithm: AlgorithmLike) -> str | None:
    """The file of "file.py:Name" or of "package.module:Name"."""
    algorithm = algorithm.algorithm if isinstance(algorithm, Configured) else algorithm
    if not isinstance(algorithm, str) or algorithm in BUILT_IN:
        return None
    place = algorithm.rpartition(":")[0]
    return place if place.endswith(".py") else module_file(place)


def read_claim(value: object) -> Fraction:
    if (claim := _simplest(value)).numerator <= 0:
        raise InputError(f"must be positive, got {show(claim)}")
    return claim


def _simplest(value: object) -> Fraction:
    """A float that only rounding parts from a simple fraction is that fraction."""
    if not is_floating(value):
        return rational(value)
    simple = (exact := rational(value)).limit_denominator(10**4)
    return simple if abs(simple - exact) <= abs(exact) / 2**51 else exact


class Player:
    """Calls the protocol's methods, and validates the form of what comes back."""

    def __init__(self, algorithm: AlgorithmLike, problem: str) -> None:
        self._keywords: Mapping[str, Any]
        self.claim_is_rounded = False
        """Whether the ratio that it last claimed was a float, and no simple fraction."""
        self._chance: Chance | None = None
        """That of the play which it last started."""
        self._of_protocol: dict[str, bool] = {}
        chosen, self._keywords = algorithm if isinstance(algorithm, Configured) else (algorithm, {})
        given = DEFAULT[problem] if chosen is None else chosen
        self.name = (
            given if isinstance(given, str) else getattr(given, "__name__", type(given).__name__)
        )
        self.is_built_in = isinstance(given, str) and given in BUILT_IN
        self.problem, self.takes_constants = problem, problem in WITH_CONSTANTS
        self._made_from: Any = self._load(given) if isinstance(given, str) else given
        self._require_keywords()
        self.algorithm = found = self._created()
        # A subclass of a built-in must not pass for it.
        own_name = getattr(found, "__dict__", {}).get("name", vars(type(found)).get("name"))
        self.name = own_name if isinstance(own_name, str) else self.name
        for method in ("start", "arrive"):
            if not callable(getattr(found, method, None)):
                raise InputError(f"an algorithm needs a method {method}()", quote(self.name))
        if (meant := getattr(found, "problem", problem)) != problem:
            raise InputError(
                f"{quote(self.name)} is for {quote(meant)}, and this instance is {problem}"
                + _HOW_TO_READ_AS.get((str(meant), problem), "")
            )

    def _require_keywords(self) -> None:
        if not self._keywords:
            return
        if not isinstance(self._made_from, type):
            raise InputError(
                f"{quote(self.name)} is an object, and only a class takes keywords", "--set"
            )
        known = inspect.signature(self._made_from).parameters
        for key in self._keywords:
            if key not in known and all(own.kind != own.VAR_KEYWORD for own in known.values()):
                offered = hint(key, known) if known else "it takes none"
                raise InputError(
                    f"{quote(self.name)} has no keyword {quote(key)}; {offered}", "--set"
                )

    def _created(self) -> Any:
        with self._blame("while being created", bool(self._keywords)):
            is_class = isinstance(self._made_from, type)
            return self._made_from(**self._keywords) if is_class else self._made_from

    def renew(self) -> None:
        """Play on with a new object, if the algorithm was given as a class."""
        self.algorithm = self._created()

    def another(self) -> Any:
        """An object that may see whole instances, since it never plays."""
        try:
            return (
                self._created() if isinstance(self._made_from, type) else deepcopy(self.algorithm)
            )
        except (TypeError, PicklingError):  # it holds something such as an open file
            return copy(self.algorithm)

    def has(self, method: str) -> bool:
        """Whether it has this optional method of the protocol, and not a helper of that name."""
        if not callable(member := getattr(self.algorithm, method, None)):
            is_needed = method in ("accepts", "invariants") and not self.takes_constants
            if is_needed and member is not None:
                raise InputError(f"{method} must be a method, got {quote(member)}")
            return False
        if method not in self._of_protocol:
            # What plays knows no instance and no size, so it cannot be calling the protocol's.
            arguments = int(method in ("accepts", "family"))
            self._of_protocol[method] = not self.takes_constants or (
                takes(member, arguments) and not (arguments and self._uses(method))
            )
        return self._of_protocol[method]

    def _uses(self, name: str) -> bool:
        return self.takes_constants and name in used_in_play(type(self.algorithm))  # type: ignore[arg-type]

    def accepts(self, instance: Instance) -> bool:
        if not self.has("accepts"):
            return True
        other = self.another()
        with self._blame("in accepts()"):
            return bool(other.accepts(instance))

    def _load(self, spec: str) -> object:
        if spec in BUILT_IN:
            return resolve_name(f"certify.algorithms.{BUILT_IN[spec]}")
        place, _, name = spec.rpartition(":")
        if (file := plugin_file(spec)) is None:
            if place:
                cause = "is no .py file, and no module that is installed or under this folder"
                raise InputError(f"{quote(place, 200)} {cause}", "algorithm")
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

    def _blame(self, when: str, always: bool = False) -> AbstractContextManager[None]:
        return _Blame(self.name, when, self._chance, self.is_built_in and not always)

    def start(self, setup: Setup) -> None:
        self.setup, self._chance = setup, setup.random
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
            duals = self.algorithm.duals(*(lam, mu) if self.takes_constants else ())
        if not isinstance(duals, Duals):
            cause = "duals() must return LPDuals, AllocationDuals, CoveringDuals or PackingDuals"
            raise InputError(f"{cause}, got {quote(duals)}", quote(self.name))
        if duals.problem != self.problem:
            cause = f"these are duals of {duals.problem}, and this is {self.problem}"
            raise InputError(cause, quote(self.name), "duals")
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
        return self.has_duals and self.scales_duals and self.takes_constants

    @property
    def rounds_to_whole(self) -> bool:
        """Whether even its whole decisions may be rounded ones."""
        return bool(getattr(self.algorithm, "rounds_to_whole", False))

    @property
    def stepwise(self) -> bool:
        stated = getattr(self.algorithm, "stepwise", False)
        return stated is True if self.takes_constants else bool(stated)

    @property
    def integral(self) -> bool:
        return getattr(self.algorithm, "integral", False) is True

    @property
    def final_only(self) -> bool:
        """Whether it plays back a solution with no record of the steps that led to it."""
        return getattr(self.algorithm, "final_only", False) is True

    def invariants(self) -> Iterator[tuple[str, Any, Any]]:
        """Each lemma's name, and its two sides as they were given."""
        with self._blame("in invariants()"):
            found = self.algorithm.invariants()
        if not isinstance(found, Mapping):
            if self._uses("invariants"):
                return  # a helper that checks them itself
            raise InputError(f"expected {{name: (lhs, rhs)}}, got {quote(found)}")
        for name, sides in found.items():
            if not isinstance(sides, tuple | list) or len(sides) != 2:
                raise InputError(f"expected a pair (lhs, rhs), got {quote(sides)}", quote(name))
            yield str(name), sides[0], sides[1]

    def claim(self, lam: Fraction, mu: Fraction) -> tuple[Fraction | None, Fraction]:
        """The claimed ratio, and the term that it may add."""
        with self._blame("in additive()"):
            stated = 0 if self.takes_constants else getattr(self.algorithm, "additive", 0)
            additive = self.algorithm.additive() if self.has("additive") else stated
        with located(quote(self.name), "additive()"):
            additive = _simplest(additive)
        return self.claimed_ratio(lam, mu), additive

    @property
    def has_own_claim(self) -> bool:
        return hasattr(self.algorithm, "claimed_ratio")

    def claimed_ratio(self, lam: Fraction, mu: Fraction) -> Fraction | None:
        if not self.has_own_claim:
            return self.setup.theorem_ratio(lam, mu) if self.has_duals else None
        with self._blame("in claimed_ratio()"):
            claimed = self.algorithm.claimed_ratio(*(lam, mu) if self.takes_constants else ())
        with located(quote(self.name), "claimed_ratio()"):
            read = None if claimed is None else read_claim(claimed)
        self.claim_is_rounded = bool(read and is_floating(claimed) and read.denominator > 10**12)
        return read
