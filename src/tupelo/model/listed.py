"""A small table's rows, kept as they were given.

Coding them takes several calls of NumPy, which cost far more than the rows do. So that waits until
someone asks for the codes, and the tuned engine seldom does: it codes many such tables at once.
"""

import contextlib
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tupelo.model.domain import Domain
from tupelo.model.relation import Codes, Relation
from tupelo.model.rows import relation_of
from tupelo.model.wildcard import ANY

Cells: TypeAlias = bytes | tuple[Hashable, ...]

MOST_CELLS = 1 << 10
"""From here on, the cells take longer than the calls."""

FEW_CELLS = 128
"""Alone, a table of so few is quicker to handle in plain Python than in NumPy."""

_SEQUENCES = frozenset([tuple, list])
_PLAIN = frozenset([int, str, bool, float, type(None), type(ANY)])
"""Values of these types are hashable, and compare with one another as dictionary keys do."""


class ListedRelation(Relation):
    """`values` has the cells row by row, as bytes if they fit. All are of plain types."""

    def __init__(self, values: Cells, arity: int) -> None:
        self.values = values
        self.arity = arity
        self._length = len(values) // arity

    def __hash__(self) -> int:
        return hash(self.values)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ListedRelation):
            return False
        return self.arity == other.arity and self.values == other.values

    def __iter__(self) -> Iterator[tuple[Hashable, ...]]:
        return zip(*[iter(self.values)] * self.arity, strict=True)

    @cached_property
    def labels(self) -> tuple[Domain, ...]:  # type: ignore[override]
        return self._coded.labels

    @property
    def columns(self) -> Codes:
        return self._coded.columns

    def matches(self, values: Sequence[Hashable]) -> bool:
        if not _PLAIN.issuperset(map(type, values)):
            return self._coded.matches(values)
        if type(self.values) is tuple and ANY in self.values:
            return any(all(map(_admits, row, values)) for row in self)
        return tuple(values) in iter(self)

    @cached_property
    def _coded(self) -> Relation:
        scope = [""] * self.arity
        if isinstance(self.values, bytes):
            return relation_of(np.frombuffer(self.values, np.uint8).reshape(-1, self.arity), scope)
        if set(map(type, self.values)) == {int}:
            with contextlib.suppress(OverflowError):
                return relation_of(np.array(self.values, np.int64).reshape(-1, self.arity), scope)
        return relation_of(list(self), scope)


def stored(rows: Any, scope: Sequence[str]) -> Relation:
    """Return the relation that holds a user's rows, and is listed if it can be."""
    arity = len(scope)
    if (cells := plain_cells(rows, arity)) is not None:
        return ListedRelation(cells, arity)
    coded = relation_of(rows, scope)
    if len(coded) * arity <= MOST_CELLS and (cells := plain_cells(list(coded), arity)):
        return ListedRelation(cells, arity)
    return coded


def plain_cells(rows: Any, arity: int) -> Cells | None:
    """Return the cells of a few rows of plain values. `relation_of` judges all other rows."""
    if type(rows) is np.ndarray and rows.shape[1:] == (arity,) and rows.dtype.kind in "iu":
        return _integer_cells(rows, None)
    if type(rows) not in _SEQUENCES or not 0 < len(rows) * arity <= MOST_CELLS:
        return None
    cells: list[Any] = []
    kind = list if type(rows[0]) is list else tuple
    for row in rows:
        if type(row) is not kind or len(row) != arity:
            return None
        cells += row
    if type(cells[0]) is int:
        try:
            packed = bytearray(cells)  # twice as quick as `bytes`
            if list(packed) == cells:
                return bytes(packed)
        except (TypeError, ValueError):
            pass
    return tuple(cells) if _PLAIN.issuperset(map(type, cells)) else None


def listed_integers(
    rows: NDArray[np.integer[Any]], stars: NDArray[np.bool_] | None
) -> ListedRelation | None:
    """Return the rows of a matrix, with `ANY` where `stars` is true, if they are few."""
    cells = _integer_cells(rows, stars)
    return None if cells is None else ListedRelation(cells, rows.shape[1])


def _integer_cells(rows: NDArray[np.integer[Any]], stars: NDArray[np.bool_] | None) -> Cells | None:
    if not 0 < rows.size <= MOST_CELLS:
        return None
    cells = rows.ravel().tolist()
    for place in () if stars is None else np.flatnonzero(stars).tolist():
        cells[place] = ANY
    try:
        return bytes(bytearray(cells))
    except (TypeError, ValueError):
        return tuple(cells)


def _admits(cell: Hashable, value: Hashable) -> bool:
    return cell is ANY or cell is value or cell == value  # NaN is itself, as in a dictionary
