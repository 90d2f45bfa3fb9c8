"""Files that travel with a task, for a worker that may not have them."""

import hashlib
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from instances.basics.errors import InputError, printable
from instances.formats.text import MAX_BYTES


def digest(*parts: object) -> str:
    """A fingerprint of bytes, and of plain values."""
    result = hashlib.sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else ascii(part).encode()
        result.update(b"%d:" % len(data) + data)
    return result.hexdigest()


@dataclass(frozen=True)
class AttachedFiles:
    """The contents of some files of ``folder``, by their paths within it."""

    folder: str
    files: Mapping[str, bytes]

    @classmethod
    def of(cls, folder: str, names: Iterable[str]) -> "AttachedFiles":
        files = {}
        for name in sorted(names):
            path = os.path.join(folder, name)
            try:
                with open(path, "rb") as file:
                    files[name] = file.read(MAX_BYTES + 1)
            except OSError as error:
                raise InputError(f"cannot be read: {error.strerror}", printable(path)) from None
        return cls(folder, files)

    @property
    def fingerprint(self) -> str:
        return digest(*(part for file in self.files.items() for part in file))

    def unpack(self, into: str) -> str:
        """A folder with exactly these files: their own if they are there, or else ``into``."""
        with suppress(InputError):
            if AttachedFiles.of(self.folder, self.files) == self:
                return self.folder
        for name, contents in self.files.items():
            path = Path(into, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(contents)
        return into

    def at_home(self, message: str, folder: str) -> str:
        """A message about the files in ``folder``, as it would read about the originals."""
        if folder == self.folder:
            return message
        return message.replace(os.path.join(folder, ""), printable(os.path.join(self.folder, "")))
