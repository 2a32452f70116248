"""Every fill once: first a few good and varied ones, and then all the others."""

import math
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tupelo.crossword.dense import DenseListing
from tupelo.crossword.fill import Fill, FillMaker
from tupelo.crossword.floors import PATIENT, Climb
from tupelo.crossword.model import NO_FLOOR, Model
from tupelo.solving.api import solution_rows
from tupelo.solving.monitor import Monitor
from tupelo.solving.questions import Asker, Questions

_SEPARATE_SEARCHES = 20
"""The fills of one search differ in a letter or two, so the first come from several."""

_GLANCE = 2_000_000
"""If the filler needs more checks for a fill, they are so rare that its own differ enough."""


def all_fills(
    model: Model,
    maker: FillMaker,
    limit: int | None,
    time_limit: float | None,
    seed: int,
    threads: int,
) -> Iterator[list[Fill]]:
    """Yield them in batches, up to a limit."""
    monitor, room = Monitor(time_limit), sys.maxsize if limit is None else limit
    with monitor.running(monitor.unknown):
        for batch in _batches(model, maker, monitor, seed, threads, few=limit is not None):
            yield batch[:room]
            if (room := room - len(batch)) <= 0:
                return


def _batches(
    model: Model, maker: FillMaker, monitor: Monitor, seed: int, threads: int, few: bool
) -> Iterator[list[Fill]]:
    """Unless only a `few` are wanted, a dense grid spends little on which come first."""
    dense = DenseListing.suited_to(model, threads, monitor.poll)
    seen: set[tuple[str, ...]] = set()
    patient = few or dense is None
    if patient or (dense and dense.finds_one(_GLANCE)):
        for fill in _varied(model, maker, monitor, seed, threads, patient):
            seen.add(fill.rows)
            yield [fill]
        if not seen or not model.rated:
            return
    batches: Iterator[NDArray[Any]]
    if dense is not None:
        batches = dense.batches()
    elif model.is_whole:
        batches = solution_rows(model.problem(), monitor.left(), seed, threads)
    else:
        batches = _by_region(model, monitor, seed)
    for codes in batches:
        yield [fill for fill in maker.of_codes(codes) if fill.rows not in seen]


def _varied(
    model: Model, maker: FillMaker, monitor: Monitor, seed: int, threads: int, patient: bool
) -> Iterator[Fill]:
    """Yield the default fill, and then others with its floor or, when those repeat, with none."""
    climb = Climb(model, monitor, seed, threads)
    if not (first := climb.run(patient)):
        return
    found = [maker.of_grid(first)]
    yield found[0]
    ranked = model.lexicon.spread() > 0
    for floor in [climb.floor()] * ranked + [NO_FLOOR]:
        if not model.rated or len(found) == _SEPARATE_SEARCHES:
            return
        questions = Questions(model.problem(floor=floor), monitor.poll, seed)
        while len(found) < _SEPARATE_SEARCHES:
            answer = Asker(questions, len(found)).ask([], PATIENT if patient else _GLANCE)
            fills = maker.of_codes(np.array([answer.values])) if answer.possible else []
            if not fills or fills[0] in found:
                break
            found += fills
            yield fills[0]


def _by_region(model: Model, monitor: Monitor, seed: int) -> Iterator[NDArray[Any]]:
    """Yield one solution for each way to fill the region.

    Each divides what is left by the first cell in which another differs from it (Lawler, 1972).
    """
    asker = Asker(Questions(model.problem(), monitor.poll, seed))
    parts: list[tuple[list[tuple[int, int]], list[tuple[int, int]]]] = [([], [])]
    while parts:
        equal, unequal = parts.pop()
        if (answer := asker.ask(equal, math.inf, unequal)).possible:
            yield np.array([answer.values])
            letters = [(x, answer.values[x]) for x in model.shown]
            for n in range(len(equal), len(letters)):
                parts.append((letters[:n], [*unequal * (n == len(equal)), letters[n]]))
