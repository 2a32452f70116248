"""The phase transition: the looseness at which half of a class's problems are soluble."""

import math
from collections.abc import Callable

from tupelo.generators import parameters
from tupelo.model.errors import InputError
from tupelo.model.problem import Problem

_TIGHTEST, _LOOSEST = 1.1, 0.3
"""Powers of the estimated looseness, as a fraction, that enclose the transition in practice."""


def first_moment(n: int, d: int, e: int) -> float:
    """Return the q at which the expected number of solutions, d**n * (q/100)**e, is 1."""
    return 100 * math.pow(d, -n / e)


def usual_range(estimate: float) -> tuple[float, float]:
    """Return where to look for the transition, given its first-moment estimate."""
    return 100 * math.pow(estimate / 100, _TIGHTEST), 100 * math.pow(estimate / 100, _LOOSEST)


def estimate_transition(n: int, d: int, k: int, p: float) -> float:
    """Return the looseness, in percent, at which model B expects one solution.

    It is close for dense classes. Sparse ones turn soluble later, because their few soluble
    problems have many solutions each.
    """
    n, d, k = parameters.sizes(n, d, k)
    e = parameters.constraint_count(n, k, p)
    parameters.check_connectable(n, k, e)
    return first_moment(n, d, e)


def measure_transition(
    make: Callable[[float, int], Problem],
    low: float,
    high: float = 100,
    *,
    samples: int = 11,
    steps: int = 8,
    time_limit: float | None = None,
) -> float:
    """Return the looseness between `low` and `high` at which half of the problems are soluble.

    `make(q, seed)` gives a problem. Each of the `steps` solves `samples` of them and halves the
    range. A problem that outlasts `time_limit` raises `TimeLimitError`, as leaving out the hard
    ones would move the answer.
    """
    from tupelo.solving.api import solutions

    if not 0 < parameters.share("low", low) < parameters.share("high", high):
        raise InputError(f"low must be above 0 and below high, not {low} with {high}")
    seeds = range(parameters.whole("samples", samples, 1))

    def soluble(q: float) -> bool:
        found = (next(solutions(make(q, seed), time_limit=time_limit), None) for seed in seeds)
        return 2 * sum(solution is not None for solution in found) > samples

    below, above = narrowed(soluble, low, high, parameters.whole("steps", steps, 1))
    # The ends are tried only if the search never left them, since loose tables are large.
    if below == low and soluble(low):
        raise InputError(f"most problems are soluble at q = {low:g} already; start lower")
    if above == high and not soluble(high):
        raise InputError(f"most problems are still insoluble at q = {high:g}; end higher")
    return math.sqrt(below * above)


def narrowed(
    soluble: Callable[[float], bool], low: float, high: float, steps: int
) -> tuple[float, float]:
    """Halve the range around the transition, `steps` times.

    The scale is logarithmic, because transitions lie anywhere from 0.001% to 90%.
    """
    for _ in range(steps):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if soluble(middle) else (middle, high)
    return low, high
