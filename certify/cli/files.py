"""The commands that judge nothing: they print or write an instance, its LP or its schema."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from certify.cli import deadline, options
from certify.cli.console import show, working
from certify.cli.options import option

if TYPE_CHECKING:
    from instances.problems.any_problem import Instance


def examples(
    name: str | None = typer.Argument(None, metavar="[NAME]", help="The one to print."),
) -> None:
    """List the bundled instances, or print one. A NAME works wherever a FILE does.

    Example: certify examples two-machines > mine.json
    """
    from instances.formats.bundled import example_text, examples

    if name is not None:
        print(example_text(name), end="")
        return
    summaries = examples()
    width = max(map(len, summaries))
    for example, summary in summaries.items():
        print(f"{example:{width}}  {summary}")


def lp(
    *,
    file: str = options.FILE,
    reading: options.Reading,
    primal: Path | None = option("--primal", "OUT", "Write the LP, as .lp, .mps or .tex."),
    dual: Path | None = option("--dual", "OUT", "Write its dual, as .lp, .mps or .tex."),
    time_limit: float | None = options.NO_TIME_LIMIT,
    print_dual: bool = typer.Option(False, "--print-dual", help="Print the dual, not the LP."),
) -> None:
    """Write an instance's LP and its dual. With no OUT, print the LP.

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
    printed = dual_program if print_dual else None if wanted else primal_program
    require_distinct([out for out, _, _ in wanted], [file, reading.trips])
    with working():
        with deadline.reading(file):
            instance = instances.load(file, **vars(reading))
        try:
            with deadline.stage("building the LP"):
                programs = [(build(instance, most), out) for out, build, most in wanted]
                text = "".join(plain_lines(printed(instance))) if printed else ""
        except TooLargeError as error:
            raise InputError(f"too large to write out: {error}", printable(file)) from None
        for program, out in programs:
            with deadline.stage(f"writing {printable(str(out))}"):
                write(program, out)
    if text:
        show(text)


def convert(
    *,
    file: str = options.FILE,
    reading: options.Reading,
    out: Path | None = options.OUT,
    time_limit: float | None = options.NO_TIME_LIMIT,
) -> None:
    """Print any readable input as an instance file, which gives the same report.

    Example: certify convert two-machines --cost power:3 --out cubic.json
    """
    import instances
    from instances.basics.files import require_distinct

    require_distinct([out] if out else [], [file, reading.trips])
    with working(), deadline.reading(file):
        instance = instances.load(file, **vars(reading))
    _print_or_save(instance, out)


def generate(
    kind: str | None = typer.Argument(
        None, metavar="[KIND]", help="Leave it out to list the kinds."
    ),
    seed: int | None = options.SEED,
    requests: int | None = option("--requests", "N", "Requests, demands, jobs or clients."),
    resources: int | None = option("--resources", "N", "Resources, nodes, machines or facilities."),
    rows: int | None = option("--rows", "N", "Covering or packing rows."),
    paths: int | None = options.PATHS,
    dimensions: int | None = option("--dimensions", "N", "Of a job's load."),
    slots: int | None = option("--slots", "N", "Time slots."),
    cost: str | None = option(
        "--cost",
        "SPEC",
        "A curve such as power:3; or a type such as plateau, coverage or mixed, whose numbers "
        "are drawn.",
    ),
    constraint: str | None = option("--constraint", "C", "knapsack, matching, partition or mixed."),
    out: Path | None = options.OUT,
) -> None:
    """Print a seeded random instance, or one of a family of worst cases.

    Example: certify generate routing --seed 7 --requests 20 --paths 2
    """
    import instances
    from instances.generators import defaults

    sizes = {"requests": requests, "resources": resources, "rows": rows, "paths": paths}
    shapes = {"dimensions": dimensions, "slots": slots, "cost": cost, "constraint": constraint}
    given = {name: value for name, value in (sizes | shapes).items() if value is not None}
    if kind is None:
        if given or out or seed is not None:
            raise instances.InputError("name a KIND; certify generate alone lists them")
        summaries = instances.generator_kinds()
        width = max(map(len, summaries))
        for name, summary in summaries.items():
            usual = " ".join(f"--{key} {value}" for key, value in defaults(name).items())
            print(f"{name:{width}}  {summary}\n{'':{width}}    {usual}")
        return
    _print_or_save(instances.generate(kind, seed or 0, **given), out)


def schema() -> None:
    """Print the JSON Schema of an instance file, which its "$schema" key can show to an editor.

    Example: certify schema > instance.schema.json
    """
    from instances.formats.schema import schema

    print(json.dumps(schema(), indent=2))


def _print_or_save(instance: "Instance", out: Path | None) -> None:
    import instances

    with working(), deadline.stage("writing the instance"):
        if out:
            instances.save(instance, out)
            return
        text = instances.dumps(instance)
    show(text)
