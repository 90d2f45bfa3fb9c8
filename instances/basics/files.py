"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from instances.basics.errors import InputError, printable

drafts: set[Path] = set()
"""The files being written, for whoever ends the process abruptly to remove."""


def require_writable(path: str | os.PathLike[str]) -> None:
    """Refuse, before any work is spent, a path that plainly cannot be written."""
    target = Path(path)
    if target.is_dir():
        raise InputError("cannot be written: it is a folder", printable(str(path)))
    if not target.parent.is_dir():
        raise InputError("cannot be written: its folder does not exist", printable(str(path)))
    if not _is_special(target) and not os.access(os.path.dirname(os.path.realpath(path)), os.W_OK):
        raise InputError("cannot be written: its folder is not writable", printable(str(path)))


def _is_special(path: str | os.PathLike[str]) -> bool:
    """A device or a pipe, such as /dev/stdout, must be written to and never replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


def write_whole(path: str | os.PathLike[str], text: str | bytes | Iterable[str]) -> None:
    """Write UTF-8 text, or bytes. Any failure, Ctrl-C included, leaves ``path`` as it was."""
    require_writable(path)
    special = _is_special(path)
    target = Path(path) if special else Path(path).resolve()
    draft = target if special else target.with_name(f".{secrets.token_hex(8)}.part")
    if not special:
        drafts.add(draft)
    try:
        with draft.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
            if isinstance(text, bytes):
                file.buffer.write(text)
            else:
                file.writelines([text] if isinstance(text, str) else text)
        if not special:
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", printable(str(path))) from error
    finally:
        if not special:
            draft.unlink(missing_ok=True)
            drafts.discard(draft)


def require_distinct(outputs: Iterable[Path], inputs: Iterable[str | Path | None]) -> None:
    """Refuse outputs that cannot be written, or would replace an input or each other."""
    taken = {os.path.realpath(path) for path in inputs if path and os.path.isfile(path)}
    for path in outputs:
        require_writable(path)
        if os.path.realpath(path) in taken:
            cause = "cannot be written: this command already reads or writes that file"
            raise InputError(cause, printable(str(path)))
        taken.add(os.path.realpath(path))
