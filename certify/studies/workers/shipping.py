"""An algorithm in a form that reaches any worker."""

import os
import pickle
import sys
import sysconfig
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from certify import algorithms
from certify.running.player import AlgorithmLike, Configured, Player, plugin_file
from certify.running.plugin_layout import import_root, imported_files
from certify.running.search_path import OURS
from certify.studies.workers.attached_files import AttachedFiles, digest
from instances.basics.errors import InputError, printable

_BUILT_IN = Path(algorithms.__file__).parent
_INSTALLED = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
_folders: dict[str, str] = {}
"""Where this worker keeps each plug-in, by fingerprint."""


@dataclass(frozen=True)
class Shipped:
    """An algorithm as given, with a plug-in's files; or else a pickled object."""

    given: AlgorithmLike = None
    attached: AttachedFiles | None = None
    pickled: bytes | None = None
    keywords: tuple[tuple[str, Any], ...] = ()
    within: str = ""
    """The plug-in as "file.py:Name", from the folder of its attached files."""

    def unpack(self) -> AlgorithmLike:
        plain: Any = self._plain()
        return Configured(plain, dict(self.keywords)) if self.keywords else plain

    def _plain(self) -> AlgorithmLike:
        if self.pickled is not None:
            algorithm: AlgorithmLike = pickle.loads(self.pickled)
            return algorithm
        if self.attached is None:
            return self.given
        # The user may edit the original while the work goes on, and this is the one to run.
        key = self.attached.fingerprint
        if _folders.get(key) in (None, self.attached.folder):
            scratch = os.path.join(tempfile.gettempdir(), str(os.getpid()))
            _folders[key] = self.attached.unpack(scratch)
            for inner in ("", os.path.dirname(self.within)):
                _prefer(os.path.realpath(os.path.join(_folders[key], inner)))
        return os.path.join(_folders[key], self.within)

    def at_home(self, message: str) -> str:
        """A message as it would read had the plug-in run where the user keeps it."""
        if self.attached is None or self.attached.fingerprint not in _folders:
            return message
        folder = _folders[self.attached.fingerprint]
        if message == (spec := os.path.join(folder, self.within)):
            return str(self.given)
        message = message.replace(repr(spec), repr(self.given))
        # A traceback has the modules beside the plug-in by their full paths.
        full, short = (os.path.join(path, "") for path in (os.path.realpath(folder), folder))
        return self.attached.at_home(message.replace(f"\n  {full}", f"\n  {short}"), folder)

    @property
    def fingerprint(self) -> str | None:
        """Changes with the algorithm's code. None for an object, whose changes cannot be seen."""
        if self.pickled is not None:
            return None
        code = [AttachedFiles.of("", map(str, _BUILT_IN.rglob("*.py")))]
        if self.attached:
            code += [self.attached, AttachedFiles.of("", _loaded())]
        return digest(self.given, *self.keywords, *(files.fingerprint for files in code))


def _prefer(folder: str) -> None:
    """Import from here before the folders of the plug-ins that the parent ran earlier."""
    libraries = [place for place, entry in enumerate(sys.path) if entry in _INSTALLED]
    if folder not in sys.path[: (place := max(libraries, default=-1) + 1) + 1]:
        sys.path.insert(place, folder)


def _loaded() -> set[str]:
    """The files of the imported modules that are the user's own, wherever they are kept."""
    files = (
        getattr(module, "__dict__", {}).get("__file__")
        for name, module in list(sys.modules.items())
        if name.partition(".")[0] not in (*OURS, "__main__", "__mp_main__")
    )
    return {
        file
        for file in files
        if isinstance(file, str) and not file.startswith(_INSTALLED) and os.path.isfile(file)
    }


def players(algorithm: AlgorithmLike) -> dict[str, Player]:
    """The algorithm for each problem that it takes. One that takes none is refused."""
    found, refusals = {}, []
    for problem in algorithms.DEFAULT:
        try:
            found[problem] = Player(algorithm, problem)
        except InputError as error:
            refusals.append(error)
    if not found:
        raise refusals[0]
    return found


def ship(algorithm: AlgorithmLike) -> Shipped:
    if isinstance(algorithm, Configured):
        keywords = tuple(sorted(algorithm.keywords.items()))
        return replace(ship(algorithm.algorithm), keywords=keywords)
    if (file := plugin_file(algorithm)) is not None:
        attached, within = _with_imports(file)
        return Shipped(algorithm, attached, within=f"{within}:{str(algorithm).rpartition(':')[2]}")
    if isinstance(algorithm, str | None):
        return Shipped(algorithm)
    return Shipped(pickled=by_value(algorithm, "the algorithm"))


def _with_imports(file: str) -> tuple[AttachedFiles, str]:
    """A plug-in with what it imports from beside it and from its package, and its name in these."""
    path = Path(file).resolve()
    root = import_root(path)
    names = [str(own.relative_to(root)) for own in imported_files(path, root) - {path}]
    folder, name = os.path.split(file)
    if root != path.parent:
        name = str(path.relative_to(root))
        folder = os.path.dirname(file.removesuffix(name)) if file.endswith(name) else str(root)
    beside = AttachedFiles.of(str(root), names).files
    return AttachedFiles(folder, {**beside, **AttachedFiles.of(folder, [name]).files}), name


def by_value(thing: object, what: str) -> bytes:
    """A pickle that holds the code of the user's own class, wherever that was defined."""
    import cloudpickle

    name = (thing if isinstance(thing, type) else type(thing)).__module__
    module = sys.modules.get(name)
    registered = name in cloudpickle.list_registry_pickle_by_value()
    own = module is not None and not registered and name.partition(".")[0] not in OURS
    if own:
        cloudpickle.register_pickle_by_value(module)
    try:
        return bytes(cloudpickle.dumps(thing))
    except (pickle.PicklingError, TypeError, AttributeError) as error:
        cause = f"{what} cannot be sent to another process: {printable(str(error))}"
        raise InputError(cause) from None
    finally:
        if own:
            cloudpickle.unregister_pickle_by_value(module)
