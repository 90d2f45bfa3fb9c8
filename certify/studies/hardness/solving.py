"""``certify.hardness``: solve the tree's LP, and read the adversary and the policy from it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from certify.running.pipeline import read_time_limit
from certify.studies.families import FamilyLike, read_family
from certify.studies.hardness.program import Program, Source, Stop
from certify.studies.hardness.result import Draw, Hardness, Move, Multiplier
from certify.studies.hardness.tree import Tree
from certify.studies.ratios import BestRatio
from instances.basics import alarm, clock
from instances.basics.errors import InputError, OutOfTimeError, UnfinishedError, quote
from instances.basics.numbers import ONE, total
from lp_models.solving.folding import solve_checked
from lp_models.solving.simplex import Optimal

_FIRST_PART = 16


def hardness(
    family: FamilyLike, *, time_limit: float | None = 60, size: int | None = None, **reading: Any
) -> Hardness:
    """The best ratio against the LP that any fractional online algorithm has on a family.

    The adversary, a distribution over prefixes, proves that none is better, and the policy attains
    it on every prefix. Both are checked in rationals. At the time limit the status is "undecided",
    and a part of the family gives a lower bound. Past a size limit it raises ``UnfinishedError``.

    ``family``, ``size`` and ``reading`` are as for ``exhaust``.
    """
    with clock.limit(read_time_limit(time_limit)):
        tree, whole = Tree(read_family(family, size, **reading)), False
        with suppress(OutOfTimeError), clock.limit(0.75 * clock.remaining()), alarm.enforced():
            tree.grow()
            whole = True
        if whole and not tree.prefixes:
            raise InputError("has no instance with an arrival", quote(tree.family.name, 200))
        program = Program(tree, tree.kind[1] if tree.kind else 1)
        with suppress(OutOfTimeError), clock.limit((0.8 if whole else 0.4) * clock.remaining()):
            program.build()
        why = "The time limit was reached."
        if whole and len(program.prefixes) == tree.prefixes:
            try:
                with clock.limit(0.9 * clock.remaining()):
                    result = _solve(program, tree.prefixes)
            except UnfinishedError as error:
                why = f"The LP was not solved: {error}."
            else:
                if result.status == "exact" and not _has_stops(program):
                    cause = "every prefix has an LP value below 0, where a ratio means nothing"
                    raise InputError(cause, quote(tree.family.name, 200))
                return result
        return _from_a_part(program, why)


def _has_stops(program: Program) -> bool:
    return any(isinstance(own, Stop) for own in program.sources)


def _from_a_part(program: Program, why: str) -> Hardness:
    """What is hard on a part of the family is hard on all of it; but a policy for it is no use."""
    result, count, done = _blank(program), _FIRST_PART, 0
    with suppress(UnfinishedError):
        while done < len(program.prefixes) and result.status != "infeasible":
            result = _solve(program, min(count, len(program.prefixes)))
            done, count = min(count, len(program.prefixes)), 4 * count
    notes = [*result.notes, f"{why} This is proved from the first {done:,} prefixes alone."]
    if result.status in ("unbounded", "infeasible"):
        return replace(result, policy=None, notes=notes)
    ratio = BestRatio.between(result.ratio.exact or ONE, None)
    return replace(result, status="undecided", ratio=ratio, policy=None, notes=notes)


def _blank(program: Program) -> Hardness:
    tree = program.tree
    return Hardness(
        format=1,
        status="undecided",
        family=tree.family.name,
        sense=tree.kind and ("min" if program.sign > 0 else "max"),
        instances=tree.instances,
        prefixes=tree.prefixes,
        ratio=BestRatio.between(None, None),
        adversary=[],
        multipliers=[],
        policy=None,
        notes=_notes(program),
    )


def _solve(program: Program, count: int) -> Hardness:
    answer, result = solve_checked(program.lp(count)), _blank(program)
    if not isinstance(answer, Optimal):
        # The ratio is free, so what stands in the way is a row, or a prefix of LP value 0.
        feasible = solve_checked(program.lp(count, with_ratio=False))
        if isinstance(feasible, Optimal):
            return _with_adversary(replace(result, status="unbounded"), program, answer.y)
        return _with_trap(replace(result, status="infeasible"), program, feasible.y)
    result, factor = _with_adversary(result, program, answer.y), answer.x[0]
    online = factor * total(own.probability * (own.lp or 0) for own in result.adversary)
    if factor <= 0:
        return replace(result, status="unbounded", _online=online)
    policy = [
        Move(
            number,
            own.parent,
            min(own.node.members.values()) + 1,
            own.node.source.name,
            {name: answer.x[j] for name, j in own.decisions.items()},
        )
        for number, own in enumerate(program.prefixes[:count])
    ]
    ratio = BestRatio.exactly(factor**program.sign)
    return replace(result, status="exact", ratio=ratio, policy=policy, _online=online)


def _with_adversary(result: Hardness, program: Program, y: Mapping[int, Fraction]) -> Hardness:
    """The multipliers of the ratio's rows, scaled to sum to 1, are the probabilities."""
    stops = {own: abs(v) for i, v in y.items() if isinstance(own := program.sources[i], Stop)}
    scale, draws = total(stops.values()), []
    for stop, weight in clock.ticking(stops.items()):
        node = program.prefixes[stop.prefix].node
        member, instance = node.members[stop.constant] + 1, node.instance(stop.constant)
        draws.append(Draw(weight / scale, Fraction(stop.lp), member, stop.prefix, instance))
    return replace(result, adversary=draws, multipliers=_multipliers(program, y, scale or ONE))


def _with_trap(result: Hardness, program: Program, y: Mapping[int, Fraction]) -> Hardness:
    """The longest prefixes whose rows are in Farkas's proof, each as likely as the next."""
    involved = {program.sources[i].prefix for i in y}
    for number in sorted(involved):
        above = program.prefixes[number].parent
        while above is not None:
            involved.discard(above)
            above = program.prefixes[above].parent
    draws = []
    for number in sorted(involved):
        node = program.prefixes[number].node
        constant, member = next(iter(node.members.items()))
        draws.append(Draw(ONE / len(involved), None, member + 1, number, node.instance(constant)))
    return replace(result, adversary=draws, multipliers=_multipliers(program, y, ONE))


def _multipliers(program: Program, y: Mapping[int, Fraction], scale: Fraction) -> list[Multiplier]:
    sources = ((program.sources[i], value) for i, value in y.items())
    return [Multiplier(*own, value / scale) for own, value in sources if isinstance(own, Source)]


def _notes(program: Program) -> list[str]:
    tree, notes = program.tree, []
    steps = (own.node.step for own in program.prefixes)
    if any(own.integer for step in (*tree.roots, *steps) for own in step.variables):
        notes.append(
            "Integer marks are dropped. The lower bound holds for algorithms that keep them too, "
            "against the LP; the policy may be fractional."
        )
    if program.below_zero:
        notes.append(
            f"Prefixes with an LP value below 0 have no ratio, and need only be feasible: "
            f"there are {program.below_zero:,}."
        )
    if len(tree.roots) > 1:
        notes.append(
            f"The instances start in {len(tree.roots):,} different ways, which an algorithm can "
            "tell apart before the first arrival."
        )
    if tree.order_tells_apart():
        notes.append(
            "Some arrivals differ only in the order of their variables or rows, which an algorithm "
            "can see. List them in one order, and the lower bound may rise."
        )
    return notes
