"""Runs jobs on threads for one turn. None outlives it, so an abandoned run leaves none behind."""

import threading
from collections.abc import Callable, Sequence

from tupelo.coding.network import Poll

Job = Callable[[], None]

_POLL_SECONDS = 0.04


class _AbandonedError(Exception):
    """Ends a job in mid-slice, since the run is over."""


class Threads:
    """So many threads, which all the searches of a run share."""

    def __init__(self, count: int, poll: Poll) -> None:
        self.count = count
        self._poll = poll
        self._running: list[threading.Thread] = []
        self._abandoned = threading.Event()

    def poll(self) -> None:
        """For engines. The caller's `poll` is for its own thread: others only stop if it has."""
        if threading.current_thread() not in self._running:
            self._poll()
        elif self._abandoned.is_set():
            raise _AbandonedError

    def run(self, jobs: Sequence[Job], halt: Job) -> None:
        """Run the jobs until one ends, and then call `halt`, which must end the others.

        If a job or `poll` raises, the others are abandoned and their engines cannot go on.
        """
        failures: list[BaseException] = []
        # Not `join` with a timeout, which takes a thread for dead if Ctrl-C interrupts it.
        ended = threading.Semaphore(0)

        def work(job: Job) -> None:
            try:
                job()
            except BaseException as failure:
                failures.append(failure)
                self._abandoned.set()
            halt()
            ended.release()

        self._abandoned.clear()
        self._running = [threading.Thread(target=work, args=[job]) for job in jobs]
        try:
            for thread in self._running:
                thread.start()
            self._poll()
            for _ in jobs:
                while not ended.acquire(timeout=_POLL_SECONDS):
                    if not failures:
                        self._poll()
        finally:
            self._abandoned.set()
            halt()
            for thread in filter(threading.Thread.is_alive, self._running):
                thread.join()
            self._running = []
        if failures:
            raise failures[0]
