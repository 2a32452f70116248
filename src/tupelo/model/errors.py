"""The errors that bad input raises."""

import bisect
from collections.abc import Collection, Iterable

_MOST_COMPARED = 100


class InputError(ValueError):
    """A model, file or option is wrong. The message gives the place and the cause."""


class UnsupportedError(InputError):
    """The input may be valid, but it needs a feature that Tupelo lacks or passes a stated limit."""


class Suggester:
    """Finds the known name that is nearest to a mistyped one."""

    def __init__(self, known: Iterable[object]) -> None:
        self._names = {str(name).casefold(): name for name in known}
        self._forwards = self._backwards = list[str]()
        if len(self._names) > _MOST_COMPARED:
            self._forwards = sorted(self._names)
            self._backwards = sorted(name[::-1] for name in self._names)

    def hint(self, typed: object) -> str:
        """Return "; did you mean 'x'?", or nothing."""
        import difflib

        text = str(typed).casefold()
        names: Iterable[str] = self._names
        if self._forwards:  # a slip leaves the start or the end as it should be
            names = _around(self._forwards, text)
            names += [name[::-1] for name in _around(self._backwards, text[::-1])]
        nearest = difflib.get_close_matches(text, names, n=1)
        return f"; did you mean {self._names[nearest[0]]!r}?" if nearest else ""


def _around(names: list[str], text: str) -> list[str]:
    place = bisect.bisect(names, text)
    return names[max(place - 3, 0) : place + 3]


def suggestion(typed: object, known: Iterable[object]) -> str:
    """Return "; did you mean 'x'?" for the nearest known name, or nothing."""
    return Suggester(known).hint(typed)


def spelling(kind: str, typed: object, names: Collection[str]) -> str:
    """Return the name that `typed` means, in any letter case."""
    if type(typed) is str and typed in names:
        return typed
    known = {name.casefold(): name for name in names}
    if isinstance(typed, str) and typed.casefold() in known:
        return known[typed.casefold()]
    hint = suggestion(typed, known.values()) or f"; use {', '.join(known.values())}"
    raise InputError(f"unknown {kind} {typed!r}{hint}")
