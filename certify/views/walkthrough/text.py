"""The walkthrough in the terminal."""

from collections.abc import Iterable, Iterator, Sequence

from certify.views.problems.constraints import Constraint
from certify.views.problems.statement import Part
from certify.views.summary import words
from certify.views.summary.text import report_text, wrapped_table
from certify.views.symbols import RELATIONS, number, sum_text
from certify.views.walkthrough import Walkthrough, definitions
from certify.views.walkthrough.trace import Step
from instances.basics.errors import shorten
from instances.basics.terminal import figure, table, wrapped

_MOST_CONSTRAINTS = 24


def walkthrough_text(walkthrough: Walkthrough) -> str:
    trace = walkthrough.trace
    blocks = [*_instance(walkthrough), _opening(walkthrough)]
    blocks += [_step(step, trace.arrivals) for step in trace.steps]
    blocks += [_duality(walkthrough), _violated(walkthrough), _tight(walkthrough)]
    texts = ("\n".join(block) for block in blocks)
    return "\n\n".join([*filter(None, texts), report_text(walkthrough.figures)])


def _indented(text: str, depth: int = 2, hanging: int = 2) -> list[str]:
    return wrapped(" " * depth + text, " " * (depth + hanging))


def _instance(walkthrough: Walkthrough) -> Iterator[Iterable[str]]:
    statement, description = walkthrough.view.statement(), walkthrough.run.instance.description
    title = "The instance" + f": {shorten(description, 2000)}" * bool(description)
    yield [*wrapped(title, "  "), *_indented(statement.task, 2, 0)]
    yield from (_part(own) for own in statement.parts if own.lines)


def _part(part: Part) -> Iterator[str]:
    yield part.title
    yield from wrapped_table(part.lines)
    if part.more:
        yield f"  … and {part.more:,} more"


def _opening(walkthrough: Walkthrough) -> Iterator[str]:
    figures, trace = walkthrough.figures, walkthrough.trace
    yield from wrapped(f"The run of {figures.algorithm}")
    pair = words.parameters_sentence(figures)
    paragraphs = [
        f"{definitions.ratio_in_brief(figures)} {definitions.duality_in_brief(figures)}",
        " ".join([definitions.totals_in_brief(figures), *walkthrough.view.legend()])
        + f" Here {pair}." * bool(pair),
        "A * marks what the algorithm chose or changed."
        * any(any(own.decision.taken) for own in trace.steps),
    ]
    for paragraph in filter(None, [*paragraphs, trace.warning, *trace.notes]):
        yield from ["", *_indented(paragraph, 2, 0)]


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


def _duality(walkthrough: Walkthrough) -> Iterator[str]:
    if (duality := walkthrough.duality) is None:
        return
    yield "Weak duality: why feasible duals prove a bound"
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


def _violated(walkthrough: Walkthrough) -> Iterator[str]:
    if walkthrough.figures.dual.violations and (slacks := walkthrough.slacks):
        yield f"Violated by the run's {'expected ' * bool(walkthrough.figures.random)}dual"
        yield from _listed(slacks.having("violated"), slacks.notes)


def _tight(walkthrough: Walkthrough) -> Iterator[str]:
    yield "Tight at the LP's optimum (no room to spare)"
    if (slacks := walkthrough.lp_slacks) is None:
        yield from _indented(f"The LP was not solved: {walkthrough.figures.lp.reason}.")
        return
    tight = slacks.having("tight")
    share = f"{len(tight):,} of the {len(slacks.constraints):,}" if slacks.whole else "these"
    yield from _indented(
        f"An optimal dual has objective {figure(walkthrough.figures.lp.value)}, and meets {share} "
        f"constraints with equality. {walkthrough.view.slackness}."
    )
    yield from _listed(tight, slacks.notes)
