"""A document as a puzzle. Editors stray from the format, so only what is read is checked."""

import json
import re
from collections.abc import Iterator
from typing import Any

from tupelo.formats.crossword.grid import (
    Cell,
    check_size,
    grid_of,
    place_of,
)
from tupelo.formats.crossword.ipuz.fields import (
    DETAILS,
    Document,
    clues_of,
    content_of,
    fields_of,
    label_of,
    plain,
    wording_of,
)
from tupelo.formats.crossword.ipuz.remarks import LAYERS, cautions_for, doubts_about, extras_of
from tupelo.formats.crossword.puzzle import (
    CIRCLED,
    OMITTED,
    SHADED,
    Original,
    Puzzle,
)
from tupelo.model.errors import InputError, UnsupportedError

_SIDES = {"T": (-1, 0), "L": (0, -1), "B": (1, 0), "R": (0, 1)}

_CALL = re.compile(r"[\w.$]+\s*\((.*)\)\s*;?", re.DOTALL)


def read_ipuz(text: str, name: str, notices: list[str]) -> Puzzle:
    """The letters are the solution's or, where that has none, those printed or typed in."""
    call = _CALL.fullmatch(text.strip())  # the form for a script
    try:
        document = json.loads(call[1] if call else text, strict=False)
        height, width = _dimensions(document, name)
        _mend(document, height, width)
        places = [(r, c) for r in range(height) for c in range(width)]
        cells = [[content_of(document, (r, c)) for c in range(width)] for r in range(height)]
        styles = {cell: _style(document, cell) for cell in places}
        grid = grid_of(cells, name, frozenset(_bars(styles)))
        found = list(clues_of(document, grid))[::-1]
        clues = {names[0]: plain(wording_of(clue)) for names, clue in found if names}
        details = {key: plain(str(document[key])) for key in DETAILS if document.get(key)}
        if "date" in details:
            details["date"] = re.sub(r"^(\d\d)/(\d\d)/(\d{4})$", r"\3-\1-\2", details["date"])
        marks = {
            CIRCLED: {cell for cell in places if styles[cell].get("shapebg") == "circle"},
            SHADED: {cell for cell in grid.cells() if _is_shaded(styles[cell])},
            OMITTED: {cell for cell in places if label_of(document, cell) is None},
        }
        notices += [f"{name}: {doubt}" for doubt in doubts_about(document, grid)]
        original = Original(
            ".ipuz", document, [*extras_of(document, grid, styles)], [*cautions_for(document, grid)]
        )
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}:{error.lineno}: it is not a sound .ipuz file ({error.msg})"
        ) from None
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError(f"{name}: it is not a sound .ipuz file ({error})") from None
    return Puzzle(grid, details, clues, marks, original, [each for each, _ in found if each[1:]])


def _dimensions(document: Any, name: str) -> tuple[int, int]:
    if not isinstance(document, dict) or not (document.get("puzzle") or document.get("solution")):
        raise ValueError("it has no grid")
    if "crossword" not in str(document.get("kind", "crossword")):
        raise UnsupportedError(f"{name}: it is not a crossword, but {document['kind']}")
    layers = {key: document[key] for key in LAYERS[:2] if document.get(key)}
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


def _mend(document: Document, height: int, width: int) -> None:
    """Drop a solver's letters if they are for another grid, and list clues that are by number."""
    saved = document.get("saved")
    if (
        not isinstance(saved, list)
        or [type(r) is list and len(r) for r in saved] != [width] * height
    ):
        document.pop("saved", None)
    for title, clues in document["clues"].items() if type(document.get("clues")) is dict else ():
        if isinstance(clues, dict):
            document["clues"][title] = [
                {"number": number} | clue if isinstance(clue, dict) else [number, clue]
                for number, clue in clues.items()
            ]


def _style(document: Document, cell: Cell) -> Document:
    found: Document = {}
    for layer in ("puzzle", "solution"):
        style = fields_of(document, layer, cell).get("style")
        style = (document.get("styles") or {}).get(style) if isinstance(style, str) else style
        found |= style if isinstance(style, dict) else {}
    return found


def _is_shaded(style: Document) -> bool:
    return bool(style.get("highlight")) or str(style.get("color", 0)).upper() not in ("0", "FFFFFF")


def _bars(styles: dict[Cell, Document]) -> Iterator[tuple[Cell, Cell]]:
    for (r, c), style in styles.items():
        for side in str(style.get("barred") or "").upper():
            if side not in _SIDES:
                raise ValueError(f"{place_of((r, c))}: {side!r} is no side for a bar")
            if (other := (r + _SIDES[side][0], c + _SIDES[side][1])) in styles:
                yield min((r, c), other), max((r, c), other)
