"""Finding a fill with a given word in one slot, by changing little of an earlier fill."""

import functools
import itertools
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from tupelo.crossword.model import Model, crossings
from tupelo.formats.crossword.grid import Slot

_TRIES = [(rank, rings) for rings in (2, 3, 4, 5) for rank in (0, 2, 5, 10, 20, 40, 80, 160)]
"""Each takes a fill, ranked by how like its word is to the wanted one, and frees the slots within
so many crossings of the letters that change. A try that fails costs far less than a new fill."""

_MOST_FILLS = 512


class Repairs:
    """Keeps the latest fills, each as the values of all the variables."""

    def __init__(self, model: Model, slot: Slot) -> None:
        self._scope = list(model.numbers(slot)) if slot in model.open_slots else []
        self._fills = np.zeros((_MOST_FILLS, len(model.number)), np.int32)
        self._words = np.zeros((_MOST_FILLS, len(self._scope)), np.int32)
        self.count = 0
        self._neighbours = crossings([each for each in model.open_slots if each != slot])
        self._numbers = {each: model.numbers(each) for each in self._neighbours}
        self._freed = functools.cache(self._near)

    def add(self, values: list[int]) -> None:
        """Keep a fill."""
        place = self.count % _MOST_FILLS
        self._fills[place], self._words[place] = values, [values[x] for x in self._scope]
        self.count += 1

    def tries(self, word: tuple[int, ...]) -> Iterator[list[tuple[int, int]]]:
        """Return sets of letters to keep, from the fills whose words are most like this one."""
        differences = self._words[: self.count] != word
        ranks = [rank for rank, _ in _TRIES if rank < len(differences)]
        nearest = differences.sum(axis=1, dtype=np.uint16).argsort(kind="stable")[ranks]
        rings = [rings for rank, rings in _TRIES if rank < len(differences)]
        return filter(None, map(self._kept, self._fills[nearest], differences[nearest], rings))

    def _kept(
        self, fill: NDArray[np.int32], changing: NDArray[np.bool_], rings: int
    ) -> list[tuple[int, int]]:
        cells = itertools.compress(self._scope, changing.tolist())
        free = set(self._scope).union(*(self._freed(x, rings) for x in cells))
        return [(x, letter) for x, letter in enumerate(fill.tolist()) if x not in free]

    def _near(self, x: int, rings: int) -> set[int]:
        near = {slot for slot, scope in self._numbers.items() if x in scope}
        for _ in range(rings - 1):
            near |= {other for slot in near for other in self._neighbours[slot]}
        return {y for slot in near for y in self._numbers[slot]}
