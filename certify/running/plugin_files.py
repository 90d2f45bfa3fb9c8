"""Load a plug-in's file as a module, which may import the files beside it as a script may."""

import hashlib
import sys
import types
from pathlib import Path

_added: list[str] = []
"""The plug-in folder that this module has put on ``sys.path``, if any."""


def load_module(file: str, source: bytes) -> types.ModuleType:
    """The same file with the same text is run only once."""
    path = Path(file).resolve()
    _enter(path.parent)
    key = "_certify_plugin_" + hashlib.sha256(bytes(path) + source).hexdigest()[:16]
    if key not in sys.modules:
        module = sys.modules[key] = types.ModuleType(key)
        module.__file__ = str(path)
        try:
            exec(compile(source, file, "exec", dont_inherit=True), vars(module))
        except BaseException:
            del sys.modules[key]
            raise
    return sys.modules[key]


def _enter(folder: Path) -> None:
    """Forget the last plug-in's neighbours, which may have the same names as this one's."""
    if _added and _added != [str(folder)]:
        left = _added.pop()
        if left in sys.path:
            sys.path.remove(left)
        for name, module in list(sys.modules.items()):
            origin = getattr(module, "__dict__", {}).get("__file__")
            own = Path(left, name.partition(".")[0])
            if origin and (origin == f"{own}.py" or Path(origin).is_relative_to(own)):
                del sys.modules[name]
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
        _added.append(str(folder))
