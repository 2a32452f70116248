"""The rows of a table, stored once however many constraints use them."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tupelo.model.domain import ABSENT, Domain
from tupelo.model.wildcard import ANY

Codes: TypeAlias = NDArray[np.signedinteger[Any]]

STAR = -1
"""The code of `ANY` in a cell."""

_FEW_CELLS = 200
"""So few are quicker in plain Python than in NumPy."""

_FEW_BYTES = 1 << 14
"""So few are searched as one string, which takes less than a single call of NumPy."""

_END = b"\xff"
"""Ends each row in that string. It is no code."""

_SCAN_OVERHEAD = 10_000
_INDEXING_PER_ROW = 600
"""Costs, in rows scanned. The rows are indexed once scanning them has cost as much as that."""


def code_type(size: int) -> type[np.signedinteger[Any]]:
    """Return the narrowest integer type that holds the codes of `size` values."""
    return np.int8 if size < 2**7 else np.int16 if size < 2**15 else np.int32


class Relation:
    """Immutable rows, column by column: cell `r` of column `c` is `labels[c][columns[c, r]]`.

    A column's labels may include values that no row uses. Equal relations hash alike.
    """

    def __init__(self, labels: Sequence[Domain], columns: Codes) -> None:
        self.labels = tuple(labels)
        self.arity: int = columns.shape[0]
        self._length: int = columns.shape[1]
        self._type = code_type(max(map(len, labels), default=0))
        # Bytes are at once the read-only storage and the key by which equal tables are found.
        self._cells = columns.astype(self._type, copy=False).tobytes()
        self._hash = hash((self._cells, *(each.values[:1] for each in labels)))
        self._scanned = 0

    def __len__(self) -> int:
        return self._length

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Relation)
            and type(other) is type(self)
            and (self._length, self._cells) == (other._length, other._cells)
            and [each.values for each in self.labels] == [each.values for each in other.labels]
        )

    def __iter__(self) -> Iterator[tuple[Hashable, ...]]:
        """Yield the rows as the user's values."""
        decoded = [
            map([*labels, ANY].__getitem__, column.tolist())
            for labels, column in zip(self.labels, self.columns, strict=True)
        ]
        return zip(*decoded, strict=True) if decoded else iter([()] * self._length)

    @property
    def columns(self) -> Codes:
        """The codes, of shape (arity, rows)."""
        return np.frombuffer(self._cells, self._type).reshape(self.arity, self._length)

    @cached_property
    def has_wildcards(self) -> bool:
        """Whether any cell is `ANY`."""
        return b"\xff" in self._cells and bool(self.columns.min() == STAR)  # STAR is all ones

    def matches(self, values: Sequence[Hashable]) -> bool:
        """Return whether some row matches these values."""
        codes = tuple(map(Domain.code, self.labels, values))
        if not codes or not self._length:
            return self._length > 0
        if len(self._cells) <= _FEW_BYTES and self._type is np.int8 and not self.has_wildcards:
            return ABSENT not in codes and bytes(codes) + _END in self._lines
        if len(self._cells) <= _FEW_CELLS:
            rows = (1 << self._length) - 1
            for code, holders in zip(codes, self._holders, strict=True):
                # ABSENT is STAR's code, so an unknown value matches the wildcards alone.
                rows &= holders.get(code, 0) | holders.get(STAR, 0)
            return rows != 0
        if self._scanned > _INDEXING_PER_ROW * self._length and not self.has_wildcards:
            return ABSENT not in codes and np.array(codes, self._type).tobytes() in self._index
        self._scanned += _SCAN_OVERHEAD + self._length
        cells = self.columns
        # The first column rules out most rows, so that the others need be read only in a few.
        cells = cells.take(np.flatnonzero((cells[0] == codes[0]) | (cells[0] == STAR)), axis=1)
        hits = (cells == np.array(codes, self._type)[:, None]) | (cells == STAR)
        return bool(hits.all(axis=0).any())

    @cached_property
    def _holders(self) -> list[dict[int, int]]:
        """For each code of each column, a bit for each row that has it."""
        holders: list[dict[int, int]] = [{} for _ in range(self.arity)]
        for own, column in zip(holders, self.columns.tolist(), strict=True):
            for row, code in enumerate(column):
                own[code] = own.get(code, 0) | 1 << row
        return holders

    @cached_property
    def _lines(self) -> bytes:
        lines = np.full((self._length, self.arity + 1), _END[0], np.uint8)
        lines[:, :-1] = self.columns.T
        return lines.tobytes()

    @cached_property
    def _index(self) -> frozenset[bytes]:
        rows = np.ascontiguousarray(self.columns.T)
        return frozenset(rows.view(f"V{self.arity * rows.itemsize}").ravel().tolist())
