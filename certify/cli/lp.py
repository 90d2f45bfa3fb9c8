"""``certify lp``."""

import sys
from pathlib import Path
from typing import Annotated

from certify.cli import options
from certify.cli.console import working


def command(
    file: options.File,
    reading: options.Reading,
    primal: Annotated[
        Path | None, options.option("--primal", "OUT", "Write the LP, as .lp, .mps or .tex.")
    ] = None,
    dual: Annotated[
        Path | None, options.option("--dual", "OUT", "Write its dual, as .lp, .mps or .tex.")
    ] = None,
) -> None:
    """Write the explicit configuration LP and its dual. With no OUT, print the LP.

    Example: certify lp two-machines --primal primal.lp --dual dual.tex
    """
    import instances
    from instances.basics.errors import InputError, TooLargeError, printable
    from instances.basics.files import require_distinct
    from lp_models.export.files import format_of, write
    from lp_models.export.plain import plain_lines
    from lp_models.problems import dual_program, primal_program

    asked = ((primal, primal_program), (dual, dual_program))
    wanted = [(out, build, format_of(out).most) for out, build in asked if out]
    require_distinct([out for out, _, _ in wanted], [file, reading.trips])
    with working():
        instance = instances.load(file, **vars(reading))
        try:
            programs = [(build(instance, most), out) for out, build, most in wanted]
            shown = None if wanted else primal_program(instance)
        except TooLargeError as error:
            raise InputError(f"too large to write out: {error}", printable(file)) from None
        for program, out in programs:
            write(program, out)
    if shown:
        sys.stdout.writelines(plain_lines(shown))
