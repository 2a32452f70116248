"""Many small tables in a few arrays, since an object for each would cost more than its rows."""

import itertools
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tupelo.model.constraints import Table
from tupelo.model.domain import Domain, integer_array
from tupelo.model.listed import listed_integers, stored
from tupelo.model.relation import STAR, Codes
from tupelo.model.rows import array_column, integer_relation
from tupelo.model.wildcard import ANY


class TableBatch(NamedTuple):
    """Tables of one arity over integers and strings, with scopes and rows laid end to end."""

    declared: list[str]
    """The problem's first variables, in order. A scope has their places in this list."""
    labels: Domain
    columns: Codes
    """As in a `Relation`, with the same labels for every column. They may be a long range."""
    scopes: NDArray[np.uint32]
    lengths: NDArray[np.intp]
    """Each table's number of rows."""
    allowed: NDArray[np.bool_]
    twins: NDArray[np.intp]
    """A number for each table, which only tables with the same rows share."""
    places: NDArray[np.intp]
    """Where each stands among its problem's constraints."""

    @property
    def names(self) -> list[str]:
        """The variables of one scope after another."""
        return list(map(self.declared.__getitem__, self.scopes.ravel().tolist()))

    def holds(self, values: NDArray[Any]) -> bool:
        """Return whether every table accepts the values, one for each declared variable."""
        distinct, own = array_column(values.take(self.scopes.ravel()))
        codes = self.labels.codes(distinct).astype(self.columns.dtype).take(own)
        matched = np.ones(self.columns.shape[1], bool)
        for cells, given in zip(self.columns, codes.reshape(-1, len(self.columns)).T, strict=True):
            matched &= (cells == given.repeat(self.lengths)) | (cells == STAR)
        found = np.zeros(len(self.lengths), bool)
        found[self.lengths.cumsum().searchsorted(np.flatnonzero(matched), "right")] = True
        return np.array_equal(found, self.allowed)

    def select(self, kept: NDArray[np.bool_]) -> "TableBatch":
        """Return some of the tables."""
        columns = self.columns.compress(kept.repeat(self.lengths), axis=1)
        return TableBatch._make(
            [self.declared, self.labels, columns, *(each[kept] for each in self[3:])]
        )

    def values(self, cells: Codes) -> NDArray[Any]:
        """Return what some of its cells stand for. Among integers, a wildcard becomes one too."""
        if self.labels.bounds is not None and self.labels:
            return self.labels.numbers(cells.clip(min=0))
        return np.array([*self.labels, ANY], object).take(cells)

    def tables(self) -> Iterator[Table]:
        """Yield each table as a constraint of its own."""
        stars = (self.columns == STAR).T
        rows = self.values(self.columns.T)
        scopes = zip(*[iter(self.names)] * len(self.columns), strict=True)
        spans = itertools.pairwise([0, *self.lengths.cumsum().tolist()])
        starred = stars.any()
        for scope, (start, end), allowed in zip(scopes, spans, self.allowed.tolist(), strict=True):
            own = rows[start:end], stars[start:end] if starred else None
            if rows.dtype == object:
                yield Table(scope, stored(own[0].tolist(), scope), allowed)
            else:
                yield Table(scope, listed_integers(*own) or integer_relation(*own), allowed)


def all_hold(batches: Sequence[TableBatch], values: Sequence[Hashable]) -> bool:
    """Return whether every batch holds. The values become an array once for them all."""
    if not batches:
        return True
    numbers = integer_array(values)
    array = np.fromiter(values, object) if numbers is None else numbers
    return all(batch.holds(array) for batch in batches)
