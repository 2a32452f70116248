"""Across Lite's text format, whose sections each follow a tag such as <GRID>."""

import re
from collections import defaultdict

from tupelo.formats.crossword.grid import (
    BLOCK,
    OPEN,
    check_size,
    check_width,
    grid_of,
    in_clue_order,
)
from tupelo.formats.crossword.puzzle import CIRCLED, Original, Puzzle
from tupelo.formats.crossword.typed import OPEN_SIGNS
from tupelo.model.errors import InputError

_DETAILS = {"TITLE": "title", "AUTHOR": "author", "COPYRIGHT": "copyright", "NOTEPAD": "notes"}
_TAG = re.compile(rf"<({'|'.join(_DETAILS)}|SIZE|GRID|REBUS|ACROSS|DOWN)>", re.IGNORECASE)
_MEANINGS = dict.fromkeys(".:#", BLOCK) | dict.fromkeys(OPEN_SIGNS, OPEN)


def read_across_text(text: str, name: str, notices: list[str]) -> Puzzle:
    """A grid of one letter throughout, as editors save an empty one, is open."""
    sections: dict[str, list[tuple[int, str]]] = defaultdict(list)
    tag = ""
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if found := _TAG.fullmatch(line):
            tag = found[1].upper()
        elif line or tag in ("ACROSS", "DOWN", "NOTEPAD"):
            sections[tag].append((number, line))
    texts = defaultdict(list, {tag: [line for _, line in each] for tag, each in sections.items()})
    rows = ["".join(line.split()) for line in texts["GRID"]]
    if not rows:
        raise InputError(f"{name}: it has no <GRID>")
    check_size(name, len(rows), len(rows[0]))
    for (number, _), row in zip(sections["GRID"], rows, strict=True):
        check_width(f"{name}:{number}", row, rows[0])
    for number, size in sections["SIZE"][:1]:
        if re.findall("[1-9][0-9]*", size) != [str(len(rows[0])), str(len(rows))]:
            found_size = f"{len(rows[0])}x{len(rows)}"
            raise InputError(f"{name}:{number}: the size is {size}, but the grid is {found_size}")
    rules = [line.split(":") for line in texts["REBUS"]]
    meanings = _MEANINGS | {rule[0]: rule[1] for rule in rules if rule[1:] and rule[1]}
    letters = set("".join(rows).upper()) - _MEANINGS.keys()
    if len(letters) == 1 and OPEN_SIGNS.isdisjoint("".join(rows)):
        notices.append(f"{name}: its solution is all {(letter := letters.pop())}, so it is open")
        meanings |= dict.fromkeys(letter + letter.lower(), OPEN)
    grid = grid_of([[meanings.get(x, x) for x in row] for row in rows], name)
    marking = any("MARK" in rule[0].upper() for rule in rules if len(rule) == 1)
    circled = {(r, c) for r, c in grid.cells() if marking and rows[r][c].islower()}
    clues: dict[str, str] = {}
    for tag in ("ACROSS", "DOWN"):
        slots = [slot.name for slot in in_clue_order(grid.slots()) if slot.name[-1] == tag[0]]
        written = list(filter(None, texts[tag]))
        if len(written) < len(slots) <= len(texts[tag]):  # an empty line is a clue still to come
            written = texts[tag][: len(slots)]
        if written and len(written) != len(slots):
            counts = f"{len(written)} clues for {len(slots)} slots"
            notices.append(f"{name}: <{tag}> has {counts}, which were matched in order")
        clues.update(zip(slots, written, strict=False))
    details = {key: "\n".join(texts[tag]).strip() for tag, key in _DETAILS.items()}
    hidden = Original("", None, ["hidden blocks"] * (":" in "".join(rows)))
    return Puzzle(grid, details, clues, {CIRCLED: circled}, hidden)
