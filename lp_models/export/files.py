"""Write a program in the format that a file's name asks for."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from instances.basics.errors import InputError, printable
from instances.basics.files import write_whole
from lp_models.explicit.configurations import MOST
from lp_models.export.solver_files import lp_lines, mps_lines
from lp_models.export.tex import MOST_TYPESET, tex_lines
from lp_models.solving.linear_program import LinearProgram


class Format(NamedTuple):
    lines: Callable[[LinearProgram], Iterator[str]]
    most: int
    """The configurations that it is of any use for."""


_FORMATS = {
    ".lp": Format(lp_lines, MOST),
    ".mps": Format(mps_lines, MOST),
    ".tex": Format(tex_lines, MOST_TYPESET),
}


def format_of(path: str | os.PathLike[str]) -> Format:
    if (found := _FORMATS.get(Path(path).suffix.lower())) is None:
        raise InputError("expected a name that ends in .lp, .mps or .tex", printable(str(path)))
    return found


def write(program: LinearProgram, path: str | os.PathLike[str]) -> None:
    """Write a .lp, .mps or .tex file, whole or not at all."""
    write_whole(path, format_of(path).lines(program))
