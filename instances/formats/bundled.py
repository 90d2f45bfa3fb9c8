"""The instance files that come with the package."""

from pathlib import Path

from instances.basics.errors import InputError, hint, printable
from instances.formats.encodings import read_text
from instances.formats.json_parsing import read_json

_FOLDER = Path(__file__).parent.parent / "examples"


def _paths() -> dict[str, Path]:
    """The file of each example, in order of name."""
    return dict(sorted((path.stem, path) for path in _FOLDER.glob("*.json")))


def is_example(name: str) -> bool:
    return name.removesuffix(".json") in _paths()


def example_text(name: str) -> str:
    """The file of the example with this name, which may end in ".json"."""
    if not is_example(name):
        raise InputError(f"there is no such example; {suggestion(name)}", printable(name))
    return read_text(_paths()[name.removesuffix(".json")])


def suggestion(name: str) -> str:
    """What to try, for a name that is not an example's."""
    return hint(name.removesuffix(".json"), _paths(), "certify examples lists the examples", 0.7)


def examples() -> dict[str, str]:
    """The name of each bundled instance, which ``load`` takes, with a one-line summary."""
    files = _paths().items()
    return {name: read_json(path).get("description", "") for name, path in files}
