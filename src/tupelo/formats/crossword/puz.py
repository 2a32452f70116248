"""Across Lite's binary format, .puz, through the library puzpy."""

import contextlib
import copy
import re
from typing import Any

from tupelo.formats.crossword.alphabets import Alphabet
from tupelo.formats.crossword.grid import BLOCK, OPEN, Grid, Slot, grid_of
from tupelo.formats.crossword.puzzle import CIRCLED, Original, Puzzle
from tupelo.model.errors import InputError, UnsupportedError

_DETAILS = ("title", "author", "copyright", "notes")
HOLDS = (*_DETAILS, "clues", CIRCLED)

_BLANK = "-"
_MEANINGS = {".": BLOCK, ":": BLOCK, _BLANK: OPEN, " ": OPEN, "?": OPEN, "_": OPEN, "\0": OPEN}
_CIRCLE = 0x80
_MOST_REBUSES = 99
_REBUS_SECTIONS = b"GRBS", b"RTBL", b"RUSR"
_KNOWN_SECTIONS = (*_REBUS_SECTIONS, b"GEXT", b"LTIM")


def read_puz(data: bytes, name: str, notices: list[str]) -> Puzzle:
    """The letters are the solution's or, where that is locked or blank, those typed in."""
    puz = _library(name)
    source = puz.Puzzle()
    try:
        try:
            source.load(data)
        except puz.PuzzleFormatError as error:
            if "checksum" not in error.message:  # those are compared when all has been read
                raise
            notices.append(f"{name}: a checksum does not match, so check that it is not damaged")
        size = source.width * source.height
        if len(source.solution) != size or len(source.fill) != size:
            raise ValueError("its grid is cut short")
        cells = _cells(source, name, notices)
    except Exception as error:  # it raises whatever a damaged file leads to
        cause = getattr(error, "message", None) or error
        raise InputError(f"{name}: it is not a sound .puz file ({cause})") from None
    width = source.width
    grid = grid_of([cells[r * width : (r + 1) * width] for r in range(source.height)], name)
    slots = _in_file_order(grid)
    if len(source.clues) != len(slots) and any(source.clues):
        counts = f"{len(source.clues)} clues for {len(slots)} slots"
        notices.append(f"{name}: it has {counts}, which were matched in order")
    markup = source.extensions.get(b"GEXT", b"")[:size]
    unknown = [code for code in source.extensions if code not in _KNOWN_SECTIONS]
    extras = [f"section {code.decode('latin-1')!r}" for code in unknown]
    extras += ["hidden blocks"] * (source.puzzletype == puz.PuzzleType.Diagramless)
    return Puzzle(
        grid,
        {key: _as_meant(text) for key in _DETAILS if (text := getattr(source, key))},
        {slot.name: _as_meant(clue) for slot, clue in zip(slots, source.clues, strict=False)},
        {CIRCLED: {divmod(i, width) for i, flags in enumerate(markup) if flags & _CIRCLE}},
        Original(".puz", source, extras),
    )


def _cells(source: Any, name: str, notices: list[str]) -> list[str]:
    if cause := _why_unsolved(source):
        notices.append(f"{name}: its solution is {cause}, so only letters typed into it were read")
    pairs = zip(_library().Rebus(source).fill, source.fill, strict=True)
    typed = [long or _MEANINGS.get(short, short) for long, short in pairs]
    return [b if a == OPEN else a for a, b in zip(_solution(source), typed, strict=True)]


def _why_unsolved(source: Any) -> str | None:
    letters = {_MEANINGS.get(each, each) for each in source.solution} - {BLOCK}
    if len(letters) == 1 and OPEN not in letters:
        return f"all {letters.pop()}"
    return "locked" if source.is_solution_locked() else None


def _solution(source: Any) -> list[str]:
    cells = [_MEANINGS.get(each, each) for each in source.solution]
    if _why_unsolved(source):
        return [BLOCK if each == BLOCK else OPEN for each in cells]
    rebus = _library().Rebus(source)
    for i, key in enumerate(rebus.table[: len(cells)]):
        if key and cells[i] != BLOCK:
            cells[i] = rebus.solutions.get(key - 1, "").strip() or cells[i]
    return cells


def _as_meant(text: str) -> str:
    """Old files should be in Latin-1, but editors write UTF-8 or Windows' code page."""
    for charset in ("utf-8", "cp1252"):
        with contextlib.suppress(UnicodeError):
            return text.encode("latin-1").decode(charset)
    return text


def as_bytes(puzzle: Puzzle, fill: Grid) -> bytes:
    """Return the puzzle with the fill as its solution."""
    if fill.bars:
        raise UnsupportedError("a .puz file cannot hold bars; .ipuz can")
    target = copy.deepcopy(puzzle.source(".puz")) or _fresh(puzzle)
    changed = set(puzzle.changed(fill))
    old = [*target.clues, *[""] * len(slots := _in_file_order(fill))]
    target.clues = [old[n] * (slot.name not in changed) for n, slot in enumerate(slots)]
    _write_cells(target, puzzle.grid, fill)
    target.solution_state, target.scrambled_cksum = _library().SolutionState.Unlocked, 0
    return bytes(target.tobytes())


def _fresh(puzzle: Puzzle) -> Any:
    target, grid = _library().Puzzle("1.3"), puzzle.grid
    target.height, target.width = len(grid.rows), len(grid.rows[0])
    target.solution = target.fill = "".join(
        "." if x == BLOCK else _BLANK for x in "".join(grid.rows)
    )
    for key in _DETAILS:
        setattr(target, key, puzzle.details.get(key, "").replace("\0", ""))
    target.clues = [puzzle.clues.get(s.name, "").replace("\0", "") for s in _in_file_order(grid)]
    texts = [*target.clues, *(getattr(target, key) for key in _DETAILS), *grid.rebus.values()]
    if max("".join(texts), default="") > "\xff":
        target.set_version("2.0")  # which is in UTF-8
    if circled := puzzle.marked(CIRCLED):
        target.extensions[b"GEXT"] = bytes(_CIRCLE * (c in circled) for c, _ in grid.contents())
    return target


def _write_cells(target: Any, before: Grid, fill: Grid) -> None:
    """A cell is one byte, so whatever takes more is a rebus, under a plain letter."""
    solution, typed = list(target.solution), list(target.fill)
    old, written = _library().Rebus(target), _solution(target)
    rebuses: dict[int, str] = {}
    for i, (cell, text) in enumerate(fill.contents()):
        if text == BLOCK:
            solution[i] = solution[i] if solution[i] in ".:" else "."
            continue
        changed = text != before.content(cell)
        if changed:
            typed[i], old.fill[i] = _BLANK, ""
        if not changed and written[i] != OPEN:
            text = written[i]  # as it was spelt
        elif cell not in fill.rebus and text > "\xff":
            raise UnsupportedError(f"a .puz file cannot hold the letter {text}; .ipuz can")
        if len(target.encode(text)) == 1 and (text == OPEN or text not in _MEANINGS):
            solution[i] = _BLANK if text == OPEN else text
            continue
        rebuses[i] = text
        if changed or not solution[i].isalnum() or not solution[i].isascii():
            solution[i] = re.sub("[^A-Z0-9]", "", Alphabet().folded(text) + "X")[0]
    target.solution, target.fill = "".join(solution), "".join(typed)
    _write_rebuses(target, rebuses, old)


def _write_rebuses(target: Any, rebuses: dict[int, str], old: Any) -> None:
    if rebuses == {i: old.solutions.get(key - 1) for i, key in enumerate(old.table) if key}:
        return
    if len(set(rebuses.values())) > _MOST_REBUSES or re.search("[;\0]", "".join(rebuses.values())):
        raise UnsupportedError(
            f"a .puz file holds at most {_MOST_REBUSES} different rebuses, and none with a ;"
        )
    for code in _REBUS_SECTIONS:
        target.extensions.pop(code, None)
    for i, text in rebuses.items():
        target.rebus().add_rebus_squares(i, text)


def _in_file_order(grid: Grid) -> list[Slot]:
    return sorted(grid.slots(), key=lambda slot: (slot.cells[0], slot.name[-1]))


def _library(name: str = "") -> Any:
    try:
        import puz
    except ImportError:
        cause = ".puz files need a library: pip install 'tupelo[puzzles]'"
        raise InputError(f"{name}: {cause}" if name else cause) from None
    return puz
