"""The default fill: that with the highest *floor*, or lowest score, that can be had quickly.

Effort is measured in checks and not in seconds, so that a seed gives the same fill every time.
"""

import math
from collections.abc import Iterator

from tupelo.crossword.lexicon import USUAL_SCORE
from tupelo.crossword.model import NO_FLOOR, Model
from tupelo.formats.crossword.grid import OPEN, Grid
from tupelo.model.problem import Problem
from tupelo.solving.api import solve_within
from tupelo.solving.monitor import Monitor
from tupelo.solving.result import Status

QUICK = 20_000_000
"""The checks that a floor is given: about a tenth of a second."""

PATIENT = 400_000_000
"""Constructors take the usual score for the least that is good, so that floor gets this many."""

_TRIES = 4


class Climb:
    """Searches one model at one floor after another. `best` is the best fill so far."""

    def __init__(self, model: Model, monitor: Monitor, seed: int, threads: int) -> None:
        self._model, self._monitor, self._seed, self._threads = model, monitor, seed, threads
        lengths = {len(model.scope(slot)) for slot in model.rated if model.lexicon.scores}
        scores = (model.lexicon.of_length(n).scores.tolist() for n in lengths)
        self._levels: list[float] = sorted(set().union(*scores))
        self.best: Grid | None = None

    def run(self, patient: bool = True) -> Grid | None:
        """Return the best fill, or None if there is none."""
        ceiling = math.inf
        if len(self._levels) > 1:
            self._model.lower_best_scores(self._monitor.poll)
        divided = self._levels and self._levels[0] < USUAL_SCORE <= self._levels[-1]
        good = self._try(self._at(USUAL_SCORE), QUICK) if divided else None
        if not self.best and self._try(self._at(NO_FLOOR), math.inf) is not Status.SATISFIABLE:
            return None
        if divided and self.floor() < USUAL_SCORE:
            if good is Status.UNKNOWN and patient:
                self._try(self._at(USUAL_SCORE), PATIENT)
            ceiling = USUAL_SCORE if self.floor() < USUAL_SCORE else ceiling
        for _ in range(_TRIES):
            floor = self.floor()
            if not (between := [level for level in self._levels if floor < level < ceiling]):
                break
            middle = between[(len(between) - 1) // 2]
            if self._try(self._at(middle), QUICK) is not Status.SATISFIABLE:
                ceiling = middle
        self._beside_the_former()
        return self.best

    def floor(self) -> float:
        """Return that of the best fill."""
        return self._model.floor_of(self.best) if self.best else NO_FLOOR

    def _beside_the_former(self) -> None:
        """A refill is no worse than what it cleared, and differs from that if it can."""
        model, names = self._model, list(self._model.number)
        if not (self.best and (former := list(self._former()))):
            return
        scope, floor = [names[x] for x in model.shown], self.floor()
        if [model.codes(self.best)[x] for x in model.shown] not in former:
            if (higher := next((n for n in self._levels if n > floor), None)) is None:
                return
            (problem := self._at(higher)).allow(scope, former[:1])
            if self._try(problem, QUICK) is not Status.SATISFIABLE:
                return
        (problem := self._at(self.floor())).forbid(scope, former)
        self._try(problem, QUICK)

    def _former(self) -> Iterator[list[int]]:
        """Yield the letters that a refill cleared, and their mirror image if that fits too."""
        model = self._model
        letters = list(model.letters_in(model.former, model.open_slots).values())
        shown = [letters[x] for x in model.shown]
        if shown and OPEN not in shown and set(shown) <= set(model.lexicon.alphabet):
            yield list(map(model.lexicon.code, shown))
            if model.is_whole and (mirror := model.mirror()):
                yield [model.lexicon.code(letters[mirror[x]]) for x in model.shown]

    def _at(self, floor: float) -> Problem:
        return self._model.problem(floor=floor, poll=self._monitor.poll)

    def _try(self, problem: Problem, checks: float) -> Status:
        monitor, model = self._monitor, self._model
        result = solve_within(problem, checks, monitor.left(), self._seed, self._threads)
        if result.solution is not None:
            self.best = model.filled(model.grid, result.solution)
        elif result.status is Status.UNKNOWN:
            with monitor.running(lambda: result):
                monitor.poll()
        return result.status
