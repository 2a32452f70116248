"""Means and ratios that never pass off an unfinished run as a finished one."""

import math
import statistics
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tupelo.study.jobs import Trial
from tupelo.study.recipes import Recipe

_WIDEST = 1_000

_Floats: TypeAlias = NDArray[np.float64]


def figure(value: float) -> str:
    """Return three significant digits, or all of a whole part, and never an exponent."""
    if value == math.inf:
        return "∞"
    if value >= 99.95 or not value:
        return f"{value:,.0f}"
    exponent = int(f"{value:.2e}".partition("e")[2])
    return f"{value:.{2 - exponent}f}"


class Mean(NamedTuple):
    """If any of the runs were `cut` short, the true mean is at least `value`."""

    value: float
    cut: int = 0
    runs: int = 1

    def __str__(self) -> str:
        if not self.cut:
            return figure(self.value)
        return f"≥ {figure(self.value)} ({f'{self.cut} of {self.runs} ' * (self.runs > 1)}cut)"


class Ratio(NamedTuple):
    """`bound` is "", "≥" or "≤". There is no value where neither side is known."""

    value: float | None
    bound: str = ""
    interval: tuple[float, float] | None = None
    """A 95% interval. A bound's is open at one end."""

    def __str__(self) -> str:
        if self.value is None:
            return "unknown"
        text = f"{self.bound} {figure(self.value)}".strip()
        return text + " ({} to {})".format(*map(figure, self.interval)) if self.interval else text


def mean(trials: Sequence[Trial], algorithm: str, measure: str = "seconds") -> Mean:
    """Return the mean of an algorithm's seconds, nodes or checks."""
    outcomes = [trial[algorithm] for trial in trials]
    value = statistics.fmean(getattr(each, measure) for each in outcomes)
    return Mean(value, sum(not each.finished for each in outcomes), len(outcomes))


def ratio(above: Mean, below: Mean) -> Ratio:
    """Return as much as is known of above / below."""
    if (above.cut and below.cut) or not (above.value or below.value):
        return Ratio(None)
    if (above.cut and not above.value) or (below.cut and not below.value):
        return Ratio(None)
    if not below.value:
        return Ratio(math.inf)
    return Ratio(above.value / below.value, "≥" if above.cut else "≤" if below.cut else "")


def comparable(trials: Sequence[Trial], one: str, other: str) -> list[Trial]:
    """Return the trials that give a ratio or a bound: all, unless both algorithms were cut."""
    for kept in (trials, [t for t in trials if t[one].finished or t[other].finished]):
        if any(all(trial[name].finished for trial in kept) for name in (one, other)):
            return list(kept)
    return [trial for trial in trials if trial[one].finished and trial[other].finished]


def compared(trials: Sequence[Trial], above: str, below: str, measure: str = "seconds") -> Ratio:
    """Return the ratio of two algorithms' means, with its interval."""
    if not trials:
        return Ratio(None)
    found = ratio(mean(trials, above, measure), mean(trials, below, measure))
    columns = [[getattr(trial[name], measure) for trial in trials] for name in (above, below)]
    if found.value is None or not (ends := _interval(columns, np.divide)):
        return found
    low, high = ends
    return found._replace(
        interval=(0 if found.bound == "≤" else low, math.inf if found.bound == "≥" else high)
    )


def per_node(trials: Sequence[Trial], above: str, below: str) -> Ratio:
    """Return the ratio of two algorithms' seconds for a node, which cut runs measure too."""
    columns = [
        [getattr(trial[name], measure) for trial in trials]
        for name in (above, below)
        for measure in ("seconds", "nodes")
    ]
    if not all(map(any, columns)):
        return Ratio(None)

    def statistic(*sums: _Floats) -> _Floats:
        return (sums[0] / sums[1]) / (sums[2] / sums[3])

    return Ratio(float(statistic(*np.sum(columns, axis=1))), "", _interval(columns, statistic))


def wins(trials: Sequence[Trial], one: str, other: str) -> int:
    """Return on how many problems `one` is known to be the faster."""
    return sum(t[one].finished and t[one].seconds < t[other].seconds for t in trials)


def positive(trials: Sequence[Trial]) -> str:
    """Return how many problems were soluble, or arc consistent, of those with an answer."""
    answers = [{each.status for each in trial.values() if each.finished} for trial in trials]
    yes = sum(bool(said) and said <= {"SATISFIABLE", "CONSISTENT"} for said in answers)
    unanswered = answers.count(set())
    return f"{yes} of {len(trials) - unanswered}" + f", {unanswered} open" * (unanswered > 0)


def ranked(trials: Mapping[Recipe, Trial], measure: str = "nodes") -> dict[str, Recipe]:
    """Return the easiest, the median and the hardest problem for MGAC-2001, as in Table 6."""

    def hardness(problem: Recipe) -> float:
        outcome = trials[problem]["MGAC-2001"]
        # Runs that were cut short cannot be ranked, so they keep the order of their seeds.
        return getattr(outcome, measure) if outcome.finished else math.inf

    order = sorted(trials, key=hardness)
    return {"easiest": order[0], "median": order[len(order) // 2], "hardest": order[-1]}


def _interval(
    columns: Sequence[Sequence[float]], statistic: Callable[..., _Floats]
) -> tuple[float, float] | None:
    """Return the interval for a ratio of the columns' sums, by the jackknife of its logarithm.

    Trials stay paired. With Student's t it is honest about few trials, as the bootstrap is not.
    """
    values, trials = np.array(columns, float), len(columns[0])
    sums = values.sum(axis=1)
    if trials < 2 or not sums.all():
        return None
    with np.errstate(all="ignore"):
        without_each = np.log(statistic(*(sums[:, None] - values)))
        error = math.sqrt(trials - 1) * without_each.std()
        factor = np.exp(_student(trials - 1) * error)
    if not factor < _WIDEST:  # one trial outweighs all the others
        return 0, math.inf
    return float(statistic(*sums) / factor), float(statistic(*sums) * factor)


def _student(freedom: int) -> float:
    """Return the 97.5% point of Student's t: within 0.4%, by a series, from 4 degrees on."""
    return {1: 12.706, 2: 4.303, 3: 3.182}.get(
        freedom, 1.96 + 2.372 / freedom + 2.823 / freedom**2 + 2.556 / freedom**3
    )
