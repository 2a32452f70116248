"""Operations on coded rows, held as an array with a line for each column."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tupelo.model.relation import STAR, Codes, code_type

MOST_DIMENSIONS = 32
"""The widest table that can be laid out as a NumPy array with an axis for each column."""


def has_stars(columns: Codes) -> bool:
    """Return whether any cell is a wildcard."""
    return bool(columns.min(initial=0) == STAR)


def ground_size(columns: Codes, shape: Sequence[int]) -> float:
    """Return the number of rows that expanding the wildcards would give, repeats included."""
    if not has_stars(columns):
        return len(columns.T)
    doublings = np.log2(shape) @ (columns == STAR)
    return float(np.exp2(doublings.clip(max=512)).sum())


def ground(columns: Codes, shape: Sequence[int]) -> Codes:
    """Return the rows with each wildcard replaced by every value in turn."""
    for c, size in enumerate(shape):
        starred = columns[c] == STAR
        if starred.any():
            expanded = np.repeat(columns[:, starred], size, axis=1)
            expanded[c] = np.tile(np.arange(size), int(starred.sum()))
            columns = np.concatenate([columns[:, ~starred], expanded], axis=1)
    return columns


def to_cube(columns: Codes, shape: Sequence[int]) -> NDArray[np.bool_]:
    """Return an array with an axis for each column, true wherever some row matches."""
    cube = np.zeros(shape, bool)
    if not has_stars(columns):
        cube[tuple(columns)] = True
        return cube
    starred = columns == STAR
    patterns = (1 << np.arange(len(shape))) @ starred
    order = np.argsort(patterns, kind="stable")
    for alike in np.split(order, np.flatnonzero(np.diff(patterns[order])) + 1):
        axes = zip(columns[:, alike], starred[:, alike[0]], strict=True)
        cube[tuple(slice(None) if star else cells for cells, star in axes)] = True
    return cube


def from_cube(cube: NDArray[np.bool_]) -> Codes:
    """Return the rows at which `cube` is true."""
    return np.array(cube.nonzero(), code_type(max(cube.shape)))


def complement(columns: Codes, shape: Sequence[int]) -> Codes:
    """Return the rows that none of these matches."""
    return from_cube(~to_cube(columns, shape))


def group_numbers(columns: Codes, shape: Sequence[int]) -> tuple[NDArray[np.intp], int]:
    """Number rows without wildcards so that just the equal ones agree, in lexicographic order.

    Also returns a bound on the numbers, which is at most a few times the number of rows.
    """
    numbers, bound = np.zeros(columns.shape[1], np.intp), 1
    for column, size in zip(columns, shape, strict=True):
        if bound * size >= 2**62:
            numbers, bound = _close_up(numbers)
        numbers *= size
        numbers += column
        bound *= size
    return (numbers, bound) if bound <= 4 * len(numbers) + 64 else _close_up(numbers)


def distinct(columns: Codes, shape: Sequence[int]) -> Codes:
    """Return rows without wildcards in lexicographic order, each once."""
    numbers, bound = group_numbers(columns, shape)
    row_of = np.full(bound, -1)
    row_of[numbers] = np.arange(len(numbers))
    return columns[:, row_of[row_of >= 0]]


def product_size(shape: Sequence[int]) -> float:
    """Return the number of all possible rows, or infinity if they could never be laid out."""
    return math.prod(shape) if len(shape) <= MOST_DIMENSIONS else math.inf


def _close_up(numbers: NDArray[np.intp]) -> tuple[NDArray[np.intp], int]:
    used, ranks = np.unique(numbers, return_inverse=True)
    return ranks, len(used)
