"""Which format a file is in. A misread is worse than a refusal, so nothing is guessed."""

import re
from collections.abc import Sequence
from itertools import islice

from instances.errors import InputError, quote
from instances.formats.registry import FORMATS
from instances.formats.source import Builder, Source
from instances.formats.stream import EarlyEndError, NumberStream
from instances.formats.text import line_at

_SIGNATURE_WITHIN = 2**20
_LINES_COMPARED = 5000


def detect(source: Source) -> tuple[str, Sequence[Builder]]:
    """The one format that fits, and the file's problems."""
    head = source.text[:_SIGNATURE_WITHIN]
    for name, form in FORMATS.items():
        if form.signature and re.search(form.signature, head, re.IGNORECASE | re.MULTILINE):
            return name, form.scan(source)
    first = re.search(r"\S+", source.text)
    if first is None:
        raise InputError("the file is empty")
    if not re.match(r"[-+.]?[0-9]", first[0]):
        raise InputError(
            f"no known format starts with {quote(first[0], 30)}; "
            f"name one with --format: {', '.join(FORMATS)}",
            line_at(source.text, first.start()),
        )
    return _detect_numeric(source.text)


def _detect_numeric(text: str) -> tuple[str, Sequence[Builder]]:
    stream = NumberStream(text)
    fits: dict[str, Sequence[Builder]] = {}
    faults: dict[str, InputError] = {}
    reached: dict[str, int] = {}
    shape = _shape(text)
    unusual = set()
    for name, form in FORMATS.items():
        if form.numeric:
            # Many a small scp file of unit costs fits rail by accident.
            stream.position, stream.unusual = 0, name == "rail" != shape
            try:
                fits[name] = list(form.function(stream))
            except InputError as error:
                faults[name], reached[name] = error, stream.position
            if stream.unusual:
                unusual.add(name)
    fits = {name: found for name, found in fits.items() if name not in unusual} or fits
    if len(fits) > 1:
        raise InputError(
            f"the file fits several formats: {', '.join(fits)}; name one with --format"
        )
    if fits.keys() - unusual and not isinstance(faults.get(shape or ""), EarlyEndError):
        return next(iter(fits.items()))
    # Half of a Steiner file has just the count of a knapsack file, but not its lines.
    likely = shape if shape in faults else max(reached, key=reached.__getitem__)
    advice = (
        f"if the file is whole and in the format {next(iter(fits))}, say so with --format"
        if fits
        else "no format fits, and --format shows the fault in another"
    )
    fault = faults[likely]
    raise InputError(f"{fault.cause} (read as {likely}; {advice})", *fault.place)


def _shape(text: str) -> str | None:
    """The numeric format whose files usually have lines of these lengths."""
    found = islice(re.finditer(r"\S.*", text), _LINES_COMPARED)
    header, *lines = (line[0].split(maxsplit=1000) for line in found)
    widths = [len(line) for line in lines]
    if len(header) == 1:
        if widths[:2] == [1, 2]:
            return "knapsack"
        return {2: "gap", 3: "mknap1"}.get(widths[0]) if widths else None
    if len(header) > 2 or not lines:
        return None
    # The last line may have been cut short, or be a knapsack's solution.
    body = widths[:-1] or widths
    if body.count(2) >= 0.8 * len(body):
        return "knapsack"
    if body.count(3) >= 0.8 * len(body):
        return "steiner"
    if all(line[1:2] == [str(len(line) - 2)] for line in lines[: len(body)]):
        return "rail"
    return "cap" if body[:2] == [2, 2] else "scp"
