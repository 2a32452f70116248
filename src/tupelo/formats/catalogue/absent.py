"""Empty cells. One may stand for an absent part, which is then a value like any other."""

from collections.abc import Hashable

import numpy as np

from tupelo.formats.catalogue import words
from tupelo.formats.catalogue.grid import Column, Grid, Kind, Use
from tupelo.model.wildcard import ANY

_LABEL = "none"


class Absence:
    """The empty cells of one attribute, which making this fills in or refuses."""

    def __init__(self, uses: list[Use], notices: list[str]) -> None:
        self._uses = uses
        self._blank = [(grid, column) for grid, column in uses if "" in column.texts]
        if not self._blank:
            return
        texts = dict.fromkeys(text for _, column in uses for text in column.texts)
        spelt = [text for text in texts if text.casefold() in words.NONE - words.DASHES]
        self._label, self._is_new = spelt[0] if spelt else _LABEL, not spelt
        rules = [
            grid for grid, column in uses if grid.kind is Kind.ALLOWED and "" not in column.texts
        ]
        elsewhere = self._is_new and bool(rules)
        explained = [_is_explained(grid, column) for grid, column in self._blank]
        for (grid, column), sure in zip(self._blank, explained, strict=True):
            r, name = column.texts.index(""), column.name
            first = column is grid.attributes[0]
            if grid.kind is not Kind.ALLOWED or first or not (sure or _may_be(column, elsewhere)):
                mend = f"give a value of {name!r}, * for any, or none for a part that is absent"
                raise grid.error(column, r, f"the cell is empty; {mend}")
            if elsewhere or not sure:
                cause = f"the empty cell was read as {name}={self._label}, a part that is absent"
                cause += f", to which {rules[0].sheet.name!r} does not apply" if elsewhere else ""
                where = f"here and in {rules[0].sheet.name!r}" if elsewhere else "here"
                mend = f"if so, write {self._label} {where}; for any value, write *"
                notices.append(grid.doubt(column, r, f"{cause}; {mend}"))

    def fill(self) -> None:
        """Put the value in the empty cells, once every attribute has looked at its own."""
        for _, column in self._blank:
            column.texts = [text or self._label for text in column.texts]

    def admit(self, domain: dict[Hashable, None]) -> None:
        """Once the cells are read, let the tables that know nothing of the value pass it."""
        if not self._blank:
            return
        fitted = tuple(value for value in domain if str(value).casefold() != self._label.casefold())
        if self._is_new:
            domain[self._label] = None
        for grid, column in self._uses:
            if (grid, column) in self._blank:  # beside an empty cell, * is any that is fitted
                column.sets = [fitted if each == (ANY,) else each for each in column.sets]
            elif self._is_new and grid.kind is Kind.ALLOWED and (ANY,) not in column.sets:
                grid.numbers.append(0)
                for each in grid.columns:
                    own = self._label if each is column else "*" * each.role.holds_values
                    each.texts.append(own)
                    each.across = each.across and [*each.across, each.index]
                    each.cells = np.append(each.cells, len(each.sets))
                    each.sets.append((self._label if each is column else ANY,))


def _may_be(column: Column, elsewhere: bool) -> bool:
    """Where other tables know of no absence, an empty cell more likely means any value."""
    return not elsewhere and any(column.texts)


def _is_explained(grid: Grid, column: Column) -> bool:
    """Return whether each empty cell has a word such as none before it in its row."""
    before = grid.attributes[: grid.attributes.index(column)]
    return any(column.texts) and all(
        any(_says_none(other.texts[r]) for other in before)
        for r, text in enumerate(column.texts)
        if not text
    )


def _says_none(text: str) -> bool:
    key = text.casefold()
    # After a plain no, an empty cell may as well be any value of some other part.
    return (key in words.NONE and key not in words.NO) or key.startswith(
        ("no ", "without ", "ohne ", "sans ")
    )
