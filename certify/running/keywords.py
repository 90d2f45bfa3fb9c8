"""``--set name=value``: the keywords with which an algorithm's class is created."""

import re
from collections.abc import Iterable
from fractions import Fraction

from instances.basics.errors import InputError, located, quote
from instances.basics.numbers import number

_WHOLE = re.compile(r"[+-]?[0-9]+")
_NUMBER = re.compile(r"[+-]?([0-9]+/[0-9]+|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?)")


def read_keywords(settings: Iterable[str]) -> dict[str, int | Fraction | bool | str]:
    """Digits are an int, 1/3 and 0.1 exact Fractions, true and false bools, and the rest text."""
    keywords = {}
    for setting in settings:
        name, equals, text = (part.strip() for part in setting.partition("="))
        if not equals or not name.isidentifier():
            raise InputError(f"expected NAME=VALUE, got {quote(setting)}", "--set")
        if name in keywords:
            raise InputError(f"{quote(name)} is given twice", "--set")
        with located("--set", name):
            keywords[name] = _value(text)
    return keywords


def _value(text: str) -> int | Fraction | bool | str:
    if _NUMBER.fullmatch(text):
        return int(number(text)) if _WHOLE.fullmatch(text) else number(text)
    return {"true": True, "false": False}.get(text.lower(), text)
