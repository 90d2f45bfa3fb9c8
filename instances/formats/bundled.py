"""The instance files that come with the package."""

from pathlib import Path

from instances.formats.json_text import parse_json
from instances.formats.text import read_text

_FOLDER = Path(__file__).parent.parent / "examples"


def example_paths() -> dict[str, Path]:
    """The file of each example, in order of name."""
    return dict(sorted((path.stem, path) for path in _FOLDER.glob("*.json")))


def examples() -> dict[str, str]:
    """The name of each bundled instance, which ``load`` takes, with a one-line summary."""
    files = example_paths().items()
    return {name: parse_json(read_text(path)).get("description", "") for name, path in files}
