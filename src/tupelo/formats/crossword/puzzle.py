"""A grid with all else that its file says, in a form that every format shares."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from tupelo.formats.crossword.grid import Cell, Grid

CIRCLED, SHADED, OMITTED = "circles", "shading", "omitted cells"
"""The kinds of mark. To a fill, an omitted cell is a block."""

ANY_DETAIL = "any detail"
"""What a format holds that lets its files name their own."""

UNREAD_ANSWERS = "some clues have answers that are not in the grid; only the grid is read"

_MOST_NAMED = 8


class Original(NamedTuple):
    """A file as it was read. Written in the same format, it changes only where the fill does."""

    suffix: str
    content: Any
    extras: Collection[str] = ()
    """What it has that no other format will get."""
    cautions: Collection[str] = ()
    """Notices for when its entries change."""


class Puzzle(NamedTuple):
    """A constructor's puzzle."""

    grid: Grid
    details: Mapping[str, str] = {}
    """The title, author, notes and the like, under their names in .ipuz."""
    clues: Mapping[str, str] = {}
    """By the names of their slots."""
    marks: Mapping[str, Collection[Cell]] = {}
    original: Original | None = None
    links: Collection[Sequence[str]] = ()
    """Slots that have one clue, under the name of the first."""

    def marked(self, kind: str) -> Collection[Cell]:
        """Return the cells that have one kind of mark."""
        return self.marks.get(kind, ())

    def source(self, suffix: str) -> Any:
        """Return the content of the original, if that is of this format."""
        return self.original.content if self.original and self.original.suffix == suffix else None

    def changed(self, fill: Grid) -> list[str]:
        """Return the slots that need new clues, since they or their links differ in a fill."""
        grid = self.grid
        found = [slot.name for slot in grid.slots() if grid.spelling(slot) != fill.spelling(slot)]
        linked = [slots[0] for slots in self.links if not set(slots).isdisjoint(found)]
        return list(dict.fromkeys(found + linked))

    def clues_in(self, fill: Grid) -> dict[str, str]:
        """Return the clues that still hold."""
        changed = set(self.changed(fill))
        return {name: clue for name, clue in self.clues.items() if name not in changed}

    def losses(self, suffix: str, held: Collection[str]) -> list[str]:
        """Return what a format loses, given which details, marks, "clues" and "bars" it holds."""
        if self.source(suffix) is not None:
            return []
        own: dict[str, object] = {**self.details, **self.marks, "bars": self.grid.bars}
        own["clues"] = any(self.clues.values())
        held = [*held, *self.details] if ANY_DETAIL in held else held
        lost = [kind for kind, present in own.items() if present and kind not in held]
        return lost + list(self.original.extras if self.original else ())


def some_of(names: Collection[str]) -> str:
    """Return a list for a notice, cut short if it is long."""
    more = f" and {len(names) - _MOST_NAMED:,} more" * (len(names) > _MOST_NAMED)
    return ", ".join(list(names)[:_MOST_NAMED]) + more
