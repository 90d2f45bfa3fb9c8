"""What keeps an instance unchanged once it has been validated."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, NoReturn, TypeVar

from instances.basics.errors import InputError, quote
from instances.basics.numbers import non_negative, parts

K = TypeVar("K")
V = TypeVar("V")

_PLAIN = 10**100


class FrozenDict(dict[K, V]):
    """A dict that refuses changes, and unlike a mapping proxy can be pickled."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("instances are frozen: build a new one instead")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


def assign(target: object, /, **fields: object) -> None:
    """Set the fields of a frozen dataclass from its own constructor."""
    target.__dict__.update(fields)


def changed(original: V, /, **fields: object) -> V:
    """A copy of a frozen object with these fields, several times as quick as ``replace``."""
    vars(copy := object.__new__(type(original))).update(vars(original), **fields)
    return copy


def distinct_names(names: Iterable[object], what: str) -> tuple[str, ...]:
    """The names, checked to be text and to differ."""
    if isinstance(names, str):
        raise InputError(f"expected a list of names, got the single text {quote(names)}", what)
    seen: dict[str, None] = {}
    for name in names:
        if not isinstance(name, str):
            raise InputError(f"a name must be text, got {quote(name)}", what)
        if name in seen:
            raise InputError(f"the name {quote(name)} is used twice", what)
        seen[name] = None
    return tuple(seen)


def amounts(values: Mapping[K, object], what: str) -> FrozenDict[K, Fraction]:
    """A mapping to non-negative numbers, read exactly."""
    if not isinstance(values, Mapping):
        raise InputError(f"expected a mapping from names to numbers, got {quote(values)}", what)
    result = {}
    for key, value in values.items():
        if type(value) is Fraction:  # most values have been read once already
            top, bottom = parts(value)
            if type(top) is type(bottom) is int and 0 <= top < _PLAIN > bottom:
                result[key] = value
                continue
        try:
            result[key] = non_negative(value, what)
        except InputError as error:
            raise InputError(error.cause, f"{what}[{quote(key)}]") from None
    return FrozenDict(result)
