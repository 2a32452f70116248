"""The default fill: that with the highest *floor*, or lowest score, that can be had quickly.

Effort is measured in checks and not in seconds, so that a seed gives the same fill every time.
"""

import math
from collections.abc import Iterator

from tupelo.crossword.lexicon import USUAL_SCORE
from tupelo.crossword.model import NO_FLOOR, Model
from tupelo.formats.crossword.grid import Grid
from tupelo.solving.api import solve_within
from tupelo.solving.monitor import Monitor
from tupelo.solving.result import Status

QUICK = 20_000_000
"""The checks that a floor is given: about a tenth of a second."""

PATIENT = 400_000_000
"""Constructors take the usual score for the least that is good, so that floor gets this many."""

_TRIES = 4


def rising_fills(
    model: Model, monitor: Monitor, seed: int, threads: int, patience: int = PATIENT
) -> Iterator[Grid]:
    """Yield fills with ever higher floors, or none if there is none.

    If the last is what a refill has cleared, another with that floor follows, if one is found.
    """

    def attempt(floor: float, checks: float, other_than: Grid | None = None) -> Grid | Status:
        problem = model.problem(floor=floor)
        if other_than:
            names, letters = list(model.number), model.codes(other_than)
            problem.forbid([names[x] for x in model.shown], [[letters[x] for x in model.shown]])
        result = solve_within(problem, checks, monitor.left(), seed, threads)
        if result.solution is not None:
            return model.filled(model.grid, result.solution)
        if result.status is Status.UNKNOWN:
            with monitor.running(lambda: result):
                monitor.poll()
        return result.status

    levels = _levels(model)
    divided = bool(levels) and levels[0] < USUAL_SCORE <= levels[-1]
    ceiling = math.inf
    best = good = attempt(USUAL_SCORE, QUICK) if divided else Status.UNSATISFIABLE
    if not isinstance(best, Grid):
        if not isinstance(best := attempt(NO_FLOOR, math.inf), Grid):
            return
        if divided and model.floor_of(best) < USUAL_SCORE:
            yield best  # in case the time runs out
            if good is Status.UNKNOWN and patience > QUICK:
                good = attempt(USUAL_SCORE, patience)
            best, ceiling = (good, ceiling) if isinstance(good, Grid) else (best, USUAL_SCORE)
    yield best
    for _ in range(_TRIES if len(levels) > 1 else 0):
        floor = model.floor_of(best)
        if not (between := [level for level in levels if floor < level < ceiling]):
            break
        if isinstance(found := attempt(middle := between[(len(between) - 1) // 2], QUICK), Grid):
            yield (best := found)
        else:
            ceiling = middle
    same = model.shown and all(best.content(c) == model.former.content(c) for c in model.region)
    if same and isinstance(found := attempt(model.floor_of(best), QUICK, best), Grid):
        yield found


def _levels(model: Model) -> list[float]:
    """Return the scores that an entry might have, in order."""
    lengths = {len(model.scope(slot)) for slot in model.rated if model.lexicon.scores}
    return sorted(set().union(*(model.lexicon.of_length(n).scores.tolist() for n in lengths)))
