"""The readers' notes, which tell the logger ``instances`` what was guessed or ignored."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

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
