"""What the commands that find an instance do with ``--out``."""

import shlex
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from certify.cli.console import show


def require_free(out: Path | None, family: str | None, algorithm: Any = None) -> None:
    """Refuse an output that would replace a file of the family, or the plug-in."""
    from certify.running.player import plugin_file
    from certify.studies.families.reading import family_files
    from instances.basics.files import require_distinct

    if out:
        require_distinct([out], [plugin_file(algorithm), *family_files(family)])


def show_found(
    result: Any, out: Path | None, json: bool, options: Sequence[str] | None = None
) -> None:
    """Print the result and write its instance. With ``options``, say how to run that again."""
    import instances
    from instances.basics.errors import printable

    try:
        show(result.to_json() if json else result)
    finally:
        if out and result.instance:
            instances.save(result.instance, out)
    if out and not result.instance:
        print(printable(f"note: nothing was written to {out}"), file=sys.stderr)
    elif out and not json and options is not None:
        print("\nRun it again:", printable(shlex.join(["certify", "run", str(out), *options])))
