"""Telling the user of a choice that a reader made for them."""

import logging
from collections.abc import Collection
from itertools import islice

from instances.basics.errors import quote


def notify(message: str) -> None:
    """Tell the user of a choice made for them. Unless logging is set up, it goes to stderr."""
    logging.getLogger("instances").warning("note: %s", message)


def listed(names: Collection[str]) -> str:
    """The first few names, for a message."""
    more = f" and {len(names) - 5:,} more" if len(names) > 5 else ""
    return ", ".join(map(quote, islice(names, 5))) + more


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {plural or noun + 's'}"
