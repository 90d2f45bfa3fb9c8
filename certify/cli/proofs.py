"""``certify proofs``: list the classic proofs, or print one."""

import ast
from importlib.resources import files

import typer

from certify.algorithms import PROOFS
from instances.basics.errors import InputError, hint, printable


def command(
    name: str | None = typer.Argument(None, metavar="[NAME]", help="The one to print."),
) -> None:
    """List the classic proofs, or print one as a file to start from.

    A NAME works as --algorithm NAME, and the printed file as --algorithm mine.py:Class.

    Example: certify proofs ski-rental > mine.py
    """
    if name is None:
        width = max(map(len, PROOFS))
        for proof in PROOFS:
            statement = ast.get_docstring(ast.parse(_source(proof))) or ""
            print(f"{proof:{width}}  {statement.splitlines()[0].removesuffix('.')}")
    elif name in PROOFS:
        # A copy goes by its file and class, so that no report takes it for the original.
        print(_source(name).replace(f'    name = "{name}"\n', "", 1), end="")
    else:
        offered = hint(name, PROOFS, "certify proofs lists them")
        raise InputError(f"there is no such proof; {offered}", printable(name))


def _source(name: str) -> str:
    file = files("certify.algorithms.proofs") / f"{name.replace('-', '_')}.py"
    return file.read_text(encoding="utf-8")
