"""A user's name as LaTeX text that pdflatex sets with its standard fonts."""

import unicodedata

_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328"
_ACCENTS = dict(zip(_MARKS, "`'^~=u.\"rHvdck", strict=True))
_COMMANDS = "ss ae AE oe OE o O l L dh DH th TH dj DJ i textendash textemdash textrightarrow"
_LETTERS = dict(zip("ßæÆœŒøØłŁðÐþÞđĐı–—→", _COMMANDS.split(), strict=True))
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"


def can_typeset(name: str) -> bool:
    return all(map(_character, name))


def typeset(name: str) -> str:
    """The name, with a code point for each character that the fonts lack. Lines may break in it."""
    return "".join(_character(c) or rf"\allowbreak{{\footnotesize[U+{ord(c):04X}]}}" for c in name)


def _character(c: str) -> str | None:
    if c.isascii() and c.isprintable():
        # The braces keep TeX from joining two signs, such as --, into one.
        return c if c.isalnum() else r"\ " if c == " " else rf"{{\symbol{{{ord(c)}}}}}"
    if c in _LETTERS:
        return rf"\{_LETTERS[c]}{{}}"
    if c in _GREEK:
        letter = unicodedata.name(c).split()[-1].lower().replace("lamda", "lambda")
        return rf"\ensuremath{{\{letter.title() if c.isupper() else letter}}}"
    base, *marks = list(unicodedata.normalize("NFD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{base}}}"
    return None
