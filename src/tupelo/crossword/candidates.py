"""The words that fit one slot, and which of them lead to a full fill.

One engine answers for them all, and most words need only a repair of a fill found for another.
A letter that is a dead end by itself settles every word that has it.
"""

import contextlib
import heapq
import math
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from tupelo.crossword.model import Model
from tupelo.crossword.repair import Repairs
from tupelo.formats.crossword.grid import OPEN, Slot
from tupelo.solving.monitor import Monitor
from tupelo.solving.parallel.threads import Threads
from tupelo.solving.questions import Answer, Asker, Questions
from tupelo.solving.result import TimeLimitError

_FIRST_CHECKS = 1_000_000
_GROWTH = 4
"""A word that is not settled in its checks waits, and then gets so many times more."""

_HEAD_START = 20
"""The waiting word whose rank, plus this, times its checks is the least goes next."""

_REPAIR_CHECKS = 250_000

_ANY_WORD = -1
"""The rank of the question whether the grid has a fill at all."""

_Letters = list[tuple[int, int]]
"""Variables with their values."""


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """`fills` says whether the word leads to a full fill, or is None if time ran out first."""

    word: str
    score: float | None
    fills: bool | None


class Survey:
    """The words for one slot, the best first. They are settled in that order."""

    def __init__(self, model: Model, slot: Slot, on_verdict: Callable[[Candidate], object]) -> None:
        self._model, self._on_verdict = model, on_verdict
        lexicon, pattern = model.lexicon, model.grid.spelling(slot)
        self._letters, spellings = np.zeros((1, 0), np.int32), [pattern]
        self._scope: tuple[int, ...] = ()
        if OPEN in pattern:
            words, self._scope = lexicon.matching(pattern), model.numbers(slot)
            letters = words.letters[np.lexsort([*words.letters.T[::-1], -words.scores])]
            self._letters = letters[np.diff(letters, axis=0, prepend=-1).any(axis=1)]  # each once
            spellings = lexicon.spellings(self._letters)
        self._words = list(map(tuple, self._letters.tolist()))
        self.candidates = [
            Candidate(word=word, score=lexicon.score(word) if lexicon.scores else None, fills=None)
            for word in spellings
        ]
        self._rank = {word: rank for rank, word in enumerate(self._words)}
        self._waiting = [_turn(rank, _FIRST_CHECKS) for rank in range(_ANY_WORD, len(self._words))]
        self._tried: dict[tuple[int, int], float] = {}
        """The checks that each letter has had by itself."""
        self._lock = threading.Lock()
        self._repairs = Repairs(model, slot)

    def run(self, monitor: Monitor, count: int) -> None:
        """Settle them all, or as many as there is time for, on so many threads."""
        threads = Threads(count, monitor.poll)
        with contextlib.suppress(TimeLimitError):
            monitor.poll()
            questions = Questions(self._model.problem(preferring=False), threads.poll)
            askers = [Asker(questions, number) for number in range(min(count, len(self._words)))]
            if len(askers) == 1:
                self._work(askers[0])
            elif askers:
                threads.run([lambda each=each: self._work(each) for each in askers], lambda: None)

    def _work(self, asker: Asker) -> None:
        while turn := self._next_turn():
            rank, checks, tries = turn
            word = [] if rank == _ANY_WORD else [*zip(self._scope, self._words[rank], strict=True)]
            answer = _answer(asker, word, checks, tries)
            self._note(word, answer)
            if answer.possible is None:
                with self._lock:
                    heapq.heappush(self._waiting, _turn(rank, checks * _GROWTH))
            elif not answer.possible:
                for letter in self._suspects(word, checks):
                    self._note([letter], asker.ask([letter], checks))

    def _next_turn(self) -> tuple[int, int, Iterator[_Letters]] | None:
        with self._lock:
            while self._waiting:
                _, rank, checks = heapq.heappop(self._waiting)
                if rank == _ANY_WORD:
                    if not self._repairs.count and any(c.fills is None for c in self.candidates):
                        return rank, checks, iter(())
                elif self.candidates[rank].fills is None:
                    return rank, checks, self._repairs.tries(self._words[rank])
        return None

    def _suspects(self, word: _Letters, checks: int) -> _Letters:
        """Return a dead end's letters that may be dead ends alone, and were not tried so hard."""
        with self._lock:
            found = [letter for letter in word if self._tried.get(letter, 0) < checks]
            self._tried.update(dict.fromkeys(found, checks))
        return found

    def _note(self, letters: _Letters, answer: Answer) -> None:
        """Settle the word of a fill, or else every word that has the letters if they have none."""
        with self._lock:
            if answer.possible:
                self._repairs.add(answer.values)
                word = tuple(answer.values[x] for x in self._scope)
                self._tried.update(dict.fromkeys(zip(self._scope, word, strict=True), math.inf))
                self._settle(self._rank[word], True)
            elif answer.possible is False:
                places = [self._scope.index(x) for x, _ in letters]
                dead = (self._letters[:, places] == [a for _, a in letters]).all(axis=1)
                for rank in np.flatnonzero(dead).tolist():
                    self._settle(rank, False)

    def _settle(self, rank: int, fills: bool) -> None:
        if (old := self.candidates[rank]).fills is None:
            self.candidates[rank] = Candidate(word=old.word, score=old.score, fills=fills)
            self._on_verdict(self.candidates[rank])


def _answer(asker: Asker, word: _Letters, checks: int, tries: Iterator[_Letters]) -> Answer:
    for n, kept in enumerate(tries):
        if (answer := asker.ask(word + kept, _REPAIR_CHECKS)).possible:
            return answer
        if answer.possible is None:  # the later repairs would run out too
            break
        # Most dead ends show in a short search, which spares them the other repairs.
        if n == 0 and (answer := asker.ask(word, _REPAIR_CHECKS)).possible is not None:
            return answer
    return asker.ask(word, checks)


def _turn(rank: int, checks: int) -> tuple[int, int, int]:
    return (rank + _HEAD_START) * checks, rank, checks
