"""The .ipuz format, which is JSON. Editors stray from it, so only what is read is checked."""

import copy
import html
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from tupelo.formats.crossword.grid import (
    BLOCK,
    OPEN,
    Cell,
    Grid,
    check_size,
    grid_of,
    in_clue_order,
    place_of,
)
from tupelo.formats.crossword.puzzle import CIRCLED, OMITTED, SHADED, Original, Puzzle, some_of
from tupelo.model.errors import InputError, UnsupportedError

_DETAILS = ("title", "author", "editor", "copyright", "publisher", "date", "intro", "notes")
HOLDS = (*_DETAILS, "clues", "bars", CIRCLED, SHADED, OMITTED)

_LAYERS = ("puzzle", "solution", "saved")
_FRAME = {"version", "kind", "dimensions", "block", "empty", "styles", "clues", "origin"}
_WAYS = {"A": "Across", "D": "Down"}
_SIDES = {"T": (-1, 0), "L": (0, -1), "B": (1, 0), "R": (0, 1)}
_ABOUT_THE_ANSWER = ("answer", "enumeration", "explanation", "hints", "image")
_CALL = re.compile(r"[\w.$]+\s*\((.*)\)\s*;?", re.DOTALL)
_TAG = re.compile(r"</?(?:b|i|s|u|em|strong|big|small|sup|sub|span|p|(br))\b[^<>]*>", re.IGNORECASE)

_Document = dict[str, Any]


def read_ipuz(text: str, name: str, notices: list[str]) -> Puzzle:
    """The letters are the solution's or, where that has none, those printed or typed in."""
    call = _CALL.fullmatch(text.strip())  # the form for a script
    try:
        document = json.loads(call[1] if call else text, strict=False)
        height, width = _dimensions(document, name)
        places = [(r, c) for r in range(height) for c in range(width)]
        cells = [[_content(document, (r, c)) for c in range(width)] for r in range(height)]
        styles = {cell: _style(document, cell) for cell in places}
        grid = grid_of(cells, name, frozenset(_bars(styles)))
        clues = {names[0]: _plain(_wording(c)) for names, c in _clues(document, grid) if names}
        details = {key: _plain(str(document[key])) for key in _DETAILS if document.get(key)}
        marks = {
            CIRCLED: {cell for cell in places if styles[cell].get("shapebg") == "circle"},
            SHADED: {cell for cell in grid.cells() if _is_shaded(styles[cell])},
            OMITTED: {cell for cell in places if _label(document, cell) is None},
        }
        notices += [f"{name}: {doubt}" for doubt in _doubts(document, grid)]
        original = Original(".ipuz", document, list(_extras(document, grid, styles)))
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}:{error.lineno}: it is not a sound .ipuz file ({error.msg})"
        ) from None
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError(f"{name}: it is not a sound .ipuz file ({error})") from None
    return Puzzle(grid, details, clues, marks, original)


def _dimensions(document: Any, name: str) -> tuple[int, int]:
    if not isinstance(document, dict) or not (document.get("puzzle") or document.get("solution")):
        raise ValueError("it has no grid")
    if "crossword" not in str(document.get("kind", "crossword")):
        raise UnsupportedError(f"{name}: it is not a crossword, but {document['kind']}")
    layers = {key: document[key] for key in _LAYERS if document.get(key)}
    for key, rows in layers.items():
        if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
            raise ValueError(f"its {key!r} is not a list of rows")
    first, said = next(iter(layers.values())), document.get("dimensions") or {}
    height, width = int(said.get("height", len(first))), int(said.get("width", len(first[0])))
    check_size(name, height, width)
    for key, rows in layers.items():
        if len(rows) != height:
            raise InputError(
                f"{name}: its {key!r} has {len(rows)} rows, but its height is {height}"
            )
        for number, row in enumerate(rows, 1):
            if len(row) != width:
                cause = f"row {number} of its {key!r} has {len(row)} cells"
                raise InputError(f"{name}: {cause}, but its width is {width}")
    return height, width


def _fields(document: _Document, layer: str, cell: Cell) -> _Document:
    """A cell is an object, or only the main field of one."""
    if not document.get(layer):
        return {}
    found = document[layer][cell[0]][cell[1]]
    return found if isinstance(found, dict) else {"cell" if layer == "puzzle" else "value": found}


def _label(document: _Document, cell: Cell) -> object:
    return _fields(document, "puzzle", cell).get("cell", "")


def _content(document: _Document, cell: Cell) -> str:
    block, empty = document.get("block", BLOCK), str(document.get("empty", 0))
    if _label(document, cell) in (None, block):
        return BLOCK
    for layer in ("solution", "puzzle", "saved"):
        fields = _fields(document, layer, cell)
        given = fields.get("value") or [fields.get(way) for way in _WAYS.values()]
        options = [str(each or "").strip() for each in (given if type(given) is list else [given])]
        if text := "/".join(dict.fromkeys(o for o in options if o not in ("", empty, "?", OPEN))):
            return BLOCK if text == block else text
    return OPEN


def _style(document: _Document, cell: Cell) -> _Document:
    found: _Document = {}
    for layer in ("puzzle", "solution"):
        style = _fields(document, layer, cell).get("style")
        style = (document.get("styles") or {}).get(style) if isinstance(style, str) else style
        found |= style if isinstance(style, dict) else {}
    return found


def _is_shaded(style: _Document) -> bool:
    return bool(style.get("highlight")) or str(style.get("color", 0)).upper() not in ("0", "FFFFFF")


def _bars(styles: dict[Cell, _Document]) -> Iterator[tuple[Cell, Cell]]:
    for (r, c), style in styles.items():
        for side in str(style.get("barred") or "").upper():
            if side not in _SIDES:
                raise ValueError(f"{place_of((r, c))}: {side!r} is no side for a bar")
            if (other := (r + _SIDES[side][0], c + _SIDES[side][1])) in styles:
                yield min((r, c), other), max((r, c), other)


def _groups(document: _Document) -> Iterator[tuple[str, list[Any]]]:
    """Yield each list of clues with its direction, which a label may follow."""
    groups = document.get("clues")
    for title, clues in groups.items() if isinstance(groups, dict) else ():
        if isinstance(clues, list):
            yield title.partition(":")[0].strip().title(), clues


def _clues(document: _Document, grid: Grid) -> Iterator[tuple[list[str], Any]]:
    """Yield each clue with the slots that it is for. The labels in the grid say which."""
    slots = in_clue_order(grid.slots())
    named = {(slot.name[:-1], _WAYS[slot.name[-1]]): slot.name for slot in slots}
    named |= {(str(_label(document, s.cells[0])), _WAYS[s.name[-1]]): s.name for s in slots}
    for way, clues in _groups(document):
        in_order = [slot.name for slot in slots if _WAYS[slot.name[-1]] == way]
        for n, clue in enumerate(clues):
            if isinstance(clue, str):
                yield in_order[n : n + 1] if len(clues) == len(in_order) else [], clue
            else:
                yield [named[key] for key in _numbers(clue, way) if key in named], clue


def _numbers(clue: Any, way: str) -> list[tuple[str, str]]:
    if not isinstance(clue, dict):
        return [(str(clue[0]), way)] if isinstance(clue, list) and clue else []
    more = [clue.get(key) for key in ("numbers", "continued")]
    parts = [clue, *(part for each in more if isinstance(each, list) for part in each)]
    parts = [part if isinstance(part, dict) else {"number": part} for part in parts]
    return [(str(part.get("number")), str(part.get("direction", way))) for part in parts]


def _wording(clue: Any) -> str:
    if isinstance(clue, dict):
        return str(clue.get("clue") or "")
    return str(clue[1] or "") if isinstance(clue, list) and clue[1:] else clue * (type(clue) is str)


def _plain(text: str) -> str:
    """Text in this format is HTML."""
    return html.unescape(_TAG.sub(lambda tag: "\n" if tag[1] else "", text))


def _doubts(document: _Document, grid: Grid) -> Iterator[str]:
    others = [way for way, clues in _groups(document) if clues and way not in _WAYS.values()]
    if others := list(dict.fromkeys(others + ["Zones"] * bool(document.get("zones")))):
        yield f"only entries across and down are filled, and not those under {some_of(others)}"
    slots = {frozenset(slot.cells) for slot in grid.slots()}
    for names, clue in _clues(document, grid):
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


def _extras(document: _Document, grid: Grid, styles: dict[Cell, _Document]) -> Iterator[str]:
    yield from (k for k in document if document[k] and k not in (*_FRAME, *_LAYERS, *_DETAILS))
    used = {key for style in styles.values() for key in style} - {"barred", "highlight", "shapebg"}
    if used or any(style.get("shapebg", "circle") != "circle" for style in styles.values()):
        yield "styles"
    if any(_fields(document, "puzzle", cell).get("value") for cell in styles):
        yield "printed letters"
    clues = list(_clues(document, grid))
    if any(_wording(clue) and not names for names, clue in clues):
        yield "clues of no slot"
    if any(type(clue) is dict and clue.keys() - {"number", "clue", "cells"} for _, clue in clues):
        yield "details of clues"
    texts = [_wording(clue) for _, clue in clues] + [str(document.get(key)) for key in _DETAILS]
    if any(map(_TAG.search, texts)):
        yield "formatting"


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
        own = _fields(document, "solution", cell)
        if text == BLOCK and own.get("value") not in (None, block):
            _put(document, "solution", cell, None if cell in puzzle.marked(OMITTED) else block)
        elif text != BLOCK and (
            changed or _content({"solution": [[own]]}, (0, 0)) in (OPEN, empty)
        ):
            _put(document, "solution", cell, empty if text == OPEN else text)
        for layer in ("puzzle", "saved") if changed else ():
            if _fields(document, layer, cell).get("value"):
                shown = layer == "puzzle" and text != OPEN
                _put(document, layer, cell, text if shown else "")
    if changed_slots := set(puzzle.changed(fill)):
        document.pop("checksum", None)  # it is of the old solution
    _write_clues(document, puzzle, changed_slots)
    return json.dumps(document).encode() + b"\n"


def _put(document: _Document, layer: str, cell: Cell, value: object) -> None:
    r, c = cell
    if isinstance(old := document[layer][r][c], dict):
        value = {key: each for key, each in old.items() if key not in _WAYS.values()} | {
            "value": value
        }
    document[layer][r][c] = value


def _write_clues(document: _Document, puzzle: Puzzle, changed: set[str]) -> None:
    if not any(clues for _, clues in _groups(document)):
        document["clues"] = defaultdict(list)
        for slot in in_clue_order(puzzle.grid.slots()):
            label = _label(document, slot.cells[0])
            number = label if str(label) not in ("", str(document.get("empty", 0))) else None
            clue = [number or int(slot.name[:-1]), _escaped(puzzle.clues.get(slot.name, ""))]
            document["clues"][_WAYS[slot.name[-1]]].append(clue)
    places = [(clues, n) for _, clues in _groups(document) for n in range(len(clues))]
    for (clues, n), (names, clue) in zip(places, list(_clues(document, puzzle.grid)), strict=True):
        if changed.isdisjoint(names):
            continue
        if isinstance(clue, dict):
            clues[n] = {k: v for k, v in clue.items() if k not in _ABOUT_THE_ANSWER} | {"clue": ""}
        else:
            clues[n] = [clue[0], ""] if isinstance(clue, list) else ""


def _fresh(puzzle: Puzzle) -> _Document:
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

    return {
        "version": "http://ipuz.org/v2",
        "kind": ["http://ipuz.org/crossword#1"],
        **{key: _escaped(text) for key, text in puzzle.details.items() if key in _DETAILS},
        "dimensions": {"width": len(grid.rows[0]), "height": len(grid.rows)},
        "puzzle": [[labelled(r, c) for c in range(len(row))] for r, row in enumerate(grid.rows)],
    }


def _escaped(text: str) -> str:
    """Only what HTML would misread, since many programs show these fields as they are."""
    text = text.replace("&", "&amp;") if html.unescape(text) != text else text
    return text.replace("<", "&lt;")
