"""One name, or one value, for spellings that differ only in case."""

import re
from collections.abc import Hashable

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,14}")
"""Written as a program would write it, so 007 stays text. A spreadsheet keeps 15 digits."""


class Spellings:
    """The first spelling that it is given stands for the others."""

    def __init__(self, what: str, notices: list[str]) -> None:
        self._what = what
        self._notices = notices
        self._first: dict[str, str] = {}
        self._seen: set[str] = set()

    def of(self, text: str, place: str) -> str:
        """Return the spelling that stands for this one, which was met at `place`."""
        first = self._first.setdefault(text.casefold(), text)
        if first != text and text not in self._seen:
            self._seen.add(text)
            self._notices.append(f"{place}: {self._what} {text!r} was taken for {first!r}")
        return first


def value_of(text: str) -> Hashable:
    """Return the value that a cell's text stands for."""
    return int(text) if _INTEGER.fullmatch(text) else text
