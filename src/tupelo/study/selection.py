"""How a row's problems are chosen: by the looseness of their class, or each by its hardness."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from tupelo.generators.transition import narrowed
from tupelo.study.jobs import Job, Outcome
from tupelo.study.lab import Lab
from tupelo.study.recipes import Recipe

_STEPS = 8
_SAMPLES = 3, 5, 25
_POWERS = 5, 0.3
"""The search starts between these powers of the first-moment estimate, as a fraction."""

_DRAWN_AT_ONCE = 10

TIGHT_MARK = " (tight)"


class Looseness(NamedTuple):
    """A class's q. It is `tight` if the limit on work kept it below the phase transition."""

    q: float
    tight: bool

    def __str__(self) -> str:
        return f"q = {self.q:g}" + TIGHT_MARK * self.tight


def looseness(
    lab: Lab, row: str, make: Callable[[float], Recipe], estimate: float, checks: int | None
) -> Looseness:
    """Find the phase transition by bisection, on the study's first seeds.

    With `checks`, stop short of it where most problems would take MGAC-2001 that many.
    """
    settings = lab.settings
    seeds = settings.seeds(settings.scaled(*_SAMPLES))
    algorithm = "auto" if checks is None else "MGAC-2001"
    tight = False

    def too_loose(q: float) -> bool:
        nonlocal tight
        said: list[str] = []
        while True:  # asking for no more runs than could decide it
            refuted = said.count("UNSATISFIABLE")
            wanted = len(seeds) // 2 + 1 - max(refuted, len(said) - refuted)
            if not wanted:
                break
            problems = map(make(_short(q)).seeded, seeds[len(said) : len(said) + wanted])
            jobs = [Job(each, algorithm, settings.limit, most_checks=checks) for each in problems]
            said += [outcome.status for outcome in lab.probe(row, jobs)]
        if 2 * refuted > len(seeds):
            return False
        tight = 2 * said.count("SATISFIABLE") < len(said) - refuted
        return True

    low, high = (100 * (estimate / 100) ** power for power in _POWERS)
    q = math.sqrt(math.prod(narrowed(too_loose, low, high, _STEPS)))
    return Looseness(_short(q), tight)


def hard_problems(
    lab: Lab, row: str, kind: Recipe, nodes: Mapping[str, int], wanted: int, most_drawn: int
) -> tuple[list[Recipe], int]:
    """Return the first problems on which some algorithm visits its `nodes`, and of how many."""
    seeds, limit = lab.settings.seeds(most_drawn), lab.settings.limit
    hard: list[Recipe] = []
    for first in range(0, most_drawn, _DRAWN_AT_ONCE):
        drawn = list(map(kind.seeded, seeds[first : first + _DRAWN_AT_ONCE]))
        jobs = [Job(each, name, limit, most) for each in drawn for name, most in nodes.items()]
        outcomes = zip(jobs, lab.probe(row, jobs), strict=True)
        stopped = {job.recipe for job, outcome in outcomes if _is_hard(outcome)}
        for number, each in enumerate(drawn, first + 1):
            hard += [each] * (each in stopped)
            if len(hard) == wanted:
                return hard, number
    return hard, most_drawn


def _is_hard(outcome: Outcome) -> bool:
    """A run that the time limit cut first is hard by the paper's own rule, if it had a second."""
    return outcome.status == "WORK LIMIT" or (not outcome.finished and outcome.seconds >= 1)


def _short(q: float) -> float:
    """Round, so that the figure in a table is the one that was used."""
    return float(f"{q:.4g}")
