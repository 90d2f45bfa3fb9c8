"""The readers' notes, which tell the logger ``instances`` what was guessed or ignored."""

import logging
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from itertools import islice

from instances.basics.errors import quote

LOGGER = logging.getLogger("instances")


@contextmanager
def diverted_notes(receive: Callable[[str], object]) -> Iterator[None]:
    """Give each different note to ``receive`` once, and to no log handler or outer diversion."""
    seen: set[str] = set()

    def divert(record: logging.LogRecord) -> bool:
        if (note := record.getMessage()) not in seen:
            seen.add(note)
            receive(note)
        return False

    LOGGER.filters.insert(0, divert)
    try:
        yield
    finally:
        LOGGER.removeFilter(divert)


def notify(message: str) -> None:
    """Tell the user of a choice made for them. Unless logging is set up, it goes to stderr."""
    LOGGER.warning("note: %s", message)


def listed(names: Collection[str]) -> str:
    """The first few names, for a message."""
    more = f" and {len(names) - 5:,} more" if len(names) > 5 else ""
    return ", ".join(map(quote, islice(names, 5))) + more


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {plural or noun + 's'}"
