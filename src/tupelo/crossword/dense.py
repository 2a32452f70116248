"""Listing the fills of a dense grid, in which most slots cross, with the core's filler."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tupelo.coding.network import Poll
from tupelo.crossword.model import Model, crossings
from tupelo.formats.crossword.grid import OPEN
from tupelo.solving.filling import Filling, WordTable, can_fill

LEAST_DENSITY = 0.5
"""The filler is the faster where so many of the pairs of an across and a down slot cross. In looser
grids the tuned engine does better at keeping one corner's failures from the others."""


class DenseListing:
    """If the grid is its own mirror image along the diagonal, it searches for half of the fills.

    In those, one cell's letter is at least as common as the one in its mirror cell.
    """

    def __init__(self, model: Model, tables: list[WordTable], threads: int, poll: Poll) -> None:
        code, letters = model.lexicon.code, list(model.letters.values())
        parts = [[(x, code(letter)) for x, letter in enumerate(letters) if letter != OPEN]]
        self._mirror = model.mirror()
        pairs = [(x, y) for x, y in enumerate(self._mirror) if x < y and letters[x] == OPEN]
        self._pair = pairs[-1] if pairs else None  # the ends of words narrow the search most
        if self._pair:
            x, y = self._pair
            counts = sum(
                np.bincount(t.letters[:, -1], minlength=len(model.lexicon.alphabet)) for t in tables
            )
            usual = np.argsort(-np.asarray(counts), kind="stable").tolist()
            parts = [
                [*parts[0], (x, a), (y, b)] for n, b in enumerate(usual) for a in usual[: n + 1]
            ]
        self._filling = Filling(tables, parts, model.stems(model.grid), threads, poll)

    @classmethod
    def suited_to(cls, model: Model, threads: int, poll: Poll) -> "DenseListing | None":
        """Return one, if the filler can take the grid and is the faster on it."""
        slots, lexicon = model.open_slots, model.lexicon
        across = sum(slot.name[-1] == "A" for slot in slots)
        crossed = sum(map(len, crossings(slots).values())) / 2
        if not model.is_whole or crossed < LEAST_DENSITY * across * (len(slots) - across):
            return None
        scopes = defaultdict(list)
        for scope in map(model.numbers, slots):
            scopes[len(scope)].append(scope)
        words = {length: lexicon.of_length(length) for length in scopes}
        tables = [WordTable(w.letters, lexicon.weights(w), scopes[n]) for n, w in words.items()]
        # Two slots would share all the letters of a rebus.
        if model.grid.rebus or not can_fill(tables, len(lexicon.alphabet)):
            return None
        return cls(model, tables, threads, poll)

    def finds_one(self, checks: int) -> bool:
        """Search for so many checks at most, and return whether there is a fill in hand."""
        return self._filling.finds_one(checks)

    def batches(self) -> Iterator[NDArray[Any]]:
        """Yield every fill once, a line each."""
        for codes in self._filling.batches():
            yield codes
            if self._pair:
                x, y = self._pair
                yield codes[codes[:, x] != codes[:, y]][:, self._mirror]
