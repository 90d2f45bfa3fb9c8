"""Where a plug-in's file is, which package it is in, and what it imports. None of it is run."""

import ast
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib.machinery import all_suffixes
from importlib.util import find_spec
from pathlib import Path

from certify.running.search_path import OURS


def module_file(module: str) -> str | None:
    """The source of "package.module", under the current folder or else wherever it is installed."""
    parts = module.split(".")
    if not all(part.isidentifier() for part in parts):
        return None
    bases = [Path()]
    with suppress(ImportError, ValueError):
        if spec := find_spec(parts[0]):
            places = spec.submodule_search_locations or filter(None, [spec.origin])
            bases += [Path(place).parent for place in places]
    files = (file for base in bases for file in _files(base, parts))
    return next((str(file) for file in files if file.suffix == ".py"), None)


def import_root(path: Path) -> Path:
    """The folder that holds the file's outermost package, or the file itself if it is in none.

    A folder without ``__init__.py`` is a package if the file imports from it as from one.
    """
    root, folders = path.parent, path.parents
    for level, parts in _imports(path):
        if level:
            root = min(root, folders[min(level, len(folders) - 1)])
        elif len(parts) > 1 and not is_taken(parts[0]) and not _files(path.parent, parts):
            holders = (own.parent for own in folders if own.name == parts[0])
            root = min(root, next((own for own in holders if _files(own, parts)), root))
    while root.name.isidentifier() and (root / "__init__.py").is_file():
        root = root.parent
    return root


def is_taken(name: str) -> bool:
    return name in OURS or name in sys.stdlib_module_names


def imported_files(path: Path, root: Path) -> set[Path]:
    """The files under ``root`` that importing ``path`` can run, itself included."""
    found: set[Path] = set()
    waiting = [path, *_on_the_way(root, path.parent.relative_to(root).parts)]
    while waiting:
        if (file := waiting.pop()) in found or not file.is_relative_to(root):
            continue
        found.add(file)
        for level, parts in _imports(file):
            if level:
                waiting += _on_the_way(file.parents[min(level, len(file.parents)) - 1], parts)
            elif parts[0] not in OURS:
                waiting += [*_on_the_way(path.parent, parts), *_on_the_way(root, parts)]
    return found


def _files(base: Path, parts: Sequence[str]) -> list[Path]:
    if parts[-1] == "*":
        return list(base.joinpath(*parts[:-1]).glob("*.py"))
    stem = base.joinpath(*parts)
    candidates = [stem / "__init__.py", *(Path(f"{stem}{suffix}") for suffix in all_suffixes())]
    return list(filter(os.path.isfile, candidates))


def _on_the_way(base: Path, parts: Sequence[str]) -> list[Path]:
    return [file for count in range(len(parts)) for file in _files(base, parts[: count + 1])]


def _imports(file: Path) -> Iterator[tuple[int, list[str]]]:
    """Each name that may be a module: its leading dots, and its parts."""
    try:
        tree = ast.parse(file.read_bytes())
    except (OSError, SyntaxError, ValueError, RecursionError):
        return  # a broken module is the plug-in's error, once it is imported
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((0, alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = node.module.split(".") if node.module else []
            names = [module, *([*module, alias.name] for alias in node.names)]
            yield from ((node.level, parts) for parts in names if parts)
