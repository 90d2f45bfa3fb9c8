"""What the texts of the studies share."""

from collections.abc import Iterable

from certify.views.problems import view_of
from certify.views.summary.text import wrapped_table
from instances.basics.errors import InputError
from instances.basics.terminal import wrapped
from instances.formats.writing import dumps
from instances.problems.any_problem import Instance

_LONGEST = 4000


def in_blocks(*blocks: Iterable[str]) -> str:
    """Each block of lines that has any, with an empty line between them."""
    return "\n\n".join(filter(None, map("\n".join, blocks)))


def as_lines(sentences: Iterable[str]) -> list[str]:
    """Each sentence begins a line, and is wrapped."""
    return [line for sentence in sentences for line in wrapped(sentence)]


def instance_text(instance: Instance) -> str:
    """Its file, for a message."""
    try:
        text = dumps(instance).rstrip()
    except InputError as error:
        return f"The instance cannot be written as a file: {error}"
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "… (instances.save writes it all)"


def instance_outline(instance: Instance) -> str | None:
    """It as on paper, where that is easier to read than its file."""
    lines = view_of(instance).outline()
    return "\n".join(wrapped_table(lines)) if lines else None
