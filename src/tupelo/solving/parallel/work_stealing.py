"""Work stealing: a thread that runs out of work takes the largest open branch of another.

The core releases the GIL, so Python only directs the threads between slices of work. None outlives
a turn, and so none is left behind by a run that is abandoned.
"""

import functools
import threading
from collections import deque
from typing import TYPE_CHECKING

from tupelo.coding.network import Poll
from tupelo.solving.engines import EngineFactory
from tupelo.solving.parallel.search import ParallelSearch, advance

if TYPE_CHECKING:
    from tupelo._core.portable import Subproblem
    from tupelo.solving.engines import Engine

_SLICE = 300_000
"""Checks between two looks at the others: about a millisecond."""

_ALONE = 2_000_000
"""A problem that takes fewer checks is not worth starting threads for."""

_POLL_SECONDS = 0.04


class _AbandonedError(Exception):
    """Ends a thread in mid-slice, since the run is over."""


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

    def __init__(self, factory: EngineFactory, threads: int, diversify: bool, poll: Poll) -> None:
        super().__init__(factory)
        self._threads = threads
        self._diversified = diversify
        self._queue: deque[Subproblem] = deque()
        self._changed = threading.Condition()
        self._halted = False
        self._poll = poll
        self._running: list[threading.Thread] = []
        self._abandoned = threading.Event()
        # Not a method, since a reference cycle would keep the engines' memory.
        self._poll_engine = functools.partial(_poll_engine, poll, self._running, self._abandoned)
        self._workers = [_Worker(factory.engine(0, self._poll_engine), busy=True)]

    def _turn(self, budget: int, most: int) -> None:
        if self.checks < _ALONE:
            self._halted = False
            self._work(self._workers[0], min(self.checks + budget, _ALONE), most)
            return
        while len(self._workers) < self._threads:
            engine = self._factory.engine(len(self._workers), self._poll_engine)
            self._workers.append(_Worker(engine, busy=self._diversified))
        self._run_threads(self.checks + budget, most)

    def _run_threads(self, limit: int, most: int) -> None:
        failures: list[BaseException] = []

        def work(worker: _Worker) -> None:
            try:
                self._work(worker, limit, most)
            except BaseException as failure:
                failures.append(failure)
                self._halt()

        threads = [threading.Thread(target=work, args=[each]) for each in self._workers]
        self._halted, self._running[:] = False, threads
        try:
            for thread in threads:
                thread.start()
            for thread in threads:
                while thread.is_alive() and not failures:
                    self._poll()
                    thread.join(_POLL_SECONDS)
        finally:
            if any(thread.is_alive() for thread in threads):
                self._abandoned.set()
            self._halt()
            for thread in filter(threading.Thread.is_alive, threads):
                thread.join()
            self._running.clear()
        if failures:
            raise failures[0]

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


def _poll_engine(poll: Poll, threads: list[threading.Thread], abandoned: threading.Event) -> None:
    """The caller's `poll` is for its own thread. The others only stop if the run has."""
    if threading.current_thread() not in threads:
        poll()
    elif abandoned.is_set():
        raise _AbandonedError
