"""Several engines on one network, seen from outside as one search."""

import abc
from collections import deque
from typing import TYPE_CHECKING, cast

import numpy as np

from tupelo.solving.engines import EngineFactory, Rows

if TYPE_CHECKING:
    from tupelo._core import kernels
    from tupelo.solving.engines import Engine

_LONG_TURN = 1 << 40


def advance(engine: "Engine", checks: int, most: int, width: int, best: Rows | None) -> Rows | None:
    """Let an engine seek up to `most` solutions that beat `best`, or count if `most` is 0."""
    if not most:
        engine.exhaust(checks)
        return None
    searching = cast("kernels.Engine", engine)
    if best is not None:
        searching.beat(best)
    if not searching.seek(checks) or searching.exhausted:
        return None
    return searching.solutions(most, width, checks)


class ParallelSearch(abc.ABC):
    """Subclasses say how a turn is taken, and keep the counters up to date."""

    def __init__(self, factory: EngineFactory) -> None:
        self._factory = factory
        self.nodes = self.checks = self.found = 0
        self.explored = self.generality = 0.0
        self.bound: int | None = None
        self._finished = False
        self._best: Rows | None = None
        self._undelivered: deque[Rows] = deque()

    @abc.abstractmethod
    def _turn(self, budget: int, most: int) -> None:
        """Work for about `budget` checks, or until a batch of up to `most` solutions is found."""

    def _read_progress(self, engine: "Engine") -> None:
        """Copy what a search at rest knows. A counter of components has none of it."""
        self.generality = getattr(engine, "generality", 0.0)
        if objective := self._factory.network.objective:
            self.bound = objective.tightest([self.bound, getattr(engine, "bound", None)])

    @property
    def exhausted(self) -> bool:
        """Whether there are no more solutions."""
        return self._finished and not self._undelivered

    @property
    def _settled(self) -> bool:
        """Whether there is a solution in hand, or none is left."""
        return bool(self._undelivered) or self._finished

    def beat(self, solution: Rows, /) -> None:
        """Take only better solutions from now on."""
        self._best = solution

    def seek(self, budget: int, /) -> bool:
        """Take a turn, unless it has no budget, and return whether the question is settled."""
        if budget and not self._settled:
            self._turn(budget, 1)
        return self._settled

    def exhaust(self, budget: int, /) -> bool:
        """Count for a turn, and return whether `found` is complete."""
        if not self._finished:
            self._turn(budget, 0)
        return self._finished

    def solutions(self, most: int, width: int, patience: int, /) -> Rows:
        """Return the next few, a line each."""
        while not self._settled:
            self._turn(_LONG_TURN, most)
        if not self._undelivered:
            return np.empty((0, width), np.int64)
        rows = self._undelivered.popleft()
        if len(rows) > most:
            self._undelivered.appendleft(rows[most:])
        return rows[:most, :width]
