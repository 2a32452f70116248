"""A grid of text, from a CSV file or a workbook, and the names of places in it."""

import bisect
import functools
import re
import unicodedata
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from tupelo.model.errors import InputError

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u2060\ufeff\xad"))
_GUARD = re.compile(r"'(?=[=+\-@])")
"""Exports put this before text that a spreadsheet would run as a formula."""


class Merge(NamedTuple):
    """Cells that show as one. Rows go by their numbers, and columns count from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Fault(NamedTuple):
    """A cell that has no value to read. That matters only if its column is in use."""

    number: int
    column: int
    cause: str


class Sheet(NamedTuple):
    """The rows that are not blank, each with its number. No row ends in an empty cell."""

    name: str
    place: str
    """The file and, in a workbook, the sheet."""
    rows: list[list[str]]
    numbers: list[int]
    lines: Mapping[str, list[str]]
    """Of each text that had line breaks."""
    merges: Sequence[Merge]
    faults: Sequence[Fault]
    decimals: Container[str] = ()
    """The texts such as 1.299 that a workbook holds as numbers, so that the point is decimal."""

    def cell(self, number: int, column: int) -> str:
        """Return the place of a cell, by its row's number."""
        return f"{self.place}, cell {_letters(column)}{number}"

    def error(self, row: int, column: int, cause: str) -> InputError:
        """Return the error for a cell of `rows[row]`."""
        return InputError(f"{self.cell(self.numbers[row], column)}: {cause}")

    def text(self, row: int, column: int) -> str:
        """Return a cell of `rows[row]`, which may lie past its end."""
        return self.rows[row][column] if column < len(self.rows[row]) else ""

    def put(self, row: int, column: int, text: str) -> None:
        """Set a cell of `rows[row]`."""
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = text

    def covered(self, merge: Merge) -> range:
        """Return the rows that a merged cell spans, or none if it is empty."""
        first = bisect.bisect_left(self.numbers, merge.top)
        if self.numbers[first : first + 1] != [merge.top] or not self.text(first, merge.left):
            return range(0)
        return range(first, bisect.bisect_right(self.numbers, merge.bottom))

    def follows_a_gap(self, row: int) -> bool:
        """Return whether a blank row parts this one from the one before."""
        return row > 0 and self.numbers[row] > self.numbers[row - 1] + 1

    def check_values(self, columns: Iterable[int] | None = None) -> None:
        """Refuse a cell of these columns, or of any, whose value the file does not hold."""
        used = None if columns is None else set(columns)
        for number, column, cause in self.faults:
            if used is None or column in used:
                raise InputError(f"{self.cell(number, column)} holds {cause}")


def sheet_of(
    name: str,
    place: str,
    numbered: Iterable[tuple[int, Sequence[str]]],
    merges: Sequence[Merge] = (),
    faults: Sequence[Fault] = (),
) -> Sheet:
    """Return the sheet of these rows, tidied. A merged cell stands in each row that it covers."""
    lines: dict[str, list[str]] = {}

    @functools.cache
    def tidy(text: str) -> str:
        if "\n" in text and len(parts := [*filter(None, map(tidied, text.split("\n")))]) > 1:
            lines[tidied(text)] = parts
        return tidied(text)

    sheet = Sheet(name, place, [], [], lines, merges, faults)
    for number, cells in numbered:
        row = list(map(tidy, cells))
        while row and not row[-1]:
            row.pop()
        if row:
            sheet.rows.append(row)
            sheet.numbers.append(number)
    for merge in merges:
        rows = sheet.covered(merge)
        for r in rows[1:]:
            sheet.put(r, merge.left, sheet.rows[rows[0]][merge.left])
    return sheet


def tidied(text: str) -> str:
    """Return the text without differences that nobody can see."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_INVISIBLE)
    text = " ".join(text.split())
    return text[1:] if _GUARD.match(text) else text


def _letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + last)
