"""A filled grid, with its entries and their scores."""

import itertools
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tupelo.crossword.model import Model
from tupelo.formats.crossword.files import write_puzzle
from tupelo.formats.crossword.grid import OPEN, Cell, Grid, in_clue_order
from tupelo.formats.crossword.puzzle import Puzzle
from tupelo.formats.crossword.typed import typed_grid

_WORST = 5


@dataclass(frozen=True, kw_only=True)
class Entry:
    """`slot` is named as its clue is, such as 1A. `score` is None if no list has scores."""

    slot: str
    word: str
    score: float | None


class _InPuzzle:
    """A fill's puzzle is kept apart from its fields, so that it stays plain data."""

    __slots__ = ("_puzzle",)


@dataclass(frozen=True, kw_only=True)
class Fill(_InPuzzle):
    """The rows have capitals, # for a block, [BRACKETS] round a rebus, and . outside the region.

    The entries are those that are complete, across first and then down.
    """

    rows: tuple[str, ...]
    entries: tuple[Entry, ...]

    @property
    def score(self) -> float | None:
        """The mean score of the entries, if the lists have scores."""
        scores = [entry.score for entry in self.entries if entry.score is not None]
        return sum(scores) / len(scores) if scores else None

    @property
    def worst(self) -> tuple[Entry, ...]:
        """Up to five entries with the lowest scores, the lowest first."""
        scored = (entry for entry in self.entries if entry.score is not None)
        return tuple(sorted(scored, key=lambda entry: entry.score or 0)[:_WORST])

    def write(self, path: str | os.PathLike[str]) -> list[str]:
        """Write the puzzle as .puz, .ipuz, .xd, .csv, a numbered .svg, or else as text.

        It returns notices of whatever the puzzle had and the file has not.
        """
        return write_puzzle(*self._in_puzzle(), path)

    def __str__(self) -> str:
        return "\n".join(self.rows)

    def __reduce__(self) -> tuple[Any, ...]:
        return _fill, (self.rows, self.entries, getattr(self, "_puzzle", None))

    def _repr_svg_(self) -> str:
        from tupelo.formats.crossword import picture

        return picture.as_bytes(*self._in_puzzle()).decode()

    def _in_puzzle(self) -> tuple[Puzzle, Grid]:
        grid = typed_grid(str(self), "the fill", [])
        puzzle: Puzzle = getattr(self, "_puzzle", None) or Puzzle(grid)
        return puzzle, grid._replace(bars=puzzle.grid.bars)


class FillMaker:
    """Makes fills from the solver's numbers, many at a time, since a listing may have millions."""

    def __init__(self, model: Model, puzzle: Puzzle) -> None:
        self._model, self._puzzle = model, puzzle
        self._points = np.array(list(map(ord, model.lexicon.alphabet)), np.uint32)
        grid, alphabet = model.grid, model.lexicon.alphabet
        crossed = {cell for slot in model.open_slots for cell in slot.cells}
        first = next(filter(str.isalpha, alphabet), "A")
        grid = grid.with_cells(dict.fromkeys(model.region - crossed, first))
        self._rows = [
            self._template([(r, c) for c in range(len(row))], row)
            for r, row in enumerate(grid.typed())
        ]
        self._entries = [
            (
                _Entries(slot.name, model),
                self._template(slot.cells, [*map(grid.content, slot.cells)]),
            )
            for slot in in_clue_order(model.slots)
            if all(cell in model.region or grid.content(cell) != OPEN for cell in slot.cells)
        ]

    def _template(self, cells: Sequence[Cell], texts: Sequence[str]) -> "_Template":
        places, variables, length = [], [], 0
        for cell, text in zip(cells, texts, strict=True):
            if text == OPEN and cell in self._model.region:
                places.append(length)
                variables.append(self._model.number[self._model.names(cell)[0]])
            length += len(text)
        return _Template("".join(texts), places, variables)

    def of_grid(self, fill: Grid) -> Fill:
        """Return the fill that a grid is."""
        return self.of_codes(np.array([self._model.codes(fill)], np.intp))[0]

    def of_codes(self, codes: NDArray[Any]) -> list[Fill]:
        """Return a fill for each line, which has the value of every variable."""
        points = self._points[codes]
        rows = zip(*(template.texts(points) for template in self._rows), strict=True)
        columns = [map(known.__getitem__, own.texts(points)) for known, own in self._entries]
        entries = zip(*columns, strict=True) if columns else [()] * len(codes)
        return list(map(_fill, rows, entries, itertools.repeat(self._puzzle)))


def _fill(rows: tuple[str, ...], entries: tuple[Entry, ...], puzzle: Puzzle | None) -> Fill:
    fill = object.__new__(Fill)
    object.__setattr__(fill, "_puzzle", puzzle)
    fill.__dict__.update(rows=rows, entries=entries)
    return fill


class _Template:
    """A text in which some places take the letters of some variables."""

    def __init__(self, text: str, places: list[int], variables: list[int]) -> None:
        self._points = np.array(list(map(ord, text)), np.uint32)
        self._places, self._variables = places, variables

    def texts(self, points: NDArray[np.uint32]) -> list[str]:
        lines = np.tile(self._points, (len(points), 1))
        lines[:, self._places] = points[:, self._variables]
        found: list[str] = lines.view(f"U{len(self._points)}").ravel().tolist()
        return found


class _Entries(dict[str, Entry]):
    """One slot's entries so far, by word."""

    def __init__(self, slot: str, model: Model) -> None:
        self._slot, self._lexicon = slot, model.lexicon

    def __missing__(self, word: str) -> Entry:
        score = self._lexicon.score(word) if self._lexicon.scores else None
        return self.setdefault(word, Entry(slot=self._slot, word=word, score=score))
