"""The story in the terminal."""

from collections.abc import Iterator, Sequence

from certify.report import words
from certify.report.text import report_text
from certify.story import Story
from certify.story.constraints import Constraint
from certify.story.symbols import RELATIONS, counted, number, sum_text
from certify.story.trace import Step
from certify.terminal import figure, table, wrapped
from instances.errors import shorten

_MOST_CONSTRAINTS = 24


def story_text(story: Story) -> str:
    blocks = [
        _opening(story),
        *(_step(step, story.trace.arrivals) for step in story.trace.steps),
        _duality(story),
        _violated(story),
        _tight(story),
    ]
    texts = ("\n".join(block) for block in blocks)
    return "\n\n".join([*filter(None, texts), report_text(story.report)])


def _indented(text: str, depth: int = 2) -> list[str]:
    return wrapped(" " * depth + text, " " * (depth + 2))


def _opening(story: Story) -> Iterator[str]:
    report, trace = story.report, story.trace
    arrivals = counted(trace.arrivals, "arrival")
    yield from wrapped(f"{report.algorithm} on this {report.problem} instance: {arrivals}.")
    pair = words.parameters_sentence(report)
    for sentence in filter(None, [pair and pair + ".", trace.warning, *trace.notes]):
        yield from wrapped(sentence)


def _step(step: Step, arrivals: int) -> Iterator[str]:
    decision = step.decision
    yield from wrapped(f"Arrival {step.number:,} of {arrivals:,}: {shorten(step.title, 70)}")
    yield from _indented(decision.question)
    marked = zip(decision.rows, decision.taken, strict=True)
    if rows := [("*" if taken else " ", *row) for row, taken in marked]:
        yield from table([(" ", *decision.columns), *rows])
    yield from _indented(decision.answer)
    totals = f"Online value {number(step.value)}"
    if step.dual is not None:
        since = f" since arrival {step.number - step.skipped - 1:,}" if step.skipped else ""
        yield from _indented(f"Duals{since}: {step.duals_sentence}.")
        totals += f", dual objective {number(step.dual)}"
    yield from _indented(totals + ".")
    for failure in step.failures:
        yield from _indented(f"FAILS: {failure}.")


def _constraint(own: Constraint, depth: int) -> list[str]:
    if own.left or own.right:
        what = f"{sum_text(own.left)} {RELATIONS[own.relation]} {sum_text(own.right)}"
    else:
        what = shorten(own.where, 160)
    state = "VIOLATED" if own.status == "violated" else own.status
    return _indented(f"{what}:  {own.numbers}, {state}", depth)


def _duality(story: Story) -> Iterator[str]:
    if (duality := story.duality) is None:
        return
    yield "Weak duality"
    yield from _indented(duality.introduction)
    for line in duality.lines:
        yield f"  {line.relation or ' '} {line.formula} = {number(line.value)}"
        yield from _indented(f"({line.reason})", 6)
        for own in line.constraints:
            yield from _constraint(own, 6)
        if line.more:
            yield f"      … and {line.more:,} more"
    yield from _indented(duality.conclusion)


def _listed(constraints: Sequence[Constraint], notes: Sequence[str]) -> Iterator[str]:
    for note in notes:
        yield from _indented(note)
    for own in constraints[:_MOST_CONSTRAINTS]:
        yield from _constraint(own, 4)
    if len(constraints) > _MOST_CONSTRAINTS:
        yield f"    … and {len(constraints) - _MOST_CONSTRAINTS:,} more"


def _violated(story: Story) -> Iterator[str]:
    if story.report.dual.violations and (slacks := story.slacks):
        yield "Violated by the run's dual"
        yield from _listed(slacks.having("violated"), slacks.notes)


def _tight(story: Story) -> Iterator[str]:
    yield "Tight at the LP's optimum"
    if (slacks := story.lp_slacks) is None:
        yield from _indented(f"The LP was not solved: {story.report.lp.reason}.")
        return
    tight = slacks.having("tight")
    share = f"{len(tight):,} of the {len(slacks.constraints):,}" if slacks.whole else "these"
    yield from _indented(
        f"An optimal dual has objective {figure(story.report.lp.value)}, and meets {share} "
        "constraints with equality. An optimal primal uses only variables whose constraint is "
        "tight."
    )
    yield from _listed(tight, slacks.notes)
