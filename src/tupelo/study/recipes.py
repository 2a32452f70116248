"""A recipe stands for a problem. It is small and picklable, and makes the problem when asked."""

import functools
import hashlib
from pathlib import Path
from typing import Any, NamedTuple

from tupelo import formats, generators
from tupelo.formats.crossword.grid import Grid
from tupelo.formats.crossword.words import WordList, read_words
from tupelo.generators.crosswords import filling
from tupelo.model.errors import InputError
from tupelo.model.problem import Problem

_ARGUMENTS: dict[str, tuple[Any, ...]] = {
    "model_b": (int | float,) * 5,
    "embedded_clique": (int | float,) * 5,
    "crossword": (str, tuple, str | None),
    "catalogue": (str,),
    "configuration": (str,),
    "frequency_assignment": (str,),
}


class Recipe(NamedTuple):
    """A call of a function of `tupelo.generators`, or a "crossword" or "catalogue" from files."""

    generator: str
    arguments: tuple[Any, ...]
    options: tuple[tuple[str, Any], ...] = ()

    def __str__(self) -> str:
        from_files = self.generator in ("crossword", "catalogue")
        arguments = self.arguments[:1] if from_files else self.arguments
        given = [*map(repr, arguments), *(f"{k}={v!r}" for k, v in self.options)]
        return f"{self.generator}({', '.join(given)})"

    def option(self, name: str) -> Any:
        """Return an option's value, or None."""
        return dict(self.options).get(name)

    def seeded(self, seed: int | None) -> "Recipe":
        """Return another problem of the same class or, for None, what all of those share."""
        others = tuple(each for each in self.options if each[0] != "seed")
        return self._replace(options=others if seed is None else (*others, ("seed", seed)))

    def check(self) -> None:
        """Raise `ValueError` or `TypeError` unless it has the shape that a report relies on."""
        kinds = _ARGUMENTS.get(self.generator, ())
        if not all(map(isinstance, self.arguments, kinds)) or len(self.arguments) < len(kinds):
            raise ValueError
        if not all(isinstance(value, int | float) for value in dict(self.options).values()):
            raise ValueError

    def problem(self) -> Problem:
        """Make the problem."""
        if self.generator == "crossword":
            _, rows, *word_list = self.arguments
            return filling(Grid(rows), _words(*word_list))
        if self.generator == "catalogue":
            return generators.configuration(_catalogue(*self.arguments), seed=self.option("seed"))
        make = getattr(generators, self.generator)
        problem: Problem = make(*self.arguments, **dict(self.options))
        return problem


def recipe(generator: str, *arguments: Any, **options: Any) -> Recipe:
    """Return the recipe for this call."""
    return Recipe(generator, arguments, tuple(options.items()))


def words_fingerprint(words: WordList) -> str:
    """Return what stands for a word list in a recipe, so that an edited list is another list."""
    return _digest(" ".join(sorted(set(words.words))).lower().encode())


def catalogue_fingerprint(path: str) -> str:
    """Return the same for a catalogue, which may be a folder of tables."""
    files = sorted(Path(path).iterdir()) if Path(path).is_dir() else [Path(path)]
    try:
        return _digest(b"".join(file.read_bytes() for file in files if file.is_file()))
    except OSError as error:
        raise InputError(f"{error.filename}: cannot read it: {error.strerror}") from None


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


@functools.lru_cache(maxsize=1)
def _words(path: str | None, charset: str | None, expected: str) -> WordList:
    words = read_words(path, phrases=False, charset=charset)
    if words_fingerprint(words) != expected:
        raise InputError(f"{path or 'the word list'}: it changed while the study was running")
    return words


@functools.lru_cache(maxsize=1)
def _catalogue(path: str, charset: str | None, expected: str) -> Problem:
    if catalogue_fingerprint(path) != expected:
        raise InputError(f"{path}: it changed while the study was running")
    return formats.read(path, charset=charset)
