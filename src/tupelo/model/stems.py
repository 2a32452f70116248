"""A constraint for crosswords: no two words share a stem, or a long run of letters."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from tupelo.model.constraints import Constraint, check_integers
from tupelo.model.domain import Domain

Word: TypeAlias = tuple[int, ...]


class Ending(NamedTuple):
    """A word that ends so has the stem with `replacement` in that place, if that is long enough."""

    letters: Word
    replacement: Word
    shortest: int


class Stems(NamedTuple):
    """Says what the *keys* of a word are. Two words clash if they have one in common."""

    endings: tuple[Ending, ...]
    run: int
    """The length of the runs of letters that are keys, or 0."""
    given: tuple[Word, ...]
    """Words that are there from the start, and may clash with each other."""

    def keys(self, word: Word) -> set[Hashable]:
        """Return the word's stems and runs."""
        stems = {
            stem
            for letters, replacement, shortest in self.endings
            if word[(cut := len(word) - len(letters)) :] == letters
            and len(stem := word[:cut] + replacement) >= shortest
        }
        starts = range(len(word) - self.run + 1 if self.run else 0)
        return {*stems, *(("run", word[start : start + self.run]) for start in starts)}


class DistinctStems(Constraint):
    """The words that some lists of variables spell clash neither with each other nor the given."""

    __slots__ = ("lists", "stems")

    def __init__(self, lists: Iterable[tuple[str, ...]], stems: Stems) -> None:
        self.lists = tuple(lists)
        self.stems = stems
        super().__init__(tuple(dict.fromkeys(name for each in self.lists for name in each)))

    def holds(self, values: Sequence[int]) -> bool:
        letter = dict(zip(self.scope, values, strict=True))
        taken = set[Hashable]().union(*map(self.stems.keys, self.stems.given))
        for each in self.lists:
            if not taken.isdisjoint(keys := self.stems.keys(tuple(map(letter.__getitem__, each)))):
                return False
            taken |= keys
        return True

    def validate(self, domains: Mapping[str, Domain]) -> None:
        check_integers(self.scope, domains)
