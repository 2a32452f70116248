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
        """Run jobs that raise nothing. When one ends, call `halt`, which must end the others."""

        def work(job: Job) -> None:
            job()
            halt()

        self._abandoned.clear()
        self._running = threads = [threading.Thread(target=work, args=[job]) for job in jobs]
        try:
            for thread in threads:
                thread.start()
            for thread in threads:
                while thread.is_alive():
                    self._poll()
                    thread.join(_POLL_SECONDS)
        finally:
            self._abandoned.set()
            halt()
            for thread in filter(threading.Thread.is_alive, threads):
                thread.join()
            self._running = []
