"""Load a plug-in's file as a module, which may import the files beside it and its own package."""

import hashlib
import sys
import types
from functools import lru_cache
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec, module_from_spec
from pathlib import Path

from certify.running.plugin_layout import import_root, is_taken
from certify.running.search_path import OURS, add_last, namesake

_added: list[str] = []
"""The plug-in's folders that this module has put on ``sys.path``."""


def load_module(file: str, source: bytes) -> types.ModuleType:
    """The same file with the same text is run only once."""
    path = Path(file).resolve()
    key = "_certify_plugin_" + hashlib.sha256(bytes(path) + source).hexdigest()[:16]
    root = _root(path, key)
    _enter([str(path.parent), str(root)])
    if key not in sys.modules:
        module = sys.modules[key] = types.ModuleType(key)
        module.__file__ = str(path)
        try:
            if package := path.parent.relative_to(root).parts:
                module.__package__ = ".".join(package)
                module.__spec__ = ModuleSpec(".".join([*package, path.stem]), None)
                _prefer_to_installed(package[0], root)
            exec(compile(source, file, "exec", dont_inherit=True), vars(module))
        except BaseException as error:
            del sys.modules[key]
            _name_a_clash(error, path.parent, root)
            raise
    return sys.modules[key]


@lru_cache(maxsize=64)
def _root(path: Path, version: str) -> Path:
    """A search loads its plug-in for every trial, so each version of a file is parsed once."""
    return import_root(path)


def _prefer_to_installed(package: str, root: Path) -> None:
    """The file that was named goes with the package around it, never with an older copy."""
    if package in sys.modules or is_taken(package):
        return
    own, found = PathFinder.find_spec(package, [str(root)]), find_spec(package)
    if own and own.loader and found and found.origin != own.origin:
        sys.modules[package] = module_from_spec(own)
        try:
            own.loader.exec_module(sys.modules[package])
        except BaseException:
            del sys.modules[package]
            raise


def _name_a_clash(error: BaseException, *folders: Path) -> None:
    if isinstance(error, ImportError) and (name := (error.name or "").partition(".")[0]) in OURS:
        for own in filter(None, (namesake(str(folder), name) for folder in folders)):
            raise ImportError(f"{name} is lp-certify's package: rename {own} to import it")


def _enter(folders: list[str]) -> None:
    """Forget the last plug-in's neighbours, which may have the same names as this one's."""
    for left in [folder for folder in _added if folder not in folders]:
        _added.remove(left)
        if left in sys.path:
            sys.path.remove(left)
        for name, module in list(sys.modules.items()):
            origin = getattr(module, "__dict__", {}).get("__file__")
            own = Path(left, top := name.partition(".")[0])
            is_theirs = origin and (origin == f"{own}.py" or Path(origin).is_relative_to(own))
            if is_theirs and top not in OURS:
                del sys.modules[name]
    for folder in folders:
        if folder not in sys.path:
            add_last(folder)
            _added.append(folder)
