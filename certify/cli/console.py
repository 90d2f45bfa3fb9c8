"""What every command shares at the terminal: exit codes, errors, the time limit and progress."""

import contextlib
import functools
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from typing import Any, ParamSpec

import typer

from certify.cli import deadline

P = ParamSpec("P")

EXIT = {"certified": 0, "refuted": 1, "undecided": 3}
BAD_INPUT = 2
CRASH = 70
INTERRUPTED = 130
CLOSED_PIPE = 141


def guarded(command: Callable[P, None], limited: bool = True) -> Callable[P, None]:
    """Give every way of ending its own exit code, so that only a refutation exits 1.

    If it is ``limited``, the command's ``time_limit`` holds for all of it.
    """

    @functools.wraps(command)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> None:
        seconds: Any = kwargs.get("time_limit") if limited else None
        try:
            if kwargs.get("json"):
                _reserve_output()
            try:
                deadline.start(seconds, bool(kwargs.get("json")))
                command(*args, **kwargs)
            finally:
                sys.stdout.flush()
        except typer.BadParameter:
            raise
        except typer.Exit as stop:
            raise _exit(stop.exit_code) from None
        except KeyboardInterrupt:
            print("interrupted", file=sys.stderr)
            raise _exit(INTERRUPTED) from None
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise _exit(CLOSED_PIPE) from None
        except BaseException as error:  # sys.exit(1) in a library is no refutation
            raise _exit(_explain(error)) from None
        deadline.finish(0)

    return wrapper


def _exit(status: int) -> typer.Exit:
    deadline.finish(status)
    return typer.Exit(status)


def show(result: object) -> None:
    """Print a command's answer whole, with one line break at its end."""
    text = str(result).rstrip("\n")
    with deadline.printing():
        print(text, flush=True)


def _reserve_output() -> None:
    """Leave standard output to ``print``: a plug-in's compiled code and children get stderr."""
    stream = sys.__stdout__
    if stream is not None and stream is sys.stdout and sys.stderr is not None:
        sys.stdout = os.fdopen(os.dup(1), "w", encoding=stream.encoding, errors=stream.errors)
        os.dup2(2, 1)


def _explain(error: BaseException) -> int:
    from instances.basics.errors import CertifyError, OutOfTimeError, UnfinishedError

    if isinstance(error, OutOfTimeError):
        message, output = deadline.last_words()
        with deadline.printing():
            print(message, end="", file=sys.stderr)
            print(output, end="", flush=True)
        return EXIT["undecided"]
    if isinstance(error, UnfinishedError):
        print(f"undecided: {error}", file=sys.stderr)
        return EXIT["undecided"]
    if isinstance(error, CertifyError):
        print(f"error: {error}", file=sys.stderr)
        return BAD_INPUT
    traceback.print_exception(error)
    print("error: lp-certify itself failed, so nothing is certified or refuted", file=sys.stderr)
    return CRASH


@contextlib.contextmanager
def working() -> Iterator[None]:
    """Send notes, a plug-in's prints and, on a terminal, progress to standard error."""
    from instances.basics import clock
    from instances.basics.notes import diverted_notes

    def watch(step: str) -> None:
        deadline.note(step)
        if bar:
            bar.update(task, description=step)

    bar = None
    with contextlib.ExitStack() as stack:
        if sys.stderr.isatty():
            from rich.console import Console
            from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

            text = TextColumn("{task.description}", markup=False)
            console = Console(stderr=True, soft_wrap=True)
            columns = SpinnerColumn(), text, TimeElapsedColumn()
            bar = stack.enter_context(Progress(*columns, console=console, transient=True))
            task = bar.add_task("reading", total=None)
        stack.enter_context(clock.watched(watch))
        tell_once = functools.cache(lambda note: print(note, file=sys.stderr))
        stack.enter_context(diverted_notes(tell_once))
        stack.enter_context(contextlib.redirect_stdout(sys.stderr))
        yield
