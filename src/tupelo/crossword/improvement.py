"""Raising a fill's score: clear a few neighbouring entries, and fill them again at their best.

This is large neighbourhood search (Shaw, 1998). The patch grows while its best is soon proved.
The fill keeps its floor until it is proved to be the best that does, and a good one stays good.
"""

import random
import time
from collections.abc import Iterator

import numpy as np

from tupelo.crossword.lexicon import USUAL_SCORE
from tupelo.crossword.model import NO_FLOOR, Model, crossings
from tupelo.formats.crossword.grid import OPEN, Grid, Slot
from tupelo.model.problem import Problem
from tupelo.solving.api import solve
from tupelo.solving.result import Status

_FIRST_PATCH = 3
_GROWTH, _SHRINKAGE = 0.25, 1.0
"""In slots, after a patch's best was proved and after it was not."""

_PATCH_SECONDS = 0.15
_FINEST_SCORE = 0.001


def improvements(model: Model, grid: Grid, seed: int, deadline: float) -> Iterator[Grid]:
    """Yield fills that are no worse than the last, until the deadline or the best there is."""
    rng, neighbours = random.Random(seed), crossings(model.open_slots)
    size, floor = float(min(_FIRST_PATCH, len(neighbours))), model.floor_of(grid)
    while model.lexicon.spread() and model.rated and (left := deadline - time.monotonic()) > 0:
        # Of a few slots at random, the worst is the likeliest to gain.
        drawn = rng.choices(model.rated, k=2)
        start = min(drawn, key=lambda slot: model.lexicon.score(grid.spelling(slot)))
        patch = _patch(start, neighbours, int(size), rng)
        cleared = grid.with_cells({c: model.grid.content(c) for s in patch for c in s.cells})
        problem = _problem(model, grid, cleared, floor)
        result = solve(problem, time_limit=min(left, _PATCH_SECONDS), seed=rng.getrandbits(32))
        if result.solution is not None:
            grid = model.filled(cleared, result.solution)
            yield grid
        proved = result.status is Status.OPTIMUM
        if proved and len(patch) == len(neighbours):
            if floor in (NO_FLOOR, USUAL_SCORE):
                return
            floor = USUAL_SCORE if floor > USUAL_SCORE else NO_FLOOR
        size = min(size + _GROWTH, len(neighbours)) if proved else max(size - _SHRINKAGE, 1)


def _patch(
    start: Slot, neighbours: dict[Slot, list[Slot]], size: int, rng: random.Random
) -> list[Slot]:
    patch = [start]
    while len(patch) < size:
        # A slot that crosses the patch often is listed often, which keeps the patch compact.
        around = [other for slot in patch for other in neighbours[slot] if other not in patch]
        patch.append(rng.choice(around or [slot for slot in neighbours if slot not in patch]))
    return patch


def _problem(model: Model, full: Grid, cleared: Grid, floor: float) -> Problem:
    """Return the problem of filling what was cleared, to a total no less than it had."""
    lexicon = model.lexicon
    slots = [slot for slot in model.open_slots if OPEN in cleared.spelling(slot)]
    problem, total = model.cells(cleared, slots), 0
    for slot in slots:
        words = lexicon.matching(cleared.spelling(slot)).above(model.floor_for(slot, floor))
        if slot not in model.best_scores:
            problem.allow(model.scope(slot), words.letters)
            continue
        points = np.rint(words.scores / _FINEST_SCORE).astype(np.int64)
        problem.variable(slot.name, np.unique(points))
        problem.allow([*model.scope(slot), slot.name], np.column_stack([words.letters, points]))
        total += round(lexicon.score(full.spelling(slot)) / _FINEST_SCORE)
    names = [slot.name for slot in slots if slot in model.best_scores]
    problem.linear(names, ">=", total)
    problem.maximize(names)
    return problem
