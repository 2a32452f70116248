"""An experiment, and its runs arranged in rows. A report needs nothing else."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from tupelo.solving.paper.algorithms import PLAIN, variant
from tupelo.study.jobs import PROBE, Record, Trial, is_filter
from tupelo.study.lab import Lab
from tupelo.study.measures import Mean, Ratio, ratio
from tupelo.study.recipes import Recipe

Pair: TypeAlias = tuple[str, str]
"""Two algorithms to compare: the first one's time is divided by the second's."""


class Axis(NamedTuple):
    """What varies along a figure, and its place among the generator's arguments."""

    name: str
    argument: int


@dataclass(frozen=True)
class Experiment:
    """A table or, if it has an `axis`, a figure."""

    title: str
    claim: str
    """What the paper found."""
    pairs: Sequence[Pair]
    plan: Callable[[Lab], None]
    seconds: tuple[float, float, float]
    """At each scale, what the plan takes for each run that a rehearsal counts. The first two were
    measured on an AMD EPYC, and the last is a guess from how the searches grow."""
    paper: Callable[[str, Recipe], dict[str, Mean]] = lambda _label, _problem: {}
    """The paper's times for a row, if it has any."""
    axis: Axis | None = None
    note: str = ""


class Row(NamedTuple):
    """A class of problems, or the timings of a `single` one."""

    label: str
    kind: Recipe
    trials: list[Trial]
    single: bool
    paper: dict[str, Mean]

    def has(self, *algorithms: str) -> bool:
        """Return whether all of these ran on it."""
        return all(name in self.trials[0] for name in algorithms)

    def papers_ratio(self, pair: Pair) -> Ratio | None:
        """Return the paper's figure for these algorithms, or for their variants."""
        above, below = (self.paper.get(variant(name)[0]) for name in pair)
        return ratio(above, below) if above and below else None


class Findings(NamedTuple):
    """What an experiment's runs show."""

    experiment: Experiment
    rows: list[Row]
    notes: list[str]

    @property
    def algorithms(self) -> list[str]:
        """Those that ran on any row."""
        return list(dict.fromkeys(name for row in self.rows for name in row.trials[0]))

    @property
    def searched(self) -> bool:
        """If not, filters ran alone, and there are no nodes to show."""
        return not any(map(is_filter, self.algorithms))

    def variants(self, pair: Pair) -> dict[str, Pair]:
        """Return the ways in which a pair was compared, from the paper's to ours."""
        above, below = pair
        ways = {"both plain": (above + PLAIN, below + PLAIN)}
        if "2001" in above and "PW-AC" in below:
            ways["plain baseline"] = above + PLAIN, below
        ways["both tuned"] = pair
        return {way: two for way, two in ways.items() if any(row.has(*two) for row in self.rows)}


def arranged(experiment: Experiment, records: Iterable[Record], notes: list[str]) -> Findings:
    """Group the runs. Those on another word list, grid or catalogue get a row of their own."""
    groups: dict[tuple[str, Recipe], dict[tuple[Recipe, int], Trial]] = defaultdict(dict)
    for _, label, job, outcome in records:
        if not label.endswith(PROBE):
            trials = groups[label, job.recipe.seeded(None)]
            trials.setdefault((job.recipe, job.repeat), {})[job.algorithm] = outcome
    rows, seen = [], Counter[str]()
    for (label, kind), trials in groups.items():
        seen[label] += 1
        shown = label if seen[label] == 1 else f"{label} (input {seen[label]})"
        single = len({problem for problem, _ in trials}) == 1
        rows.append(Row(shown, kind, _complete(trials), single, experiment.paper(label, kind)))
    return Findings(experiment, rows, notes)


def _complete(trials: dict[tuple[Recipe, int], Trial]) -> list[Trial]:
    """Return the trials that have every algorithm, as an interrupted study's last may not."""
    filled = []
    for (problem, _), trial in trials.items():
        first = trials.get((problem, 0), {})  # a run that was cut is not timed again
        filled.append({name: each for name, each in first.items() if not each.finished} | trial)
    fullest: Trial = max(filled, key=len)
    names = sorted(fullest, key=_place)
    return [{name: each[name] for name in names} for each in filled if each.keys() == set(names)]


def _place(algorithm: str) -> tuple[bool, bool, bool, str]:
    """Threads end in any order, but a table has the non-binary baseline first, then by encoding."""
    name = variant(algorithm)[0]
    return "GAC" not in name, name.endswith("d"), name.endswith("full"), algorithm


def reported(
    algorithms: Sequence[str], times: Sequence[float | None] | None, limit: float = 0
) -> dict[str, Mean]:
    """Return the paper's times by algorithm. Its dashes are runs cut at its `limit`."""
    if times is None:
        return {}
    means = [Mean(limit, cut=1) if seconds is None else Mean(seconds) for seconds in times]
    return dict(zip(algorithms, means, strict=True))


def disagreements(records: Iterable[Record]) -> list[str]:
    """Describe each problem on which two answers cannot both be right."""
    answers: dict[Recipe, dict[tuple[str, str], None]] = defaultdict(dict)
    for _, _, job, outcome in records:
        # GAC is weaker than AC on the dual encoding, so only its refutations bind the others.
        weak = (variant(job.algorithm)[0], outcome.status) == ("GAC-2001", "CONSISTENT")
        if outcome.finished and not weak:
            answers[job.recipe][job.algorithm, outcome.status] = None
    return [
        f"{problem}: " + ", ".join(f"{name} says {status}" for name, status in said)
        for problem, said in answers.items()
        if len({status for _, status in said}) > 1
    ]
