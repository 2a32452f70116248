"""Who performs a batch of jobs: this thread, several, or a cluster."""

import concurrent.futures
import contextlib
import functools
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import TypeAlias

from tupelo.solving.parallel.dask_client import connected, spread
from tupelo.study.jobs import Job, Outcome, perform

_Ended: TypeAlias = Generator[tuple[Job, Outcome], None, None]
Workers: TypeAlias = Callable[[Sequence[Job]], _Ended]
"""Yields each job as it ends. Closing it stops the rest."""


@contextlib.contextmanager
def hired(threads: int, scheduler: str | None) -> Iterator[Workers]:
    """Give the workers that the user asked for."""
    if scheduler is None:
        yield here if threads == 1 else functools.partial(_on_threads, threads)
        return
    with connected(scheduler) as client:
        yield functools.partial(spread, client, _perform_there)


def here(jobs: Sequence[Job]) -> _Ended:
    """Perform the jobs one after another."""
    return ((job, perform(job)) for job in jobs)


def _on_threads(threads: int, jobs: Sequence[Job]) -> _Ended:
    unwanted = threading.Event()

    def poll() -> None:
        if unwanted.is_set():
            raise InterruptedError("the run is no longer wanted")

    pool = concurrent.futures.ThreadPoolExecutor(threads)
    try:
        futures = {pool.submit(perform, job, poll): job for job in jobs}
        for future in concurrent.futures.as_completed(futures):
            yield futures[future], future.result()
    finally:
        unwanted.set()
        pool.shutdown(cancel_futures=True)


def _perform_there(_: None, job: Job, poll: Callable[[], None]) -> Outcome:
    return perform(job, poll)
