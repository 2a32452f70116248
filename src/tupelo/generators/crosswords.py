"""Crosswords (paper, section 6.0.2): a variable for each cell, a table of words for each slot."""

import os
from collections.abc import Iterable

import numpy as np

from tupelo.formats.crossword.files import read_grid
from tupelo.formats.crossword.grid import OPEN, Grid
from tupelo.formats.crossword.words import WordList, read_words
from tupelo.generators.tables import named, problem_over
from tupelo.model.constraints import Table
from tupelo.model.errors import InputError
from tupelo.model.problem import Problem
from tupelo.model.relation import Relation
from tupelo.model.rows import relation_of

_LETTERS = 26


def crossword(
    grid: str | os.PathLike[str] | Iterable[str],
    words: str | os.PathLike[str] | Iterable[str] | None = None,
    *,
    phrases: bool = True,
    charset: str | None = None,
) -> Problem:
    """Return the problem of filling `grid` with `words`. As in the paper, a word may repeat.

    The grid is a path, a size such as "6x6", or its rows. The words are a path or the entries
    themselves, by default the system's list. Without `phrases`, entries with spaces or punctuation
    are left out. The cells are x[0], x[1], ... in reading order, and a is 0.
    """
    notices: list[str] = []
    problem = filling(read_grid(grid, notices), read_words(words, phrases=phrases, charset=charset))
    problem.notices += notices
    return problem


def filling(grid: Grid, words: WordList) -> Problem:
    """Return the problem for a grid and a list that have been read."""
    if not "".join(grid.rows).isascii():
        raise InputError("the paper's crosswords have only the letters a to z")
    number = {cell: i for i, cell in enumerate(grid.cells())}
    problem = problem_over([_LETTERS] * len(number))
    problem.notices += words.notices
    distinct = set(words.words)
    usable = sorted(filter(str.isascii, distinct))
    if foreign := len(distinct) - len(usable):
        problem.notices.append(f"left out {foreign:,} words with other letters than a to z")
    relations: dict[int, Relation] = {}
    for _, cells in grid.slots():
        scope, length = tuple(named(number[cell] for cell in cells)), len(cells)
        if length not in relations:
            text = "".join(word for word in usable if len(word) == length)
            letters = np.frombuffer(text.encode(), np.uint8).reshape(-1, length) - ord("A")
            relations[length] = relation_of(letters, scope)
            if not text:
                problem.notices.append(f"no word has {length} letters, so there is no solution")
        problem.add(Table(scope, relations[length], allowed=True))
    for (row, column), i in number.items():
        if (letter := grid.rows[row][column]) != OPEN:
            problem.allow(named([i]), [ord(letter) - ord("A")])
    return problem
