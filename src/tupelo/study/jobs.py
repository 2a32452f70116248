"""One run of one algorithm on one problem, limited and measured by its own CPU time."""

import contextlib
import functools
import threading
import time
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from tupelo.encodings.csp import PaperCsp
from tupelo.model.errors import UnsupportedError
from tupelo.model.problem import Problem
from tupelo.solving.monitor import Monitor, OnProgress
from tupelo.solving.options import Options
from tupelo.solving.paper.algorithms import FILTERS, variant
from tupelo.solving.paper.propagation import run_filter
from tupelo.solving.result import Stats, TimeLimitError
from tupelo.solving.run import Run
from tupelo.study.recipes import Recipe

ANSWERS = ("SATISFIABLE", "UNSATISFIABLE", "CONSISTENT", "INCONSISTENT")
"""The statuses of a finished search and of a finished filter."""
NO_ANSWERS = ("TIME LIMIT", "WORK LIMIT", "TOO LARGE")


class Job(NamedTuple):
    """`algorithm` names a search or a filter."""

    recipe: Recipe
    algorithm: str
    time_limit: float
    most_nodes: int | None = None
    most_checks: int | None = None
    """Limits on work pick the same problems on every machine."""
    repeat: int = 0

    def exceeded_by(self, nodes: int, checks: int) -> bool:
        """Return whether this work reaches a limit."""
        limits = (nodes, self.most_nodes), (checks, self.most_checks)
        return any(most is not None and done >= most for done, most in limits)


class Outcome(NamedTuple):
    """What a job found, and its work."""

    status: str
    nodes: int
    checks: int
    seconds: float
    """The algorithm's own."""
    setup_seconds: float
    cpu_seconds: float
    """Of the whole job, which also verifies a solution."""

    @property
    def finished(self) -> bool:
        """If not, the work is only a lower bound."""
        return self.status in ANSWERS

    @property
    def seconds_with_setup(self) -> float:
        """With the time to encode the problem, to group or index its tuples, and to load it."""
        return self.seconds + self.setup_seconds


Trial: TypeAlias = dict[str, Outcome]
"""What each algorithm made of one problem."""

PROBE = ", probe"
"""Ends the row of a run that only helped to choose the problems."""


class Record(NamedTuple):
    """A run, and the line of a table that it was for."""

    experiment: str
    row: str
    job: Job
    outcome: Outcome


def is_filter(algorithm: str) -> bool:
    """Return whether it runs once, without search."""
    return variant(algorithm)[0] in FILTERS


def perform(job: Job, poll: Callable[[], None] = lambda: None) -> Outcome:
    """Make the problem and run the algorithm. `poll` may stop the run by raising."""

    def on_progress(stats: Stats, _: int) -> None:
        poll()
        if job.exceeded_by(stats.nodes, stats.checks):
            raise TimeLimitError

    with _making:
        problem = _prepared(job.recipe)
    started = time.thread_time()
    try:
        status, stats = _run(problem, job, on_progress)
    except TimeLimitError as stop:
        status, stats = "TIME LIMIT", stop.result.stats
    except (UnsupportedError, MemoryError):
        status, stats = "TOO LARGE", Stats(nodes=0, checks=0, seconds=0)
    if job.exceeded_by(stats.nodes, stats.checks):  # even if it ended before the next poll
        status = "WORK LIMIT"
    times = stats.seconds - stats.setup_seconds, stats.setup_seconds, time.thread_time() - started
    return Outcome(status, stats.nodes, stats.checks, *(round(each, 6) for each in times))


_making = threading.Lock()


@functools.lru_cache(maxsize=2)  # the algorithms take one problem in turn
def _prepared(recipe: Recipe) -> Problem:
    """A problem keeps its coded rows, for which the first algorithm alone would otherwise pay."""
    problem = recipe.problem()
    with contextlib.suppress(UnsupportedError):
        PaperCsp(problem, "non-binary", lambda: None)
    return problem


def _run(problem: Problem, job: Job, on_progress: OnProgress) -> tuple[str, Stats]:
    if is_filter(job.algorithm):
        monitor = Monitor(job.time_limit, on_progress, time.thread_time)
        left = run_filter(problem, job.algorithm, monitor)
        return "CONSISTENT" if left.consistent else "INCONSISTENT", left.stats
    options = Options(algorithm=job.algorithm, time_limit=job.time_limit)
    run = Run(problem, options, on_progress, time.thread_time)
    if job.algorithm == "auto":
        result = run.solve()
        return result.status.value if result.status in ANSWERS else "TIME LIMIT", result.stats
    # Unlike `solve`, this lets the clock be read before the solution is verified.
    solution = next(run.solutions(), None)
    stats = run.summary().stats
    if solution is not None and not problem.check(solution):
        raise RuntimeError(f"{job.algorithm} gave a wrong solution of {job.recipe}")
    return "UNSATISFIABLE" if solution is None else "SATISFIABLE", stats
