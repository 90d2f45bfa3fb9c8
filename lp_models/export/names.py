"""Names that every solver's reader accepts: short, ASCII and distinct, and still readable."""

import re
import unicodedata
from functools import lru_cache

from lp_models.solving.linear_program import Label

_LONGEST = 90
"""With a number added to tell it apart, a name stays within PuLP's 100 characters."""
_MISREAD = re.compile(
    r"(?i)\d|inf|nan|(?:min(?:imi[sz]e|imum)?|max(?:imi[sz]e|imum)?|s_?t|subject|such|to|that|free"
    r"|bounds?|bin(?:ary|aries)?|gen(?:erals?)?|int(?:egers?)?|semis?|sos[12]?|end(?:ata)?|name"
    r"|obj(?:ective|sense|name)|rows|columns|rhs|ranges|marker|sets|[qc]section|qc?matrix|quadobj"
    r"|indicators|(?:delayed|model|user)(?:rows|cuts)|gencons|pwl(?:obj|nam|con)|nothing)$"
)
"""Names that a reader takes for a number or a keyword, or that our files use themselves."""


class Names:
    """Gives each label in turn a name that no earlier one has, such as z_m1_j1.j2."""

    def __init__(self) -> None:
        self._uses: dict[str, int] = {}

    def __call__(self, label: Label) -> str:
        parts = (
            _plain(part) if isinstance(part, str) else ".".join(map(_plain, part)) or "empty"
            for part in label.names
        )
        name = "_".join(filter(None, [label.symbol, *parts]))[:_LONGEST]
        name = "_" + name if _MISREAD.match(name) else name
        self._uses[name] = uses = self._uses.get(name, 0) + 1
        # A plain name is never empty and has no point, so no other name holds two points in a row.
        return name if uses == 1 else f"{name}..{uses}"


@lru_cache(maxsize=2**12)
def _plain(name: str) -> str:
    """Accents are dropped, other scripts go by code point, and punctuation becomes _."""
    letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    spelt = "".join(f"u{ord(c):04X}" if c.isalnum() and not c.isascii() else c for c in letters)
    return re.sub(r"[^A-Za-z0-9]+", "_", spelt).strip("_") or "_"
