"""Puzzles to and from files, in the format that the suffix names."""

import contextlib
import importlib
import os
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Protocol

from tupelo.formats import kinds
from tupelo.formats.crossword.alphabets import OTHERS, Alphabet, alphabet_for, described
from tupelo.formats.crossword.grid import BLOCK, OPEN, Grid, check_size, grid_of, place_of
from tupelo.formats.crossword.plain import Text, text_of
from tupelo.formats.crossword.puzzle import Puzzle, some_of
from tupelo.formats.crossword.typed import SEPARATORS, typed_grid
from tupelo.formats.output import write_whole
from tupelo.formats.source import content
from tupelo.model.errors import InputError, UnsupportedError

_SIZE = re.compile(r"(\d{1,9}) ?[xX\N{MULTIPLICATION SIGN}] ?(\d{1,9})")
_EDITORS_OWN = (".jpz", ".ccw", ".cfp", ".qxw", ".xw", ".exolve")
_NOT_WRITTEN = (".pdf", ".png", ".jpg", ".jpeg", ".html", ".docx", ".xlsx", ".json", ".xml", ".jpz")


_WRITTEN = {".puz": "puz", ".ipuz": "ipuz.writer", ".xd": "xd", ".csv": "sheets", ".svg": "picture"}


class _Writer(Protocol):
    """The module of a format that can be written."""

    HOLDS: Collection[str]
    """The details and marks that it keeps, and perhaps "clues" and "bars"."""

    def as_bytes(self, puzzle: Puzzle, fill: Grid) -> bytes: ...


def read_puzzle(
    source: Text, alphabet: Alphabet | None, charset: str | None, notices: list[str]
) -> tuple[Puzzle, Alphabet]:
    """Read a file or some rows, or make an open grid of a size such as "5x6": rows by columns.

    Without an `alphabet`, one is guessed from the letters in the grid.
    """
    name, puzzle = _read(source, charset, notices)
    letters = {cell: text for cell, text in puzzle.grid.contents() if text not in (OPEN, BLOCK)}
    alphabet = alphabet or alphabet_for(" ".join(letters.values()))
    folded = {cell: alphabet.folded(text) or text for cell, text in letters.items()}
    for cell, text in letters.items():
        if (
            len(text) == 1
            and text.isalpha()
            and not (len(new := folded[cell]) == 1 and new.isalpha())
        ):
            hint = "type a letter in each cell, or name another --alphabet"
            raise InputError(f"{name}: {place_of(cell)}: {text!r} is written {new}; {hint}")
        if not folded[cell].isalpha():  # a symbol is nobody's spelling
            folded[cell] = text.upper()
    own = sorted(set("".join(folded.values())) & alphabet.written.keys()) * alphabet.guessed
    remarks = [described(alphabet.changes(" ".join(letters.values())))]
    remarks += [f"{letter} is a letter of its own" for letter in own]
    if any(remarks):
        notices.append(f"{name}: {', '.join(filter(None, remarks))}; {OTHERS}")
    return puzzle._replace(grid=puzzle.grid.with_cells(folded)), alphabet


def read_grid(source: Text, notices: list[str] | None = None) -> Grid:
    """Read a grid of the paper's kind, which has a plain letter in each cell and no bars."""
    grid = read_puzzle(source, Alphabet(), None, [] if notices is None else notices)[0].grid
    if grid.rebus or grid.bars:
        name = os.fsdecode(source) if isinstance(source, str | os.PathLike) else "the grid"
        raise UnsupportedError(f"{name}: the paper's crosswords have no rebus and no bars")
    return grid


def _read(source: Text, charset: str | None, notices: list[str]) -> tuple[str, Puzzle]:
    """A format's module is imported only for a file that needs it."""
    if isinstance(source, str) and (size := _SIZE.fullmatch(source)):
        check_size(source, int(size[1]), int(size[2]))
        return source, Puzzle(grid_of([OPEN * int(size[2])] * int(size[1]), source))
    if isinstance(source, str) and "\n" in source:
        source = source.split("\n")
    suffix = ""
    if isinstance(source, str | os.PathLike):
        name, suffix = os.fsdecode(source), kinds.suffix(source)
        if suffix in _EDITORS_OWN:
            raise UnsupportedError(f"{name}: {suffix} files are not read; export .puz or .ipuz")
        if suffix == ".puz":
            from tupelo.formats.crossword.puz import read_puz

            return name, read_puz(content(source), name, notices)
        if suffix in kinds.WORKBOOKS:
            from tupelo.formats.crossword.sheets import workbook_grid

            return name, Puzzle(workbook_grid(Path(source), notices))
    name, text = text_of(source, "the grid", charset, notices)
    return name, _from_text(text, name, suffix, notices)


def _from_text(text: str, name: str, suffix: str, notices: list[str]) -> Puzzle:
    opening = text.lstrip()[:20].lower()
    if suffix == ".ipuz" or opening.startswith(("{", "ipuz(")):
        from tupelo.formats.crossword.ipuz.reader import read_ipuz

        return read_ipuz(text, name, notices)
    if opening.startswith("<across puzzle"):
        from tupelo.formats.crossword.across_text import read_across_text

        return read_across_text(text, name, notices)
    if suffix == ".xd" or opening.startswith(("## metadata", "## grid\n", "title:")):
        from tupelo.formats.crossword.xd import read_xd

        return read_xd(text, name, notices)
    if any(map(text.__contains__, SEPARATORS)):
        from tupelo.formats.crossword.sheets import delimited_grid

        if grid := delimited_grid(text, name, suffix in kinds.DELIMITED, notices):
            return Puzzle(grid)
    return Puzzle(typed_grid(text, name, notices))


def check_writable(path: str | os.PathLike[str], puzzle: Puzzle | None = None) -> None:
    """Refuse a name that promises a format which would not be in the file, or cannot hold it."""
    with _naming(path):
        if (suffix := kinds.suffix(path)) in _NOT_WRITTEN:
            raise InputError(f"a fill is {', '.join(_WRITTEN)} or text, not {suffix}")
        if puzzle:
            _writer(suffix).as_bytes(puzzle, puzzle.grid)


def write_puzzle(puzzle: Puzzle, fill: Grid, path: str | os.PathLike[str]) -> list[str]:
    """Write a fill of the puzzle, whole or not at all. Return notices of what is left out."""
    check_writable(path)
    name, suffix = os.fsdecode(path), kinds.suffix(path)
    writer, notices = _writer(suffix), []
    with _naming(path):
        data = writer.as_bytes(puzzle, fill)
    write_whole(path, [data])
    if lost := puzzle.losses(suffix, writer.HOLDS):
        notices.append(f"{name}: this format leaves out the puzzle's {some_of(lost)}")
    changed = puzzle.changed(fill)
    if "clues" in writer.HOLDS and (stale := [s for s in changed if puzzle.clues.get(s)]):
        notices.append(f"{name}: the clues of {some_of(stale)} are left out: the entries changed")
    if changed and puzzle.original and puzzle.original.suffix == suffix:
        notices += [f"{name}: {caution}" for caution in puzzle.original.cautions]
    return notices


def _writer(suffix: str) -> _Writer:
    return importlib.import_module(f"tupelo.formats.crossword.{_WRITTEN.get(suffix, 'typed')}")


@contextlib.contextmanager
def _naming(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"{os.fsdecode(path)}: {error}") from None
