"""``certify generate``."""

from typing import Annotated

import typer

from certify.cli import options
from certify.cli.options import option


def command(
    kind: Annotated[
        str | None, typer.Argument(metavar="[KIND]", help="Leave it out to list the kinds.")
    ] = None,
    seed: options.Seed = None,
    requests: Annotated[
        int | None, option("--requests", "N", "Requests, demands, jobs or clients.")
    ] = None,
    resources: Annotated[
        int | None, option("--resources", "N", "Resources, nodes, machines or facilities.")
    ] = None,
    rows: Annotated[int | None, option("--rows", "N", "Covering or packing rows.")] = None,
    paths: options.Paths = None,
    dimensions: Annotated[int | None, option("--dimensions", "N", "Of a job's load.")] = None,
    slots: Annotated[int | None, option("--slots", "N", "Time slots.")] = None,
    cost: Annotated[
        str | None,
        option(
            "--cost",
            "SPEC",
            "A curve such as power:3; or a type such as plateau, coverage or mixed, whose numbers "
            "are drawn.",
        ),
    ] = None,
    constraint: Annotated[
        str | None, option("--constraint", "C", "knapsack, matching, partition or mixed.")
    ] = None,
    out: options.Out = None,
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
    instance = instances.generate(kind, seed or 0, **given)
    if out:
        instances.save(instance, out)
    else:
        print(instances.dumps(instance), end="")
