"""``certify examples``."""

from typing import Annotated

import typer


def command(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The one to print.")] = None,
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
