"""Thousands of lists such as `a x[2][0..3] y[]`, turned into numbers by whole-array operations.

A cell is found by arithmetic on its indices, since looking up its name takes several times as long.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from tupelo.formats.xcsp3.bulk import DIGITS_AS_ZERO
from tupelo.formats.xcsp3.variables import Variables
from tupelo.model.rows import positions

_Numbers: TypeAlias = NDArray[np.int64]

_WIDEST = 100
_BLANK, _OPEN, _CLOSE = b" []"
_MARKS_AS_BLANKS = bytes.maketrans(b"[.", b"  ")
_DOTS = b"\xff"
"""Stands for the dots between two numbers. No ASCII text has it."""


class Scopes:
    """Numbers the variables in the order of their declaration. A <var> is an array of rank 0."""

    def __init__(self, variables: Variables) -> None:
        self._place = variables.places.__getitem__
        arrays = list(variables.arrays.values())
        self._firsts = np.array([-1, *(self._place(each.id) for each in arrays)])
        self._ranks = np.array([0, *(len(each.shape) for each in arrays)])
        self._starts = np.array([0, *(each.start for each in arrays)])
        self._shapes = np.ones((len(self._ranks), self._ranks.max()), np.int64)
        for shape, array in zip(self._shapes[1:], arrays, strict=True):
            shape[: len(array.shape)] = array.shape
        self._strides = self._shapes[:, ::-1].cumprod(axis=1)[:, ::-1] // self._shapes
        self._holes = np.array(variables.holes, np.int64)

    def read(self, lists: list[str]) -> tuple[NDArray[np.uint32], _Numbers]:
        """Return the variables of all the lists, and the length of each list.

        Raises `KeyError` or `ValueError` at anything else, right or wrong.
        """
        text = np.frombuffer(f" {' '.join(lists)} ".encode("ascii"), np.uint8)
        words = np.flatnonzero((text[:-1] <= _BLANK) & (text[1:] > _BLANK))
        ids, opens, lows, highs = _taken_apart(text)
        places = np.fromiter(map(self._place, ids), np.int64, len(ids))
        arrays = self._firsts.searchsorted(places, "right") - 1
        arrays[self._firsts[arrays] != places] = 0
        ranks = self._ranks[arrays]
        owners = np.arange(len(ids)).repeat(ranks)
        _require(len(ids) == len(words) and np.array_equal(words.searchsorted(opens) - 1, owners))

        axes = positions(ranks)
        lows, spans = self._spans(arrays[owners], axes, lows, highs)
        np.add.at(places, owners, lows * self._strides[arrays[owners], axes])
        sizes = np.ones(len(ids), np.int64)
        np.multiply.at(sizes, owners, spans)
        ends = words.searchsorted((np.fromiter(map(len, lists), np.int64) + 1).cumsum())
        arities = np.diff(np.append(0, sizes.cumsum())[ends], prepend=0)
        _require(0 < arities.min() <= arities.max() <= _WIDEST)

        if spans.max(initial=1) > 1:
            counts = np.ones((self._shapes.shape[1], len(ids)), np.int64)
            counts[axes, owners] = spans
            places = places.repeat(sizes) + _offsets(sizes, counts, self._strides[arrays].T)
        skipped = self._holes.searchsorted(places)
        _require(np.array_equal(skipped, self._holes.searchsorted(places, "right")))
        return (places - skipped).astype(np.uint32), arities

    def _spans(
        self, arrays: _Numbers, axes: _Numbers, lows: _Numbers, highs: _Numbers
    ) -> tuple[_Numbers, _Numbers]:
        """Return the first position that each index takes along its axis, and how many it takes."""
        lengths, blank = self._shapes[arrays, axes], lows < 0
        spans = np.where(blank, lengths, highs - lows + 1)
        lows = np.where(blank, 0, lows - self._starts[arrays])
        _require(((lows >= 0) & (spans > 0) & (lows + spans <= lengths)).all())
        return lows, spans


def _taken_apart(text: NDArray[np.uint8]) -> tuple[list[str], _Numbers, _Numbers, _Numbers]:
    """Return the ids, and where each index stands, with its two ends, which are -1 if blank."""
    brackets = (text == _OPEN) | (text == _CLOSE)
    marks = np.flatnonzero(brackets)
    _require(text[marks].tobytes() == b"[]" * (len(marks) // 2))
    opens, closes = marks[::2], marks[1::2]
    after = text[closes + 1]
    _require((text[opens - 1] > _BLANK).all() and ((after <= _BLANK) | (after == _OPEN)).all())
    inside = np.logical_xor.accumulate(brackets)
    indices = text[inside].tobytes()
    zeroed = indices.translate(DIGITS_AS_ZERO)
    outline = zeroed.replace(b"0..0", _DOTS).translate(None, b"0")
    forms = outline.replace(b"[" + _DOTS, _DOTS)
    _require(len(forms) == len(opens) and b"0" * 10 not in zeroed)
    blank, ranged = closes == opens + 1, np.frombuffer(forms, np.uint8) != _OPEN
    numbers = np.fromstring(b"-1 " + indices.translate(_MARKS_AS_BLANKS), np.int64, sep=" ")
    lasts = np.where(blank, 0, (1 + ranged - blank).cumsum())
    ids = text[~(inside | brackets)].tobytes().decode().split()
    return ids, opens, numbers[lasts - ranged], numbers[lasts]


def _offsets(sizes: _Numbers, counts: _Numbers, strides: _Numbers) -> _Numbers:
    """Return how far each cell of each word lies from its word's first, the last axis fastest."""
    rest = positions(sizes)
    offsets: _Numbers = np.zeros_like(rest)
    for count, stride in zip(counts[::-1], strides[::-1], strict=True):
        rest, steps = np.divmod(rest, count.repeat(sizes))
        offsets += steps * stride.repeat(sizes)
    return offsets


def _require(condition: object) -> None:
    if not condition:
        raise ValueError("the lists need the exact reader")
