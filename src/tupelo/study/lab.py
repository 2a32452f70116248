"""Where experiments have their jobs run, or looked up if they were run before.

An experiment is a plain function that asks for batches of jobs. To resume, it is called again from
its start, and the journal answers at once until it asks for something new.
"""

import contextlib
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

from tupelo.generators.random_tables import embedded_clique
from tupelo.generators.transition import first_moment, narrowed, usual_range
from tupelo.solving.parallel.dask_client import spread
from tupelo.study.jobs import Job, Outcome, Recipe, perform, recipe
from tupelo.study.journal import Journal
from tupelo.study.settings import Settings

Trial: TypeAlias = dict[str, Outcome]
"""What each algorithm made of one problem."""

Watch: TypeAlias = Callable[[float, str], None]
"""Called before each run with the part of the experiment that is done, and what comes now."""

_TRANSITION_STEPS = 8
_TRANSITION_SAMPLES = 7, 25

_Row = TypeVar("_Row")


class Record(NamedTuple):
    """A run, and the line of a table that it was for."""

    experiment: str
    row: str
    job: Job
    outcome: Outcome


class Lab:
    """Serves one experiment: here, or through a Dask client."""

    def __init__(
        self, name: str, settings: Settings, journal: Journal, watch: Watch, client: Any = None
    ) -> None:
        self.settings = settings
        self.records: list[Record] = []
        self._name = name
        self._journal = journal
        self._watch = watch
        self._client = client
        self._done = 0.0

    def each(self, rows: Sequence[_Row]) -> Iterator[_Row]:
        """Yield the rows of a table, by which progress is told."""
        for number, row in enumerate(rows):
            self._done = number / len(rows)
            yield row

    def run(self, row: str, recipes: Iterable[Recipe], algorithms: Sequence[str]) -> list[Trial]:
        """Run each algorithm on each problem. The jobs of one call are independent."""
        limit = self.settings.limit
        trials = [[Job(each, algorithm, limit) for algorithm in algorithms] for each in recipes]
        if self._client is not None:
            self._run_on_cluster(row, [job for jobs in trials for job in jobs])
        return [{job.algorithm: self._outcome(row, job) for job in jobs} for jobs in trials]

    def transition(self, row: str, n: int, d: int, k: int, p: float, size: int = 0) -> float:
        """Measure a class's transition with the tuned engine, on the study's first seeds."""
        seeds = self.settings.seeds(self.settings.scaled(*_TRANSITION_SAMPLES))

        def soluble(q: float) -> bool | None:
            found = unknown = 0
            for tried, seed in enumerate(seeds, 1):
                problem = recipe("embedded_clique", n, d, k, p, _short(q), size=size, seed=seed)
                outcome = self.run(f"{row}, transition", [problem], ["auto"])[0]["auto"]
                found += outcome.status == "SATISFIABLE"
                unknown += not outcome.finished
                if 2 * max(found, tried - found - unknown) > len(seeds):
                    return 2 * found > len(seeds)
            return None  # too hard to tell, which is as good a sign of the transition as any

        # A clique adds constraints. One value a variable is enough to count them.
        e = len(embedded_clique(n, 1, k, p, 100, size=size, seed=seeds[0]).constraints)
        bounds = usual_range(first_moment(n, d, e))
        return _short(math.sqrt(math.prod(narrowed(soluble, *bounds, _TRANSITION_STEPS))))

    def _run_on_cluster(self, row: str, jobs: list[Job]) -> None:
        new = [job for job in dict.fromkeys(jobs) if self._journal.get(job) is None]
        if not new:
            return
        self._watch(self._done, f"{self._name}  {row}  {len(new)} runs on the cluster")
        with contextlib.closing(spread(self._client, _perform_there, new)) as outcomes:
            for job, outcome in outcomes:
                self._journal.add(job, outcome)

    def _outcome(self, row: str, job: Job) -> Outcome:
        if (outcome := self._journal.get(job)) is None:
            self._watch(self._done, f"{self._name}  {row}  {job.algorithm}")
            outcome = perform(job)
            self._journal.add(job, outcome)
        self.records.append(Record(self._name, row, job, outcome))
        return outcome


def _perform_there(_: None, job: Job, watch: Callable[..., None]) -> Outcome:
    return perform(job, watch)


def disagreements(records: Iterable[Record]) -> list[str]:
    """Describe each problem on which two answers cannot both be right."""
    answers: dict[Recipe, dict[str, str]] = defaultdict(dict)
    for _, _, job, outcome in records:
        # GAC is weaker than AC on the dual encoding, so only its refutations bind the others.
        if outcome.finished and (job.algorithm, outcome.status) != ("GAC-2001", "CONSISTENT"):
            answers[job.recipe][job.algorithm] = outcome.status
    return [
        f"{problem}: " + ", ".join(f"{name} says {status}" for name, status in said.items())
        for problem, said in answers.items()
        if len(set(said.values())) > 1
    ]


def _short(q: float) -> float:
    """Round, so that the figure in a table is the one that was used."""
    return float(f"{q:.4g}")
