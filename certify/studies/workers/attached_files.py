"""Files that travel with a task, for a worker that may not have them."""

import hashlib
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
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
                files[name] = _contents(path)
            except OSError as error:
                raise InputError(f"cannot be read: {error.strerror}", printable(path)) from None
        return cls(folder, files)

    @property
    def fingerprint(self) -> str:
        return digest(*(part for file in self.files.items() for part in file))

    def _is_at_home(self) -> bool:
        try:
            return AttachedFiles.of(self.folder, self.files) == self
        except InputError:
            return False

    def unpack(self, into: str) -> str:
        """A folder with exactly these files: their own if they are there, or else ``into``."""
        if self._is_at_home():
            return self.folder
        for name, contents in self.files.items():
            path = Path(into, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(contents)
        return into

    @contextmanager
    def unpacked(self) -> Iterator[str]:
        with tempfile.TemporaryDirectory() as scratch:
            yield self.unpack(scratch)

    def at_home(self, message: str, folder: str) -> str:
        """A message about the files in ``folder``, as it would read about the originals."""
        if folder == self.folder:
            return message
        return message.replace(os.path.join(folder, ""), printable(os.path.join(self.folder, "")))


def _contents(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read(MAX_BYTES + 1)
