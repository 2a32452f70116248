"""The part of a grid that the user names, and the letters that a refill clears from it."""

import re
from collections.abc import Container, Iterable

from tupelo.formats.crossword.grid import OPEN, Cell, Grid, Slot
from tupelo.formats.crossword.puzzle import some_of
from tupelo.model.errors import InputError, suggestion

_CORNER = r"R(\d{1,9})C(\d{1,9})"
_RECTANGLE = re.compile(rf"{_CORNER}(?:[:-]{_CORNER})?")
_WAY_IN_FULL = re.compile(r"[\s-]*(?<![A-Z])([AD])(?:CROSS|OWN)?\b")

Places = str | Iterable[str]
"""Slots such as 1A, and rectangles such as r1c1:r5c5, in a list or with commas between."""


def slot_named(typed: object, slots: Iterable[Slot]) -> Slot:
    """Return the slot that is called 1A, or 1 across."""
    named = {slot.name: slot for slot in slots}
    name = "".join(filter(str.isalnum, _WAY_IN_FULL.sub(r"\1", str(typed).upper())))
    if name not in named:
        hint = suggestion(name, named) or "; a slot is named as 1A or 12D"
        raise InputError(f"the grid has no slot {typed!r}{hint}")
    return named[name]


def region_of(places: Places, grid: Grid) -> tuple[set[Cell], list[Slot]]:
    """Return the cells of these places, and the slots among them."""
    if not isinstance(places, Iterable):
        raise InputError(f"a region is slots such as 1A or a rectangle r1c1:r5c5, not {places!r}")
    text = places if isinstance(places, str) else ",".join(map(str, places))
    cells, named, slots = set[Cell](), [], grid.slots()
    for place in _WAY_IN_FULL.sub(r"\1", text.upper()).replace(",", " ").split():
        if not (corners := _RECTANGLE.fullmatch(place)):
            if ":" in place:
                raise InputError(f"{place!r} is not a rectangle such as r1c1:r5c5")
            named.append(slot_named(place, slots))
            cells.update(named[-1].cells)
            continue
        numbers = [int(each) for each in corners.groups() if each]
        rows, columns = sorted(numbers[::2]), sorted(numbers[1::2])
        height, width = len(grid.rows), len(grid.rows[0])
        if min(numbers) < 1 or rows[-1] > height or columns[-1] > width:
            raise InputError(f"{place.lower()} is not within the grid, r1c1:r{height}c{width}")
        cells.update(
            (r, c) for r in range(rows[0] - 1, rows[-1]) for c in range(columns[0] - 1, columns[-1])
        )
    if not cells:
        raise InputError("a region needs a slot such as 1A, or a rectangle such as r1c1:r5c5")
    return cells, named


def cleared(
    grid: Grid,
    region: Places | None,
    keep: Places | None,
    listed: Container[str],
    notices: list[str],
) -> Grid:
    """Return the grid without the region's letters, but for those that are the constructor's own.

    Those are the rebuses, and the entries in no list unless the region names them.
    """
    cells, named = (set(grid.cells()), []) if region is None else region_of(region, grid)
    cells = cells.intersection(grid.cells()) - grid.rebus.keys()
    cells -= set() if keep is None else region_of(keep, grid)[0]
    words = {slot: grid.spelling(slot) for slot in grid.slots() if not cells.isdisjoint(slot.cells)}
    own = [s for s, word in words.items() if not (OPEN in word or word in listed or s in named)]
    if own:
        shown = some_of([f"{slot.name} {words[slot]}" for slot in own])
        notices.append(f"kept {shown}: an entry in no list stays unless the region names its slot")
    return grid.with_cells(dict.fromkeys(cells.difference(*(slot.cells for slot in own)), OPEN))
