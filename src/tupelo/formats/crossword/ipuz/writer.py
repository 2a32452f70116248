"""A fill, patched into the document that it came from, or else into a new one."""

import copy
import html
import json
import re
from collections import defaultdict

from tupelo.formats.crossword.grid import (
    BLOCK,
    OPEN,
    Cell,
    Grid,
    in_clue_order,
    place_of,
)
from tupelo.formats.crossword.ipuz.fields import (
    DETAILS,
    WAYS,
    Document,
    clues_of,
    content_of,
    fields_of,
    groups_of,
    label_of,
)
from tupelo.formats.crossword.puzzle import (
    CIRCLED,
    OMITTED,
    SHADED,
    Puzzle,
)
from tupelo.model.errors import UnsupportedError

HOLDS = (*DETAILS, "clues", "bars", CIRCLED, SHADED, OMITTED)

_ABOUT_THE_ANSWER = ("answer", "enumeration", "explanation", "hints", "image")


def as_bytes(puzzle: Puzzle, fill: Grid) -> bytes:
    """Return the puzzle with the fill as its solution."""
    document = copy.deepcopy(puzzle.source(".ipuz")) or _fresh(puzzle)
    block, empty = document.get("block", BLOCK), document.get("empty", 0)
    if not document.get("puzzle"):
        document["puzzle"] = _fresh(puzzle)["puzzle"]
    if not document.get("solution"):
        document["solution"] = [[empty] * len(row) for row in fill.rows]
    for cell, text in fill.contents():
        changed = text != puzzle.grid.content(cell)
        own = fields_of(document, "solution", cell)
        if text == BLOCK and own.get("value") not in (None, block):
            _put(document, "solution", cell, None if cell in puzzle.marked(OMITTED) else block)
        elif text != BLOCK and (
            changed or content_of({"solution": [[own]]}, (0, 0)) in (OPEN, empty)
        ):
            _put(document, "solution", cell, empty if text == OPEN else text)
        for layer in ("puzzle", "saved") if changed else ():
            if fields_of(document, layer, cell).get("value"):
                shown = layer == "puzzle" and text != OPEN
                _put(document, layer, cell, text if shown else "")
    for cell, text in fill.rebus.items():
        if content_of(document, cell) == OPEN:
            raise UnsupportedError(f"{place_of(cell)}: in .ipuz, {text!r} would be an empty cell")
    if changed_slots := set(puzzle.changed(fill)):
        document.pop("checksum", None)  # it is of the old solution
    _write_clues(document, puzzle, changed_slots)
    return json.dumps(document).encode() + b"\n"


def _put(document: Document, layer: str, cell: Cell, value: object) -> None:
    r, c = cell
    if isinstance(old := document[layer][r][c], dict):
        value = {key: each for key, each in old.items() if key not in WAYS.values()} | {
            "value": value
        }
    document[layer][r][c] = value


def _write_clues(document: Document, puzzle: Puzzle, changed: set[str]) -> None:
    if not any(clues for _, clues in groups_of(document)):
        document["clues"] = defaultdict(list)
        for slot in in_clue_order(puzzle.grid.slots()):
            label = label_of(document, slot.cells[0])
            number = label if str(label) not in ("", str(document.get("empty", 0))) else None
            clue = [number or int(slot.name[:-1]), _escaped(puzzle.clues.get(slot.name, ""))]
            document["clues"][WAYS[slot.name[-1]]].append(clue)
    places = [(clues, n) for _, clues in groups_of(document) for n in range(len(clues))]
    for (clues, n), (names, clue) in zip(
        places, list(clues_of(document, puzzle.grid)), strict=True
    ):
        if changed.isdisjoint(names):
            continue
        if isinstance(clue, dict):
            clues[n] = {k: v for k, v in clue.items() if k not in _ABOUT_THE_ANSWER} | {"clue": ""}
        else:
            clues[n] = [clue[0], ""] if isinstance(clue, list) else ""


def _fresh(puzzle: Puzzle) -> Document:
    grid, numbers = puzzle.grid, puzzle.grid.numbers()

    def labelled(r: int, c: int) -> object:
        label = BLOCK if grid.rows[r][c] == BLOCK else numbers.get((r, c), 0)
        sides = {"T": (r - 1, c), "L": (r, c - 1)}
        style = {
            "shapebg": "circle" * ((r, c) in puzzle.marked(CIRCLED)),
            "highlight": (r, c) in puzzle.marked(SHADED),
            "barred": "".join(s for s, other in sides.items() if (other, (r, c)) in grid.bars),
        }
        if (r, c) in puzzle.marked(OMITTED):
            return None
        style = {key: value for key, value in style.items() if value}
        return {"cell": label, "style": style} if style else label

    details = {key: _escaped(text) for key, text in puzzle.details.items() if key in DETAILS}
    if "date" in details:
        details["date"] = re.sub(r"^(\d{4})-(\d\d)-(\d\d)$", r"\2/\3/\1", details["date"])
    return {
        "version": "http://ipuz.org/v2",
        "kind": ["http://ipuz.org/crossword#1"],
        **details,
        "dimensions": {"width": len(grid.rows[0]), "height": len(grid.rows)},
        "puzzle": [[labelled(r, c) for c in range(len(row))] for r, row in enumerate(grid.rows)],
    }


def _escaped(text: str) -> str:
    """Only what HTML would misread, since many programs show these fields as they are."""
    text = text.replace("&", "&amp;") if html.unescape(text) != text else text
    return text.replace("<", "&lt;")
