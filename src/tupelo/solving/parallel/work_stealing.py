"""Work stealing: a thread that runs out of work takes the largest open branch of another.

The core releases the GIL, so Python only directs the threads between slices of work.
"""

import contextlib
import functools
import threading
from collections import deque
from collections.abc import Iterator
from typing import TYPE_CHECKING

from tupelo.solving.engines import EngineFactory
from tupelo.solving.parallel.search import ParallelSearch, advance
from tupelo.solving.parallel.threads import Job, Threads

if TYPE_CHECKING:
    from tupelo._core.portable import Subproblem
    from tupelo.solving.engines import Engine

_SLICE = 300_000
"""Checks between two looks at the others: about a millisecond."""

_ALONE = 2_000_000
"""A problem that takes fewer checks is not worth starting threads for."""


class _Worker:
    """One thread's engine, and its counters as last read."""

    def __init__(self, engine: "Engine", busy: bool) -> None:
        self.engine = engine
        self.busy = busy
        self.counted = 0, 0, 0
        self.explored = 0.0


class WorkStealing(ParallelSearch):
    """One search on several threads.

    With `diversify`, each keeps the whole problem and has its own seed. The engines then avoid one
    another's work themselves, as a team (core/search/team.hpp) or by passing on their clauses.
    """

    def __init__(self, factory: EngineFactory, threads: Threads, diversify: bool) -> None:
        super().__init__(factory)
        self._threads = threads
        self._poll = threads.poll  # the engines only borrow it
        self._diversified = diversify
        self._queue: deque[Subproblem] = deque()
        self._changed = threading.Condition()
        self._halted = False
        self._out_of_memory: MemoryError | None = None
        self._workers = [_Worker(factory.engine(0, self._poll), busy=True)]

    def seek(self, budget: int, /) -> bool:
        self._check_memory()
        return super().seek(budget)

    def seek_beside(self, other: "WorkStealing", budget: int) -> None:
        """Share the threads with another search for a turn. Both must be diversified.

        The next `seek` of each tells what came of it, or raises its `MemoryError`.
        """
        if any(each._settled or each._out_of_memory for each in (self, other)):
            return

        def halt() -> None:
            self._halt()
            other._halt()

        half = self._threads.count // 2
        own = self._jobs(self._threads.count - half, budget, 1)
        self._threads.run(own + other._jobs(half, budget, 1), halt)

    def _turn(self, budget: int, most: int) -> None:
        if self.checks < _ALONE:
            self._halted = False
            self._work(self._workers[0], min(self.checks + budget, _ALONE), most)
        else:
            self._threads.run(self._jobs(self._threads.count, budget, most), self._halt)
            self._check_memory()

    def _jobs(self, count: int, budget: int, most: int) -> list[Job]:
        """Return what so many threads are to do in a turn."""
        with self._noting_lack_of_memory():
            while len(self._workers) < count:
                engine = self._factory.engine(len(self._workers), self._poll)
                self._workers.append(_Worker(engine, busy=self._diversified))
        self._halted, limit = bool(self._out_of_memory), self.checks + budget

        def job(worker: _Worker) -> None:
            with self._noting_lack_of_memory():
                self._work(worker, limit, most)

        return [functools.partial(job, worker) for worker in self._workers[:count]]

    @contextlib.contextmanager
    def _noting_lack_of_memory(self) -> Iterator[None]:
        """It ends this search alone: one that works beside it must be able to go on."""
        try:
            yield
        except MemoryError as error:
            self._out_of_memory = error

    def _check_memory(self) -> None:
        if self._out_of_memory:
            raise self._out_of_memory

    def _halt(self) -> None:
        with self._changed:
            self._halted = True
            self._changed.notify_all()

    def _work(self, worker: _Worker, limit: int, most: int) -> None:
        engine, width = worker.engine, len(self._factory.network.sizes)
        while self._has_work(worker):
            rows = advance(engine, _SLICE, most, width, self._best)
            with self._changed:
                self._read_counters(worker)
                if rows is not None:
                    self._undelivered.append(rows)
                idle = sum(not each.busy for each in self._workers)
                if not worker.busy:
                    all_done = idle == len(self._workers) and not self._queue
                    self._finished |= all_done or self._diversified
                elif idle > len(self._queue) and (subproblem := engine.split()):
                    self._queue.append(subproblem)
                    self._changed.notify()
                if self._finished or self._undelivered or self.checks >= limit:
                    self._halt()

    def _has_work(self, worker: _Worker) -> bool:
        """Wait until the worker has a subproblem, or the turn is over."""
        with self._changed:
            self._changed.wait_for(lambda: self._halted or worker.busy or self._queue)
            if self._halted or worker.busy:
                return not self._halted
            subproblem, worker.busy = self._queue.popleft(), True
        worker.engine.resume(subproblem)
        return True

    def _read_counters(self, worker: _Worker) -> None:
        """Copy an engine's counters, which other threads must not read while it runs."""
        engine = worker.engine
        worker.busy = not engine.exhausted
        nodes, checks, found = worker.counted
        worker.counted = engine.nodes, engine.checks, engine.found
        self.nodes += engine.nodes - nodes
        self.checks += engine.checks - checks
        self.found += engine.found - found
        self._read_progress(engine)
        before, worker.explored = worker.explored, getattr(engine, "explored", 0.0)
        if self._diversified:
            self.explored = max(self.explored, worker.explored)
        else:
            self.explored += worker.explored - before
