"""A crossword grid, and its numbered slots."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from tupelo.model.errors import InputError, UnsupportedError

Cell: TypeAlias = tuple[int, int]

OPEN, BLOCK = ".", "#"

REBUS = "+"
"""In a grid's rows, a cell that holds several letters, or a digit or a symbol."""

MOST_SIDE = 200
"""Rows or columns of a grid. The largest published puzzles have about 130."""

_LONGEST_REBUS = 100

_LOOK_ALIKES = str.maketrans({OPEN: "\u2024", BLOCK: "\u266f", "[": "(", "]": ")", "\n": " "})
"""For the signs that a rebus cannot hold, since they have a meaning in a grid."""

_STEPS = {"A": (0, 1), "D": (1, 0)}


class Slot(NamedTuple):
    """A run of two or more cells, named as its clue is: 1A, or 12D."""

    name: str
    cells: tuple[Cell, ...]


class Grid(NamedTuple):
    """Rows of equal length, of `OPEN`, `BLOCK`, `REBUS` and letters."""

    rows: tuple[str, ...]
    rebus: Mapping[Cell, str] = {}
    bars: frozenset[tuple[Cell, Cell]] = frozenset()
    """Each parts a cell from the one to its right, or from the one below."""

    def cells(self) -> list[Cell]:
        """Return the row and column of each cell that holds a letter, in reading order."""
        return [(r, c) for r, row in enumerate(self.rows) for c, x in enumerate(row) if x != BLOCK]

    def content(self, cell: Cell) -> str:
        """Return what a cell holds."""
        return self.rebus.get(cell) or self.rows[cell[0]][cell[1]]

    def contents(self) -> Iterator[tuple[Cell, str]]:
        """Yield every cell, blocks too, with what it holds, in reading order."""
        for r, row in enumerate(self.rows):
            yield from (((r, c), self.content((r, c))) for c in range(len(row)))

    def slots(self) -> list[Slot]:
        """Return those across, row by row, and then those down, column by column."""
        across = self.cells()
        found = self._runs("A", across) + self._runs("D", sorted(across, key=lambda c: c[::-1]))
        number = {cell: n for n, cell in enumerate(sorted({cells[0] for _, cells in found}), 1)}
        return [Slot(f"{number[cells[0]]}{way}", cells) for way, cells in found]

    def _runs(self, way: str, cells: list[Cell]) -> list[tuple[str, tuple[Cell, ...]]]:
        down, right = _STEPS[way]
        runs: list[list[Cell]] = []
        for r, c in cells:
            before = r - down, c - right
            if not runs or runs[-1][-1] != before or (before, (r, c)) in self.bars:
                runs.append([])
            runs[-1].append((r, c))
        return [(way, tuple(run)) for run in runs if len(run) > 1]

    def numbers(self) -> dict[Cell, int]:
        """Return the number that is printed in each slot's first cell."""
        return {slot.cells[0]: int(slot.name[:-1]) for slot in self.slots()}

    def spelling(self, slot: Slot) -> str:
        """Return what the slot's cells hold."""
        rows, rebus = self.rows, self.rebus
        return "".join([rebus.get((r, c)) or rows[r][c] for r, c in slot.cells])

    def typed(self) -> list[list[str]]:
        """Return each row's cells as they are typed, with a rebus in brackets."""
        return [
            [f"[{self.rebus[r, c]}]" if x == REBUS else x for c, x in enumerate(row)]
            for r, row in enumerate(self.rows)
        ]

    def lines(self) -> tuple[str, ...]:
        """Return the rows as they are typed."""
        return tuple(map("".join, self.typed()))

    def with_cells(self, contents: Mapping[Cell, str]) -> "Grid":
        """Return a grid in which these cells have changed."""
        rows = list(map(list, self.rows))
        rebus = {cell: text for cell, text in self.rebus.items() if cell not in contents}
        for (r, c), text in contents.items():
            if text in (OPEN, BLOCK) or (len(text) == 1 and text.isalpha()):
                rows[r][c] = text
            else:
                rows[r][c], rebus[r, c] = REBUS, text.translate(_LOOK_ALIKES)
        return Grid(tuple(map("".join, rows)), rebus, self.bars)


def grid_of(
    cells: Sequence[Sequence[str]], name: str, bars: frozenset[tuple[Cell, Cell]] = frozenset()
) -> Grid:
    """Return the grid whose rows, all of one length, have these contents."""
    check_size(name, len(cells), len(cells[0]) if cells else 0)
    contents = {(r, c): text for r, row in enumerate(cells) for c, text in enumerate(row)}
    for cell, text in contents.items():
        if len(text) > _LONGEST_REBUS:
            cause = f"a cell can hold at most {_LONGEST_REBUS} letters"
            raise UnsupportedError(f"{name}: {place_of(cell)}: {cause}")
    grid = Grid(tuple(OPEN * len(row) for row in cells), {}, bars).with_cells(contents)
    if not grid.slots():
        raise InputError(f"{name}: there is no place for a word of two or more letters")
    return grid


def check_size(name: str, height: int, width: int) -> None:
    """Refuse a grid that is too large."""
    if max(height, width) > MOST_SIDE:
        raise UnsupportedError(f"{name}: a grid can have at most {MOST_SIDE} rows and columns")


def check_width(place: str, row: Sequence[str], first: Sequence[str]) -> None:
    """Refuse a row that is not as long as the first."""
    if len(row) != len(first):
        raise InputError(f"{place}: this row has {len(row)} cells, but the first has {len(first)}")


def place_of(cell: Cell) -> str:
    """Return what messages call a cell."""
    return f"row {cell[0] + 1}, column {cell[1] + 1}"


def in_clue_order(slots: Sequence[Slot]) -> list[Slot]:
    """Return those across and then those down, each by number."""
    return sorted(slots, key=lambda slot: (slot.name[-1], slot.cells[0]))
