"""Finding a fill with a given word in one slot, by changing little of an earlier fill."""

import functools
from collections.abc import Iterator

import numpy as np

from tupelo.crossword.model import Model, crossings
from tupelo.formats.crossword.grid import Slot

_RINGS = (2, 3)
"""Each try frees the slots within so many crossings of the letters that change."""

_MOST_FILLS = 4096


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
        """Return ever fewer letters to keep, from the fill whose word is the most like this one."""
        if not self.count:
            return iter(())
        differences = self._words[: self.count] != word
        nearest = differences.sum(axis=1).argmin()
        changing = [self._scope[p] for p in np.flatnonzero(differences[nearest])]
        return self._kept(self._fills[nearest].tolist(), changing)

    def _kept(self, fill: list[int], changing: list[int]) -> Iterator[list[tuple[int, int]]]:
        for rings in _RINGS:
            free = set(self._scope).union(*(self._freed(x, rings) for x in changing))
            if len(free) < len(fill):
                yield [(x, letter) for x, letter in enumerate(fill) if x not in free]

    def _near(self, x: int, rings: int) -> set[int]:
        near = {slot for slot, scope in self._numbers.items() if x in scope}
        for _ in range(rings - 1):
            near |= {other for slot in near for other in self._neighbours[slot]}
        return {y for slot in near for y in self._numbers[slot]}
