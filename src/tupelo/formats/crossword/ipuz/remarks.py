"""What a document has that a fill does not honour, or that another format would lose."""

from collections.abc import Iterator
from typing import Any

from tupelo.formats.crossword.grid import (
    OPEN,
    Cell,
    Grid,
)
from tupelo.formats.crossword.ipuz.fields import (
    DETAILS,
    TAG,
    WAYS,
    Document,
    clues_of,
    fields_of,
    groups_of,
    label_of,
    wording_of,
)
from tupelo.formats.crossword.puzzle import (
    UNREAD_ANSWERS,
    some_of,
)

LAYERS = ("puzzle", "solution", "saved")

_FRAME = {"version", "kind", "dimensions", "block", "empty", "styles", "clues", "origin"}


def doubts_about(document: Document, grid: Grid) -> Iterator[str]:
    """Yield notices for the reading."""
    others = [way for way, clues in groups_of(document) if clues and way not in WAYS.values()]
    if others := list(dict.fromkeys(others + ["Zones"] * bool(document.get("zones")))):
        yield f"only entries across and down are filled, and not those under {some_of(others)}"
    unfilled = {slot.name for slot in grid.slots() if OPEN in grid.spelling(slot)}
    answered = [
        names for names, c in clues_of(document, grid) if type(c) is dict and c.get("answer")
    ]
    if any(map(unfilled.intersection, answered)):
        yield UNREAD_ANSWERS
    slots = {frozenset(slot.cells) for slot in grid.slots()}
    for names, clue in clues_of(document, grid):
        cells = clue.get("cells") if isinstance(clue, dict) else None
        if cells and len(names) < 2 and not any(_shifted(cells, by) in slots for by in (0, 1)):
            yield f"clue {clue.get('number', '')} has cells of its own, but only slots are filled"
            break


def _shifted(cells: Any, by: int) -> frozenset[Cell] | None:
    """They are given as column and row. Editors count from 0 or from 1."""
    try:
        return frozenset((y - by, x - by) for x, y in cells)
    except (TypeError, ValueError):
        return None


def extras_of(document: Document, grid: Grid, styles: dict[Cell, Document]) -> Iterator[str]:
    """Yield what no other format gets."""
    yield from (k for k in document if document[k] and k not in (*_FRAME, *LAYERS, *DETAILS))
    used = {key for style in styles.values() for key in style} - {"barred", "highlight", "shapebg"}
    if used or any(style.get("shapebg", "circle") != "circle" for style in styles.values()):
        yield "styles"
    if any(fields_of(document, "puzzle", cell).get("value") for cell in styles):
        yield "printed letters"
    if "diagramless" in str(document.get("kind")):
        yield "hidden blocks"
    blanks, numbers = ("", str(document.get("empty", 0))), grid.numbers()
    labels = {cell: str(label_of(document, cell)) for cell in grid.cells()}
    if any(label not in (*blanks, str(numbers.get(cell))) for cell, label in labels.items()):
        yield "own numbering"
    clues = list(clues_of(document, grid))
    firsts = [names[0] for names, clue in clues if names and wording_of(clue)]
    if len(set(firsts)) < len(firsts):
        yield "second clues"
    if any(wording_of(clue) and not names for names, clue in clues):
        yield "clues of no slot"
    if any(type(clue) is dict and clue.keys() - {"number", "clue", "cells"} for _, clue in clues):
        yield "details of clues"
    texts = [wording_of(clue) for _, clue in clues] + [str(document.get(key)) for key in DETAILS]
    if any(map(TAG.search, texts)):
        yield "formatting"


def cautions_for(document: Document, grid: Grid) -> Iterator[str]:
    """Yield notices for when entries change."""
    if "checksum" in document:
        yield "the checksum of the old solution is left out"
    kept = [key for key in ("answer", "answers", "explanation") if document.get(key)]
    if any(wording_of(clue) and not names for names, clue in clues_of(document, grid)):
        kept.append("clues of no slot")
    if kept:
        yield f"entries have changed, so check the {some_of(kept)}"
