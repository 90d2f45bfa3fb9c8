"""Names that every solver's reader accepts: short, ASCII and distinct, and still readable."""

import re
import unicodedata
from functools import lru_cache

from lp_models.solving.linear_program import Label

_LONGEST = 90
"""With a number added to tell it apart, a name stays within PuLP's 100 characters."""


class Names:
    """Gives each label in turn a name that no earlier one has, such as z_m1_j1.j2."""

    def __init__(self) -> None:
        self._uses: dict[str, int] = {}

    def __call__(self, label: Label) -> str:
        parts = (
            _plain(part) if isinstance(part, str) else ".".join(map(_plain, part)) or "empty"
            for part in label.names
        )
        name = "_".join([label.symbol, *parts])[:_LONGEST]
        self._uses[name] = uses = self._uses.get(name, 0) + 1
        # A plain name is never empty and has no point, so no other name holds two points in a row.
        return name if uses == 1 else f"{name}..{uses}"


@lru_cache(maxsize=2**12)
def _plain(name: str) -> str:
    """Accents are dropped, other scripts go by code point, and punctuation becomes _."""
    letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    spelt = "".join(f"u{ord(c):04X}" if c.isalnum() and not c.isascii() else c for c in letters)
    return re.sub(r"[^A-Za-z0-9]+", "_", spelt).strip("_") or "_"
