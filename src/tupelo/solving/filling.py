"""Listing the fills of a small, dense crossword with the core's filler (core/words/filler.cpp)."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tupelo._core import kernels
from tupelo.coding.network import Network, Poll, Scope
from tupelo.model.stems import Stems
from tupelo.solving.engines import Rows, Search
from tupelo.solving.tuned import techniques

MOST_SLOTS, LONGEST_SLOT, MOST_LETTERS = 63, 16, 32
"""As in core/words/filler.hpp."""

CACHE_BYTES = 1 << 28
"""A thread's cache of patterns is emptied at this size. Their rows may take half as much again."""

_MOST_WORDS = 1 << 21
_LARGEST_BATCH = 1 << 10
_BATCH_CHECKS = 1 << 22


class WordTable(NamedTuple):
    """Words of one length, a line each, and the slots that take them."""

    letters: NDArray[np.integer[Any]]
    weights: NDArray[np.float64]
    scopes: list[Scope]


def can_fill(tables: Sequence[WordTable], letters: int) -> bool:
    """Return whether these are within the filler's limits."""
    return (
        0 < sum(len(each.scopes) for each in tables) <= MOST_SLOTS
        and all(each.letters.shape[1] <= LONGEST_SLOT for each in tables)
        and all(len(each.letters) <= _MOST_WORDS for each in tables)
        and letters <= MOST_LETTERS
        and "filler" not in techniques.switched_off()
    )


class Filling:
    """Cells are numbered from 0. Each is in one or two slots, and two slots share at most one.

    It lists the fills of each of the `parts` in turn. A part is some cells with their letters.
    """

    def __init__(
        self,
        tables: Sequence[WordTable],
        parts: Sequence[Sequence[tuple[int, int]]],
        stems: Stems,
        threads: int,
        poll: Poll,
    ) -> None:
        self._tables, self._parts, self._stems, self._poll = tables, parts[::-1], stems, poll
        self._cells = 1 + max(max(scope) for each in tables for scope in each.scopes)
        self.network = Network([MOST_LETTERS] * self._cells)
        self._search: Search
        if threads > 1:
            from tupelo.solving.parallel.threads import Threads
            from tupelo.solving.parallel.work_stealing import WorkStealing

            self._search = WorkStealing(self, Threads(threads, poll), diversify=False)
        else:
            self._search = self.engine(0, poll)

    def engine(self, number: int, poll: Poll, /) -> Any:
        """Return a filler. With `network`, this makes the class an `EngineFactory`."""
        filler = kernels.Filler(self._cells, CACHE_BYTES)
        for letters, weights, scopes in self._tables:
            arrays = letters.astype(np.uint8), weights.astype(np.float32)
            filler.add_words(*arrays, np.array(scopes, np.uint32))
        filler.start(self._parts, self._stems, poll)
        return filler

    def finds_one(self, checks: int) -> bool:
        """Search for so many checks at most, and return whether there is a fill in hand."""
        return self._search.seek(checks) and not self._search.exhausted

    def batches(self) -> Iterator[Rows]:
        """Yield every fill once, a line each."""
        most = 1
        while not self._search.exhausted:
            yield self._search.solutions(most, self._cells, _BATCH_CHECKS)
            most = min(2 * most, _LARGEST_BATCH)
            self._poll()
