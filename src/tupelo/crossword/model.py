"""A grid and a lexicon as a `Problem`, and the way back from its solutions."""

import functools
import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from tupelo.coding.network import Poll
from tupelo.crossword.lexicon import Lexicon
from tupelo.formats.crossword.grid import OPEN, Cell, Grid, Slot
from tupelo.model.constraints import Table
from tupelo.model.problem import Problem
from tupelo.model.relation import Relation
from tupelo.model.rows import relation_of
from tupelo.model.stems import DistinctStems, Stems
from tupelo.solving.conflicts import values_left

NO_FLOOR = -math.inf


class Model:
    """An entry that is written in whole is the constructor's own, and need not be a listed word.

    `stems` gives the rule that keeps entries apart, beside some that are written in. The whole grid
    must be fillable, but a fill shows only the open cells of the `region`, by default all.
    """

    def __init__(
        self,
        grid: Grid,
        lexicon: Lexicon,
        stems: Callable[[Iterable[str]], Stems],
        region: Collection[Cell] | None,
        former: Grid,
    ) -> None:
        self.grid = grid
        self.former = former
        """The grid before a refill cleared it."""
        self.lexicon = lexicon
        self.slots = grid.slots()
        self.open_slots = [slot for slot in self.slots if OPEN in grid.spelling(slot)]
        self._stems = stems
        self._scopes = {
            s: tuple(x for cell in s.cells for x in self.names(cell)) for s in self.open_slots
        }
        empty = [cell for cell in grid.cells() if grid.content(cell) == OPEN]
        self.region = set(empty).intersection(empty if region is None else region)
        self.is_whole = len(self.region) == len(empty)
        self.rated = [slot for slot in self.open_slots if not self.region.isdisjoint(slot.cells)]
        """The slots whose scores count."""
        self.letters = self.letters_in(grid, self.open_slots)
        """The problem's variables, each with its letter or `OPEN`."""
        self.number = {name: n for n, name in enumerate(self.letters)}
        names = [self.names(cell)[0] for cell in sorted(self.region)]
        self.shown = [self.number[name] for name in names if name in self.number]
        """The variables of the region, by number."""
        self._relations: dict[tuple[int, float], Relation] = {}

    def names(self, cell: Cell) -> list[str]:
        """Return a cell's variables. A rebus has one for each of its letters."""
        if cell not in self.grid.rebus:
            return [f"x[{cell[0]}][{cell[1]}]"]
        return [f"rebus[{cell[0]}][{cell[1]}][{n}]" for n in range(len(self.grid.rebus[cell]))]

    def scope(self, slot: Slot) -> tuple[str, ...]:
        """Return an open slot's variables."""
        return self._scopes[slot]

    def numbers(self, slot: Slot) -> tuple[int, ...]:
        """Return the places of an open slot's variables among all."""
        return tuple(map(self.number.__getitem__, self.scope(slot)))

    @functools.cached_property
    def best_scores(self) -> dict[Slot, float]:
        """For each rated slot, the highest score of a word that fits."""
        best = functools.cache(
            lambda text: self.lexicon.matching(text).scores.max(initial=NO_FLOOR)
        )
        return {slot: float(best(self.grid.spelling(slot))) for slot in self.rated}

    def lower_best_scores(self, poll: Poll) -> None:
        """Count only the words that propagation leaves, if there are typed letters to propagate."""
        typed = set(self.letters.values()) != {OPEN}
        left = values_left(self.problem(preferring=False, poll=poll), poll) if typed else {}
        for slot in self.rated if left else ():
            poll()
            words = self.lexicon.matching(self.grid.spelling(slot))
            fits = np.ones(len(words.scores), bool)
            for letters, name in zip(words.letters.T, self.scope(slot), strict=True):
                fits &= np.bincount(left[name], minlength=len(self.lexicon.alphabet))[letters] > 0
            self.best_scores[slot] = float(words.scores[fits].max(initial=NO_FLOOR))

    def floor_for(self, slot: Slot, floor: float) -> float:
        """A slot that only poor words fit takes the best of those, and holds no other down."""
        return floor if floor == NO_FLOOR else min(floor, self.best_scores.get(slot, NO_FLOOR))

    def floor_of(self, fill: Grid) -> float:
        """Return the highest floor that a fill keeps."""
        scores = {slot: self.lexicon.score(fill.spelling(slot)) for slot in self.rated}
        return min(
            (n for slot, n in scores.items() if n < self.best_scores[slot]), default=math.inf
        )

    def problem(
        self,
        slots: Sequence[Slot] | None = None,
        preferring: bool = True,
        floor: float = NO_FLOOR,
        poll: Poll = lambda: None,
    ) -> Problem:
        """Return the problem of filling these open slots, by default all of them."""
        slots = self.open_slots if slots is None else slots
        problem, lexicon = self.cells(self.grid, slots), self.lexicon
        weights = functools.cache(lambda n, f: lexicon.weights(lexicon.of_length(n).above(f), f))
        for slot in slots:
            poll()
            scope, own = self.scope(slot), self.floor_for(slot, floor)
            if (key := (len(scope), own)) not in self._relations:
                letters = lexicon.of_length(len(scope)).above(own).letters
                self._relations[key] = relation_of(letters, scope)
            problem.add(Table(scope, self._relations[key], allowed=True))
            if preferring and lexicon.spread(own):
                problem.prefer(scope, self._relations[key], weights(*key))
        return problem

    def cells(self, grid: Grid, slots: Sequence[Slot]) -> Problem:
        """Return a problem of the slots' cells and given letters, in which no entries clash."""
        problem = Problem()
        for name, letter in self.letters_in(grid, slots).items():
            problem.variable(name, range(len(self.lexicon.alphabet)))
            if letter != OPEN:
                problem.allow([name], [self.lexicon.code(letter)])
        stems, scopes = self.stems(grid), list(map(self.scope, slots))
        if scopes and (stems.run or len(stems.endings) > 1):
            problem.add(DistinctStems(scopes, stems))
        elif stems.endings:  # only equal words clash, which any solver can be told
            taken = _by_length(stems.given)
            for length, rivals in _by_length(scopes).items():
                if len(rivals) > 1:
                    problem.all_different(rivals)
                for each in rivals if taken[length] else ():
                    problem.forbid(each, taken[length])
        return problem

    def stems(self, grid: Grid) -> Stems:
        """Return the rule that keeps the open entries apart, and from those written in."""
        return self._stems(word for word in map(grid.spelling, self.slots) if OPEN not in word)

    def filled(self, grid: Grid, solution: Mapping[str, Any]) -> Grid:
        """Return the grid with the solution's letters."""
        names = {cell: self.names(cell)[0] for cell, text in grid.contents() if text == OPEN}
        alphabet = self.lexicon.alphabet
        return grid.with_cells(
            {c: alphabet[solution[x]] for c, x in names.items() if x in solution}
        )

    def codes(self, fill: Grid) -> list[int]:
        """Return the value of each variable in a filled grid."""
        return list(map(self.lexicon.code, self.letters_in(fill, self.open_slots).values()))

    def letters_in(self, grid: Grid, slots: Sequence[Slot]) -> dict[str, str]:
        """Return what the variables of some slots hold in a grid."""
        return {
            name: letter
            for cell in sorted({cell for slot in slots for cell in slot.cells})
            for name, letter in zip(self.names(cell), grid.content(cell), strict=True)
        }

    def mirror(self) -> list[int]:
        """Return each variable's image across the diagonal, if the grid is symmetric so."""
        grid = self.grid
        bars = {(a[::-1], b[::-1]) for a, b in grid.bars}
        columns = tuple(map("".join, zip(*grid.rows, strict=True)))
        if columns != grid.rows or bars != grid.bars or grid.rebus:
            return []
        cells = sorted({cell for slot in self.open_slots for cell in slot.cells})
        return [self.number[self.names((c, r))[0]] for r, c in cells]


def crossings(slots: Sequence[Slot]) -> dict[Slot, list[Slot]]:
    """Return, for each of the slots, those of them that cross it."""
    through = defaultdict(list)
    for slot in slots:
        for cell in slot.cells:
            through[cell].append(slot)
    return {s: [other for cell in s.cells for other in through[cell] if other != s] for s in slots}


def _by_length(items: Iterable[Any]) -> dict[int, list[Any]]:
    found = defaultdict(list)
    for item in items:
        found[len(item)].append(item)
    return found
