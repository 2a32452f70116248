"""Grids as people type them: a row a line, and a sign for each cell."""

import re
import unicodedata

from tupelo.formats.crossword.grid import BLOCK, OPEN, Grid, check_size, check_width, grid_of
from tupelo.formats.crossword.puzzle import Puzzle
from tupelo.model.errors import InputError

OPEN_SIGNS, BLOCK_SIGNS = frozenset("_-?\xb7□⬜"), frozenset("#*■█⬛")
"""A full stop is either."""

SEPARATORS = "\t,;|"
HOLDS = ()

_CELL = re.compile(r"\[[^\[\]]+\]|[^\s,;|\ufe0f\u200b-\u200f\u2060\ufeff\xad]")


def typed_grid(text: str, name: str, notices: list[str]) -> Grid:
    """Return the grid that has a row on each line."""
    rows: list[list[str]] = []
    for number, line in enumerate(unicodedata.normalize("NFC", text).split("\n"), 1):
        if not (row := [each for each in _CELL.findall(line) if not _is_accent(each)]):
            continue
        check_size(name, len(rows) + 1, len(row))
        for each in row:
            if len(each) == 1 and not (each.isalpha() or is_sign(each)):
                raise InputError(
                    f"{name}:{number}: {each!r} is not a cell; "
                    "use . for an open one, # for a block, one letter, or [SEVERAL]"
                )
        rows.append(row)
        check_width(f"{name}:{number}", row, rows[0])
    return grid_of(without_signs(rows, name, notices), name)


def is_sign(text: str) -> bool:
    """Return whether it stands for an open cell or a block."""
    return text == OPEN or text in OPEN_SIGNS or text in BLOCK_SIGNS


def without_signs(rows: list[list[str]], name: str, notices: list[str]) -> list[list[str]]:
    """Return the cells' contents, with `OPEN` and `BLOCK` for their many signs."""
    used = {each for row in rows for each in row}
    opens = used & (OPEN_SIGNS | {""})
    meanings = dict.fromkeys(opens, OPEN) | dict.fromkeys(BLOCK_SIGNS, BLOCK)
    if OPEN in used and opens and not used & BLOCK_SIGNS:
        meanings[OPEN] = BLOCK if _could_be_blocks(rows) else OPEN
        other = f"{max(opens)} is open" if max(opens) else "empty cells are open"
        taken = f"a block, since {other}" if meanings[OPEN] == BLOCK else f"open, as {other}"
        notices.append(f"{name}: . was taken for {taken}; a block is #")
    return [[meanings.get(each) or _unbracketed(each) for each in row] for row in rows]


def _could_be_blocks(rows: list[list[str]]) -> bool:
    """Return whether the full stops are the minority, and would leave every other cell a slot."""
    grid = Grid(tuple("".join(BLOCK if each == OPEN else OPEN for each in row) for row in rows))
    in_slots = {cell for slot in grid.slots() for cell in slot.cells}
    return 2 * len(in_slots) > sum(map(len, rows)) and len(in_slots) == len(grid.cells())


def _unbracketed(text: str) -> str:
    return (text[1:-1].strip() or OPEN) if text[0] + text[-1] == "[]" else text


def _is_accent(text: str) -> bool:
    """One that Unicode cannot join to its letter, such as a Hebrew vowel point."""
    return len(text) == 1 and unicodedata.combining(text) > 9  # those below make another syllable


def as_bytes(puzzle: Puzzle, fill: Grid) -> bytes:
    """Return a row a line."""
    return "".join(f"{line}\n" for line in fill.lines()).encode()
