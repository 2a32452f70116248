"""One run of one algorithm on one problem. A job is small and picklable, and makes its problem."""

import functools
import hashlib
import json
import time
from typing import Any, NamedTuple

from tupelo import generators
from tupelo.formats.crossword.grid import Grid
from tupelo.formats.crossword.words import WordList, read_words
from tupelo.generators.crosswords import filling
from tupelo.model.errors import InputError, UnsupportedError
from tupelo.model.problem import Problem
from tupelo.solving.monitor import OnProgress
from tupelo.solving.options import Options
from tupelo.solving.paper.algorithms import FILTERS
from tupelo.solving.paper.propagation import propagate
from tupelo.solving.result import Stats, TimeLimitError
from tupelo.solving.run import Run

ANSWERS = ("SATISFIABLE", "UNSATISFIABLE", "CONSISTENT", "INCONSISTENT")
"""The statuses of a finished search and of a finished filter."""
NO_ANSWERS = ("TIME LIMIT", "TOO LARGE")


class Recipe(NamedTuple):
    """A call of a function of `tupelo.generators`."""

    generator: str
    arguments: tuple[Any, ...]
    options: tuple[tuple[str, Any], ...] = ()

    def __str__(self) -> str:
        if self.generator == "crossword":
            return f"crossword({self.arguments[0]!r})"
        given = [*map(repr, self.arguments), *(f"{k}={v!r}" for k, v in self.options)]
        return f"{self.generator}({', '.join(given)})"


def recipe(generator: str, *arguments: Any, **options: Any) -> Recipe:
    """Return the recipe for this call."""
    return Recipe(generator, arguments, tuple(options.items()))


class Job(NamedTuple):
    """`algorithm` names a search or a filter."""

    recipe: Recipe
    algorithm: str
    time_limit: float

    def key(self) -> str:
        """Return a text that differs for any two jobs."""
        return json.dumps(self)


class Outcome(NamedTuple):
    """What a job found, and its work."""

    status: str
    nodes: int
    checks: int
    seconds: float
    """The algorithm's own, by the clock."""
    setup_seconds: float
    cpu_seconds: float
    """Of the algorithm and its set-up together."""

    @property
    def finished(self) -> bool:
        """If not, the work is only a lower bound."""
        return self.status in ANSWERS


def perform(job: Job, on_progress: OnProgress | None = None) -> Outcome:
    """Make the problem and run the algorithm. `on_progress` may stop a search by raising."""
    problem = problem_of(job.recipe)
    started = time.thread_time()
    try:
        status, stats = _run(problem, job, on_progress)
    except TimeLimitError as stop:
        status, stats = "TIME LIMIT", stop.result.stats
    except (UnsupportedError, MemoryError):
        status, stats = "TOO LARGE", Stats(nodes=0, checks=0, seconds=0)
    cpu = time.thread_time() - started
    times = stats.seconds - stats.setup_seconds, stats.setup_seconds, cpu
    return Outcome(status, stats.nodes, stats.checks, *(round(each, 6) for each in times))


@functools.lru_cache(maxsize=1)  # the algorithms take one problem in turn
def problem_of(recipe: Recipe) -> Problem:
    """Return the problem that `recipe` describes."""
    if recipe.generator == "crossword":
        _, rows, *word_list = recipe.arguments
        return filling(Grid(rows), _words(*word_list))
    problem: Problem = getattr(generators, recipe.generator)(
        *recipe.arguments, **dict(recipe.options)
    )
    return problem


def fingerprint(words: WordList) -> str:
    """Return what stands for a word list in a job, so that an edited list is another list."""
    return hashlib.sha256(" ".join(sorted(set(words.words))).lower().encode()).hexdigest()[:16]


@functools.lru_cache(maxsize=1)
def _words(path: str | None, charset: str | None, expected: str) -> WordList:
    words = read_words(path, phrases=False, charset=charset)
    if fingerprint(words) != expected:
        raise InputError(f"{path or 'the word list'}: it changed while the study was running")
    return words


def _run(problem: Problem, job: Job, on_progress: OnProgress | None) -> tuple[str, Stats]:
    if job.algorithm in FILTERS:
        left = propagate(problem, job.algorithm, time_limit=job.time_limit)
        return "CONSISTENT" if left.consistent else "INCONSISTENT", left.stats
    result = Run(
        problem, Options(algorithm=job.algorithm, time_limit=job.time_limit), on_progress
    ).solve()
    return result.status.value if result.status in ANSWERS else "TIME LIMIT", result.stats
