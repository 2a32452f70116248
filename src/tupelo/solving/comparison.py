"""Several algorithms on one problem: one after another, or side by side on a cluster."""

import contextlib
from collections.abc import Generator, Sequence
from typing import Any, NamedTuple

from tupelo.model.errors import UnsupportedError
from tupelo.model.problem import Problem
from tupelo.solving.monitor import OnProgress
from tupelo.solving.options import Options
from tupelo.solving.result import Stats
from tupelo.solving.run import Run


class Attempt(NamedTuple):
    """`refusal` says why the status is UNSUPPORTED, if it is."""

    algorithm: str
    status: str
    stats: Stats
    refusal: str | None = None


def attempts(
    problem: Problem, settings: Sequence[Options], scheduler: Any, on_progress: OnProgress | None
) -> Generator[Attempt, None, None]:
    """Yield each run as it ends. Closing this stops those that have not."""
    if scheduler is None:
        yield from (_attempt(problem, options, on_progress) for options in settings)
        return
    from tupelo.solving.parallel.dask_client import connected, spread

    with (
        connected(scheduler) as client,
        contextlib.closing(spread(client, _attempt, settings, problem)) as results,
    ):
        yield from (attempt for _, attempt in results)


def _attempt(problem: Problem, options: Options, on_progress: OnProgress | None) -> Attempt:
    run = Run(problem, options, on_progress)
    try:
        return Attempt(options.algorithm, run.solve().status, run.result().stats)
    except UnsupportedError as error:
        return Attempt(options.algorithm, "UNSUPPORTED", run.result().stats, str(error))
