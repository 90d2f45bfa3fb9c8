"""The primal and the dual with this instance's numbers: whole if they are small, or an excerpt."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from certify.views.symbols import MOST_TERMS, Inequality, Term, number
from certify.views.walkthrough import Walkthrough
from instances.basics import clock
from instances.basics.errors import UnfinishedError
from lp_models.solving.linear_program import Label, LinearProgram

_MOST_CONFIGURATIONS = 4096
_WHOLE = 40
"""A program of up to this many rows and columns is written out whole."""
_MOST_ROWS = 8
"""Of each kind, in a larger one."""
_EXCERPT = 3
_SECONDS = 2


@dataclass(frozen=True)
class Block:
    """Rows of one kind, and a note on those left out."""

    rows: Sequence[Inequality]
    more: str = ""


@dataclass(frozen=True)
class Listing:
    objective: Sequence[Term]
    blocks: Sequence[Block]
    most_terms: int = MOST_TERMS


@dataclass(frozen=True)
class Programs:
    primal: Listing
    dual: Listing
    excerpt: str | None = None
    """Why only a few terms and rows are given."""


def programs(walkthrough: Walkthrough) -> Programs:
    try:
        with clock.limit(_SECONDS):
            primal, dual = walkthrough.view.programs(_MOST_CONFIGURATIONS)
            return Programs(_listing(primal), _listing(dual))
    except UnfinishedError as error:
        with clock.unlimited():
            return _excerpt(walkthrough, str(error))


def _listing(program: LinearProgram) -> Listing:
    variables = list(program.variables())
    kinds: dict[str, list[Inequality]] = defaultdict(list)
    for label, terms, relation, rhs in program.constraints():
        clock.tick()
        left = [Term(variables[k].label, coefficient=a) for k, a in terms if a > 0 or rhs]
        right = [Term(variables[k].label, coefficient=-a) for k, a in terms if a < 0 and not rhs]
        left.sort(key=lambda term: term.label.symbol != "gamma")
        kinds[label.symbol].append(Inequality(left, relation, right or number(rhs)))
    whole = max(len(variables), len(program.rhs)) <= _WHOLE
    most = _WHOLE if whole else _MOST_ROWS
    blocks = [
        Block(rows[:most], f"{len(rows) - most:,} more" * (len(rows) > most))
        for rows in kinds.values()
    ]
    objective = [Term(own.label, coefficient=own.cost) for own in variables if own.cost]
    return Listing(objective, blocks, _WHOLE if whole else MOST_TERMS)


def _excerpt(walkthrough: Walkthrough, reason: str) -> Programs:
    """The first rows of the primal, and from the dual the constraints of least slack."""
    slacks = walkthrough.slacks or walkthrough.lp_slacks
    known = list(slacks.constraints) if slacks else []
    if duality := walkthrough.duality:
        known += [own for line in duality.lines for own in line.constraints]
    known = list({own.where: own for own in known if own.left and own.right}.values())
    sets = [own for own in known if own.kind == "configuration" and own.rhs]
    sets = sorted(sets, key=lambda own: len(own.left))[:_EXCERPT]
    first = [own for own in known if own.kind != "configuration"][:_EXCERPT]
    objective = [Term(Label("z", own.right[0].label.names), coefficient=own.rhs) for own in sets]
    dual = [
        Block([Inequality(own.left, own.relation, own.right) for own in first], "more"),
        Block([Inequality(own.left, own.relation, number(own.rhs)) for own in sets], "more"),
    ]
    primal = [Block(list(islice(walkthrough.view.first_rows(), _EXCERPT)), "more")]
    return Programs(Listing(objective, primal), Listing([], dual), reason)
