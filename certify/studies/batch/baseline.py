"""What a batch gave when it was last accepted, and whether a row has got worse since."""

import os
from collections.abc import Mapping
from typing import Literal

from pydantic import Field

from certify.studies.batch.row import BatchRow
from instances.basics.errors import InputError, located, printable, quote
from instances.basics.files import write_whole
from instances.basics.numbers import show
from instances.formats.encodings import read_text
from instances.formats.json_parsing import read_json
from instances.formats.json_text import format_json
from instances.formats.loading import FilePath
from instances.formats.models import Model, Name, validate

_FORMAT = 1
_NOISE = 1e-6
"""A ratio may rise by this share: floats differ a little between machines."""


class Accepted(Model):
    verdict: Literal["certified", "refuted", "undecided", "error"]
    failed: list[Literal["primal", "dual", "ratio", "invariant", "rounding"]] = Field(
        default_factory=list
    )
    ratio: float | None = Field(default=None, strict=False, allow_inf_nan=False)


class _File(Model):
    format: int
    baseline: dict[Name, Accepted]


def read_baseline(path: FilePath) -> Mapping[str, Accepted]:
    with located(printable(str(path))):
        if not os.path.exists(path):
            raise InputError("there is no such file; --update-baseline writes it")
        data = read_json(path)
        if not isinstance(data, dict) or "baseline" not in data:
            raise InputError('this is not a baseline: it has no key "baseline"')
        if data.get("format", _FORMAT) != _FORMAT:
            cause = f"this version of lp-certify reads {_FORMAT}, got {quote(data['format'])}"
            raise InputError(cause, "format")
        return validate(_File, data).baseline


def read_for_update(path: FilePath, prune: bool) -> Mapping[str, Accepted]:
    """The entries so far. One that a merge has broken may go with ``prune``; no other file may."""
    with located(printable(str(path))):
        if not os.path.isfile(path) or not (text := read_text(path)).strip():
            return {}
        if '"baseline"' not in text:
            raise InputError("this is not a baseline, so it will not be replaced")
    try:
        return read_baseline(path)
    except InputError as error:
        if prune:
            return {}
        advice = "Its entries would be lost: mend it, or add --prune to start again"
        raise InputError(f"{error.cause}. {advice}", *error.place) from None


def entry(row: BatchRow) -> Accepted:
    given = {"verdict": row.verdict, "failed": row.failed, "ratio": row.ratio_certified}
    return validate(Accepted, given)


def write_baseline(path: FilePath, entries: Mapping[str, Accepted]) -> None:
    plain = {name: entries[name].model_dump() for name in sorted(entries)}
    write_whole(path, format_json({"format": _FORMAT, "baseline": plain}))


def regression(row: BatchRow, before: Accepted | None) -> str | None:
    """How the row is worse than was accepted. One that is new must be certified."""
    if before is None:
        return None if row.verdict == "certified" else f"is {row.verdict}, and not in the baseline"
    if row.verdict not in ("certified", before.verdict):
        return f"was {before.verdict}, is now {row.verdict}"
    if new := [claim for claim in row.failed if claim not in before.failed]:
        return f"now fails the {' and the '.join(new)} claim too"
    if before.ratio is None:
        return None
    if row.ratio_certified is None:
        return f"had a certified ratio of {show(before.ratio, 8)}, and now has none"
    if row.ratio_certified > before.ratio * (1 + _NOISE):
        ratios = f"from {show(before.ratio, 8)} to {show(row.ratio_certified, 8)}"
        return f"has a certified ratio that rose {ratios}"
    return None
