"""From what the user names to the cases of a batch: one for each row."""

import os
import pickle
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from inspect import signature
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

from certify.studies.batch.sweeps import sweep
from certify.studies.workers.attached_files import AttachedFiles, digest
from certify.studies.workers.shipping import by_value
from instances.basics import clock
from instances.basics.errors import InputError, printable, quote
from instances.basics.notes import diverted_notes
from instances.costs.cost_spec import parse_cost
from instances.formats import loading
from instances.formats.bundled import example_text, is_example
from instances.formats.loading import FilePath
from instances.formats.registry import FORMATS
from instances.formats.tntp import trips_beside
from instances.formats.writing import dumps
from instances.generators import generate
from instances.problems.any_problem import Instance

Sources: TypeAlias = FilePath | Instance | Iterable[FilePath | Instance] | Mapping[str, Instance]

_NOT_INSTANCES = re.compile(
    r"(?is)\..*|(readme|licen[cs]e|copying|makefile).*|.*~|.*(trips|flow|node)\.tntp(\.gz)?"
    r"|.*\.(py|pyc|ipynb|md|rst|tex|jsonl|xml|html|png|svg|pdf|toml|ya?ml|ini|sh|log|vipr)"
)
"""What a folder may hold besides its instances."""
_TABLES = (".csv", ".tsv", ".xlsx")
_READING = signature(loading.load).parameters.keys() - {"source", "index", "trips"}


@dataclass(frozen=True)
class Case:
    """A problem of a file, a generated instance, or an instance that is already built."""

    name: str
    path: str | None = None
    kind: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    instance: Instance | None = None
    attached: AttachedFiles | None = None
    pickled: bytes | None = None

    def packed(self) -> tuple["Case", str | None]:
        """The case with all that a worker needs, and a fingerprint of that if it can have one."""
        if self.instance is not None:
            case = replace(self, instance=None, pickled=by_value(self.instance, "the instance"))
            with suppress(InputError):  # a cost that is a Python function has no text
                return case, digest(dumps(self.instance))
            return case, None
        options = sorted(self.options.items())
        if self.path is None:
            return self, digest(self.kind, options)
        if not os.path.isfile(self.path):
            if os.path.exists(self.path) and not os.path.isdir(self.path):
                raise InputError("cannot be read: it is not a plain file", printable(self.path))
            if not is_example(self.path):
                loading.load(self.path)  # says what is wrong
            return self, digest(example_text(self.path), options)
        folder, name = os.path.split(self.path)
        names = [name]
        with suppress(InputError):
            names.append(trips_beside(Path(self.path)).name)
        files = AttachedFiles.of(folder, names)
        return replace(self, attached=files), digest(files.fingerprint, options)

    def load(self, notes: list[str]) -> Instance:
        """What the reader guessed or ignored is added to ``notes``, for the parent to tell."""
        if self.pickled is not None:
            instance: Instance = pickle.loads(self.pickled)
            return instance
        if self.path is None:
            return generate(str(self.kind), **self.options)
        if (files := self.attached) is None:
            return loading.loads(example_text(self.path), **self.options)
        label = printable(self.path)

        def keep(note: str) -> None:
            text = files.at_home(note, folder).removeprefix("note: ")
            notes.append("note: " + (text if text.startswith(label + " ") else f"{label}: {text}"))

        with TemporaryDirectory() as scratch, diverted_notes(keep):
            folder = files.unpack(scratch)
            try:
                path = os.path.join(folder, os.path.basename(self.path))
                return loading.load(path, **self.options)
            except InputError as error:
                raise InputError(files.at_home(str(error), folder)) from None


def find_cases(
    sources: Sources, sweeps: Iterable[str], options: Mapping[str, Any], own: Collection[str]
) -> list[Case]:
    """The cases in order, each once. In folders, the files whose real paths are ``own`` are not."""
    cases = list(_named(sources, options, own))
    if any(case.path for case in cases):
        _require_readable(options)
    for kind, sizes in (found for text in sweeps for found in sweep(text)):
        name = " ".join([kind, *(f"{key}={value}" for key, value in sizes.items())])
        cost = {"cost": options["cost"]} if "cost" in options else {}
        cases.append(Case(name, kind=kind, options=cost | sizes))
    if not cases:
        raise InputError("there is nothing to run: name files or folders, or use --generate")
    return list({case.name: case for case in cases}.values())


def reading_options(given: Mapping[str, Any]) -> dict[str, Any]:
    """Those that are set, of the options of ``instances.load`` that can hold for many files."""
    for name in given.keys() - _READING:
        raise TypeError(f"got an unexpected keyword argument {name!r}")
    loading.require_order(given.get("arrivals"))
    return {name: own for name, own in given.items() if own is not None and own is not False}


def _require_readable(options: Mapping[str, Any]) -> None:
    """A misspelt option is refused once, not in each row."""
    if isinstance(cost := options.get("cost"), str):
        parse_cost(cost)
    if str(format := options.get("format", "json")).lower() not in FORMATS:
        raise InputError(f"expected one of {', '.join(FORMATS)}, got {quote(format)}", "--format")


def _named(sources: Sources, options: Mapping[str, Any], own: Collection[str]) -> Iterator[Case]:
    if isinstance(sources, Mapping):
        for name, instance in sources.items():
            if not isinstance(name, str) or not isinstance(instance, Instance):
                raise InputError("expected a mapping from names to instances", quote(name))
            yield Case(name, instance=instance)
        return
    single = isinstance(sources, str) or not isinstance(sources, Iterable)
    listed: Any = [sources] if single else sources
    for number, source in enumerate(listed, 1):
        if isinstance(source, Instance):
            yield Case(f"instance {number}", instance=source)
        elif not isinstance(source, str | os.PathLike) or source == "-":
            raise InputError(f"expected a file, a folder or an instance, got {quote(source)}")
        else:
            path = os.fsdecode(source)
            files = [path]
            if os.path.isdir(path):
                passed_over = () if "as_" in options else _TABLES
                files = [f for f in files_within(path, own) if not f.lower().endswith(passed_over)]
            if not files:
                raise InputError("this folder holds no instance files", printable(path))
            yield from (case for file in files for case in _problems(file, options))


def files_within(
    folder: str, own: Collection[str] = (), above: tuple[str, ...] = ()
) -> Iterator[str]:
    if (real := os.path.realpath(folder)) in above:  # a link that leads in a circle
        return
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", printable(folder)) from None
    for name in names:
        path = os.path.join(folder, name)
        if os.path.isdir(path):
            hidden = name.startswith((".", "__"))
            yield from () if hidden else files_within(path, own, (*above, real))
        elif not _NOT_INSTANCES.fullmatch(name) and os.path.realpath(path) not in own:
            yield path


def _problems(path: str, options: Mapping[str, Any]) -> Iterator[Case]:
    count, name = 1, _name(path)
    if os.path.isfile(path) and "as_" not in options:  # a table is one problem
        clock.progress(f"reading {printable(name)}")
        # Whatever is wrong, or worth a note, comes with the file's own row.
        with suppress(Exception), diverted_notes(lambda _: None):
            count = loading.count_problems(path, options.get("format"))
    for index in range(1, count + 1):
        numbered = f"{name}#{index}" if count > 1 else name
        yield Case(numbered, path, options={**options, "index": index})


def _name(path: str) -> str:
    """The same however the path is spelt, so that a baseline holds in any checkout."""
    absolute, here = Path(os.path.abspath(path)), Path.cwd()
    inside = absolute.is_relative_to(here)
    name = (absolute.relative_to(here) if inside else Path(os.path.normpath(path))).as_posix()
    return name.encode(errors="backslashreplace").decode()
