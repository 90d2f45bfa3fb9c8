"""The command line. It only parses arguments, and imports its work when that is needed."""

import contextlib
import gc
import io
import os
import sys
import threading
from functools import partial
from pkgutil import resolve_name
from typing import Any

import typer
from typer.core import TyperGroup

from certify.cli import deadline
from certify.cli.console import CLOSED_PIPE, CRASH, INTERRUPTED, guarded
from certify.cli.options import with_groups

COMMANDS = {
    "run": "certify.cli.run:command",
    "examples": "certify.cli.files:examples",
    "proofs": "certify.cli.proofs:command",
    "explain": "certify.cli.run:explain",
    "lp": "certify.cli.files:lp",
    "verify": "certify.cli.verify:command",
    "smoothness": "certify.cli.smoothness:command",
    "audit": "certify.cli.audit:command",
    "search": "certify.cli.search:command",
    "hardness": "certify.cli.hardness:command",
    "worst-case": "certify.cli.worst_case:command",
    "exhaust": "certify.cli.exhaust:command",
    "families": "certify.cli.exhaust:families",
    "batch": "certify.cli.batch:command",
    "convert": "certify.cli.files:convert",
    "generate": "certify.cli.files:generate",
    "schema": "certify.cli.files:schema",
}
_LIMIT_EACH_INSTANCE = {"batch"}


class _Commands(TyperGroup):
    """Imports and builds only the command that is asked for."""

    def list_commands(self, ctx: Any) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        for name in [cmd_name] if cmd_name in COMMANDS else COMMANDS:  # all, to suggest one
            command, alone = resolve_name(COMMANDS[name]), _plain_app()
            alone.command(name)(guarded(with_groups(command), name not in _LIMIT_EACH_INSTANCE))
            self.commands[name] = typer.main.get_command(alone)
        return self.commands.get(cmd_name)


_plain_app = partial(
    typer.Typer, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
app = _plain_app(cls=_Commands)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"lp-certify {version('lp-certify')}")
        raise typer.Exit


@app.callback(no_args_is_help=True, context_settings={"help_option_names": ["-h", "--help"]})
def _root(
    version: bool = typer.Option(
        False, "--version", callback=_print_version, is_eager=True, help="Print the version."
    ),
) -> None:
    """Check the proofs of online primal-dual algorithms by computation.

    Exit status: 0 certified, 1 refuted, 2 bad input, 3 undecided.

    Example: certify run two-machines
    """


def main() -> None:
    deadline.own_the_process()
    gc.set_threshold(50_000)  # imports make many objects and no garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Files and pipes get UTF-8, which JSON requires; a terminal keeps its own encoding.
            stream.reconfigure(
                encoding=None if stream.isatty() else "utf-8", errors="backslashreplace"
            )
    try:
        app(prog_name="certify")
    except OSError as error:  # not even a message can be shown, and Python would exit 1
        os._exit(CLOSED_PIPE if isinstance(error, BrokenPipeError) else CRASH)
    except SystemExit as stop:
        if isinstance(stop.__context__, BrokenPipeError):  # so would the argument parser
            os._exit(CLOSED_PIPE)
        if isinstance(cause := stop.__context__, typer.Abort):
            os._exit(INTERRUPTED if isinstance(cause.__context__, KeyboardInterrupt) else CRASH)
        if stop.code not in (None, 0, 2) and not isinstance(cause, typer.Exit):
            raise RuntimeError("the process was ended, and not by a command") from stop
        if any(thread.name == "HiGHS" for thread in threading.enumerate()):
            # A solver that is still winding down would hold up the exit.
            with contextlib.suppress(OSError):
                sys.stdout.flush()
                sys.stderr.flush()
            os._exit(stop.code if isinstance(stop.code, int) else 0)
        raise
