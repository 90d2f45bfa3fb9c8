"""Whether a list of branches proves that no solution beats a given value."""

from collections.abc import Sequence
from fractions import Fraction

from instances.basics import clock
from instances.problems.integer_program import Box, Branch, IntegerProgram


def flaw_in_branches(
    program: IntegerProgram, value: Fraction, branches: Sequence[Branch]
) -> str | None:
    """None if the splits leave out no solution, and the steps empty every box not split."""
    goal = program.goal(value)
    waiting: list[Box | None] = [program.box]
    for number, branch in enumerate(branches):
        if not waiting:
            return f"branch {number} belongs to no split"
        box = waiting.pop()
        for step in branch.steps:
            clock.tick()
            if step.weight < 0 or not all(0 <= row < len(program.rows) for row in step.rows):
                return f"branch {number} has a negative weight, or a row that the program lacks"
            box = box and program.narrow(box, step, goal).box
        if branch.split is not None:
            variable, most = branch.split
            if not (0 <= variable < len(program.whole) and program.whole[variable]):
                return f"branch {number} splits what is not a whole variable"
            waiting += reversed(box.split(variable, most)) if box else [None, None]
        elif box is not None:
            return f"branch {number} may hold a better solution"
    return "a branch is missing" if waiting else None
