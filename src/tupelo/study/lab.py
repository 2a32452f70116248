"""Where experiments have their jobs run, or looked up if they were run before.

An experiment's plan is a plain function that asks for batches of jobs. To resume, it is called
again from its start, and the journal answers at once until it asks for something new.
"""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias, TypeVar

from tupelo.study.jobs import PROBE, Job, Outcome, Record, Trial
from tupelo.study.journal import Journal
from tupelo.study.recipes import Recipe
from tupelo.study.settings import Settings
from tupelo.study.workers import Workers, here

Watch: TypeAlias = Callable[[float, str], None]
"""Called before each run with the part of the experiment that is done, and what comes now."""

_TIMINGS = 3

_Row = TypeVar("_Row")


class Lab:
    """Serves one experiment."""

    def __init__(
        self, name: str, settings: Settings, journal: Journal, watch: Watch, workers: Workers = here
    ) -> None:
        self.settings = settings
        self.records: list[Record] = []
        self._name = name
        self._journal = journal
        self._watch = watch
        self._workers = workers
        self._done = 0.0

    def each(self, rows: Sequence[_Row]) -> Iterator[_Row]:
        """Yield the rows of a table, by which progress is told."""
        for number, row in enumerate(rows):
            self._done = number / len(rows)
            yield row

    def run(self, row: str, recipes: Iterable[Recipe], algorithms: Sequence[str]) -> list[Trial]:
        """Run each algorithm on each problem."""
        limit = self.settings.limit
        trials = [[Job(each, algorithm, limit) for algorithm in algorithms] for each in recipes]
        outcomes = iter(self._outcomes(row, [job for jobs in trials for job in jobs]))
        return [{job.algorithm: next(outcomes) for job in jobs} for jobs in trials]

    def run_single(self, row: str, problem: Recipe, algorithms: Sequence[str]) -> None:
        """Run a row of one problem. What finishes is timed again, for the sake of intervals."""
        [trial] = self.run(row, [problem], algorithms)
        jobs = [Job(problem, name, self.settings.limit) for name in trial if trial[name].finished]
        self._outcomes(row, [job._replace(repeat=n) for n in range(1, _TIMINGS) for job in jobs])

    def probe(self, row: str, jobs: Sequence[Job]) -> list[Outcome]:
        """Run jobs that only help to choose a row's problems."""
        return self._outcomes(row + PROBE, jobs)

    def _outcomes(self, row: str, jobs: Sequence[Job]) -> list[Outcome]:
        known = {job: outcome for job in jobs if (outcome := self._journal.get(job))}
        for job, outcome in known.items():
            self._journal.add(Record(self._name, row, job, outcome))
        if new := [job for job in dict.fromkeys(jobs) if job not in known]:
            self._watch(self._done, f"{self._name}  {row}")
            with contextlib.closing(self._workers(new)) as ended:
                for number, (job, outcome) in enumerate(ended, 1):
                    self._journal.add(Record(self._name, row, job, outcome))
                    known[job] = outcome
                    self._watch(self._done, f"{self._name}  {row}  {number} of {len(new)} runs")
        self.records += [Record(self._name, row, job, known[job]) for job in jobs]
        return [known[job] for job in jobs]


class Rehearsal(Lab):
    """Counts the runs that are left, by taking each of them to reach its limit."""

    def __init__(self, name: str, settings: Settings, journal: Journal) -> None:
        super().__init__(name, settings, journal, lambda *_: None)
        self.left: set[Job] = set()

    def _outcomes(self, row: str, jobs: Sequence[Job]) -> list[Outcome]:
        self.left.update(job for job in jobs if self._journal.get(job) is None)
        return [self._journal.get(job) or Outcome("WORK LIMIT", 0, 0, 0, 0, 0) for job in jobs]
