"""What the reader and the writer both look up in a document: cells, clues and texts."""

import html
import re
from collections.abc import Iterator
from typing import Any

from tupelo.formats.crossword.grid import (
    BLOCK,
    OPEN,
    Cell,
    Grid,
    in_clue_order,
)
from tupelo.formats.crossword.typed import OPEN_SIGNS

DETAILS = ("title", "author", "editor", "copyright", "publisher", "date", "intro", "notes")

WAYS = {"A": "Across", "D": "Down"}

_BLANKS = {"", OPEN, *OPEN_SIGNS}

TAG = re.compile(r"</?(?:b|i|s|u|em|strong|big|small|sup|sub|span|p|(br))\b[^<>]*>", re.IGNORECASE)

Document = dict[str, Any]


def fields_of(document: Document, layer: str, cell: Cell) -> Document:
    """A cell is an object, or only the main field of one."""
    if not document.get(layer):
        return {}
    found = document[layer][cell[0]][cell[1]]
    return found if isinstance(found, dict) else {"cell" if layer == "puzzle" else "value": found}


def label_of(document: Document, cell: Cell) -> object:
    """Return what is printed in a cell's corner, or None for an omitted cell."""
    return fields_of(document, "puzzle", cell).get("cell", "")


def content_of(document: Document, cell: Cell) -> str:
    """Return what a cell holds. Letters that differ by direction have a / between them."""
    block, empty = document.get("block", BLOCK), str(document.get("empty", 0))
    if label_of(document, cell) in (None, block):
        return BLOCK
    for layer in ("solution", "puzzle", "saved"):
        fields = fields_of(document, layer, cell)
        given = fields.get("value") or [fields.get(way) for way in WAYS.values()]
        options = [str(each or "").strip() for each in (given if type(given) is list else [given])]
        if text := "/".join(dict.fromkeys(o for o in options if o not in {empty, *_BLANKS})):
            return BLOCK if text == block else _sound(text)
    return OPEN


def groups_of(document: Document) -> Iterator[tuple[str, list[Any]]]:
    """Yield each list of clues with its direction, which a label may follow."""
    groups = document.get("clues")
    for title, clues in groups.items() if isinstance(groups, dict) else ():
        if isinstance(clues, list):
            yield title.partition(":")[0].strip().title(), clues


def clues_of(document: Document, grid: Grid) -> Iterator[tuple[list[str], Any]]:
    """Yield each clue with the slots that it is for. The labels in the grid say which."""
    slots = in_clue_order(grid.slots())
    named = {(slot.name[:-1], WAYS[slot.name[-1]]): slot.name for slot in slots}
    named |= {(str(label_of(document, s.cells[0])), WAYS[s.name[-1]]): s.name for s in slots}
    for way, clues in groups_of(document):
        in_order = [slot.name for slot in slots if WAYS[slot.name[-1]] == way]
        for n, clue in enumerate(clues):
            if isinstance(clue, str):
                yield in_order[n : n + 1] if len(clues) == len(in_order) else [], clue
            else:
                yield (
                    [*dict.fromkeys(named[key] for key in _numbers(clue, way) if key in named)],
                    clue,
                )


def _numbers(clue: Any, way: str) -> list[tuple[str, str]]:
    """A clue that links entries has several, in one of many notations."""
    clue = clue if isinstance(clue, dict) else {"number": clue[:1] if type(clue) is list else []}
    more = [clue.get(key) for key in ("numbers", "continued")]
    parts = [clue, *(part for each in more if isinstance(each, list) for part in each)]
    parts = [part if isinstance(part, dict) else {"number": part} for part in parts]
    return [
        (number, str(part.get("direction", way)))
        for part in parts
        for number in re.findall(r"\w+", str(part.get("number", part.get("label", ""))))
    ]


def wording_of(clue: Any) -> str:
    """Return a clue's text, as HTML."""
    if isinstance(clue, dict):
        return str(clue.get("clue") or "")
    return str(clue[1] or "") if isinstance(clue, list) and clue[1:] else clue * (type(clue) is str)


def plain(text: str) -> str:
    """Text in this format is HTML."""
    return html.unescape(TAG.sub(lambda tag: "\n" if tag[1] else "", _sound(text)))


def _sound(text: str) -> str:
    """JSON can have half of a character, as where an emoji was cut off."""
    return text.encode(errors="replace").decode()
