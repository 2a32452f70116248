"""The words that a fill may use, as rows of letter codes."""

import itertools
import math
import sys
from collections.abc import Iterable, Mapping
from string import ascii_uppercase
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tupelo.formats.crossword.grid import OPEN

USUAL_SCORE = 50
"""Of a word that has none among words that have: the middle of constructors' 0 to 100."""

_SPREADS_PER_FOLD = 0.3
"""A word is tried e times as eagerly as one that scores so many standard deviations less."""

_NEWLINE = ord("\n")


class Words(NamedTuple):
    """Words of one length, a line each."""

    letters: NDArray[np.int32]
    scores: NDArray[np.float64]

    def only(self, wanted: NDArray[np.bool_] | NDArray[np.intp]) -> "Words":
        """Return some of them."""
        return Words(self.letters[wanted], self.scores[wanted])

    def above(self, floor: float) -> "Words":
        """Return those that score no less than the floor."""
        return self if floor == -math.inf else self.only(self.scores >= floor)


class Lexicon:
    """It has the words that score at `least` so much.

    Its alphabet also has the letters of `more`, which a grid may hold and no word.
    """

    def __init__(
        self,
        words: list[str],
        scores: Mapping[str, float],
        more: Iterable[str],
        least: float | None,
    ) -> None:
        self._scores = np.full(len(words), float(USUAL_SCORE))
        if scores:
            self._scores[:] = list(map(scores.get, words, itertools.repeat(USUAL_SCORE)))
        if least is not None:
            good = self._scores >= min(max(least, -sys.float_info.max), sys.float_info.max)
            words, self._scores = list(itertools.compress(words, good.tolist())), self._scores[good]
        text = "\n".join([*words, given := "".join(more)])
        encoding, width = ("ascii", np.uint8) if text.isascii() else ("utf-32-le", np.uint32)
        self._points: NDArray[Any] = np.frombuffer(text.encode(encoding), width)
        if text.isascii():
            used = [ord(letter) for letter in {*ascii_uppercase, *given} if letter in text]
        else:
            used = np.flatnonzero(np.bincount(self._points)).tolist()
        points = sorted(set(used) - {_NEWLINE}) or [ord("A")]
        self.alphabet = "".join(map(chr, points))
        self.scores = scores
        self._codes = np.zeros(points[-1] + 1, np.int32)
        self._codes[points] = range(len(points))
        ends = np.flatnonzero(self._points == _NEWLINE)
        self._lengths = np.diff(ends, prepend=-1) - 1
        self._starts = ends - self._lengths
        self._spreads: dict[float, float] = {}
        self._by_length: dict[int, Words] = {}

    def spread(self, floor: float = -math.inf) -> float:
        """Return the standard deviation of the scores from a floor up: 0 if all are alike."""
        if floor not in self._spreads:
            scores = self._scores[self._scores >= floor]
            self._spreads[floor] = float(scores.std()) if scores.size and np.ptp(scores) else 0
        return self._spreads[floor]

    def of_length(self, length: int) -> Words:
        """Return all the words of this length."""
        if length not in self._by_length:
            places = np.flatnonzero(self._lengths == length)
            letters = self._codes.take(
                self._points.take(self._starts[places, None] + np.arange(length))
            )
            self._by_length[length] = Words(letters, self._scores[places])
        return self._by_length[length]

    def matching(self, pattern: str) -> Words:
        """Return the words that have the letters of a pattern such as C.T."""
        words = self.of_length(len(pattern))
        for c, letter in enumerate(pattern):
            if letter != OPEN:
                words = words.only(np.flatnonzero(words.letters[:, c] == self.code(letter)))
        return words

    def weights(self, words: Words, floor: float = -math.inf) -> NDArray[np.float64]:
        """Return how much the search should prefer each word, among those from a floor up."""
        behind = (words.scores.max(initial=-np.inf) - words.scores) / (self.spread(floor) or 1)
        weights: NDArray[np.float64] = np.exp(-behind.clip(max=20) / _SPREADS_PER_FOLD)
        return weights

    def code(self, letter: str) -> int:
        """Return a letter's place in the alphabet."""
        return self.alphabet.index(letter)

    def spellings(self, letters: NDArray[Any]) -> list[str]:
        """Return the word of each line of codes."""
        points = np.array(list(map(ord, self.alphabet)), np.uint32)[letters]
        words: list[str] = points.view(f"U{letters.shape[1]}").ravel().tolist()
        return words

    def score(self, word: str) -> float:
        """Return a word's score."""
        return self.scores.get(word, USUAL_SCORE)
