"""Many small tables in a few arrays, since an object for each would cost more than its rows."""

import itertools
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tupelo.model.constraints import Table
from tupelo.model.domain import Domain
from tupelo.model.listed import listed_integers
from tupelo.model.relation import STAR, Codes
from tupelo.model.rows import integer_relation


class TableBatch(NamedTuple):
    """Tables of one arity over integers, with their scopes and their rows laid end to end."""

    names: list[str]
    labels: Domain
    columns: Codes
    """As in a `Relation`, with the same labels for every column."""
    lengths: NDArray[np.intp]
    """Each table's number of rows."""
    allowed: NDArray[np.bool_]
    twins: NDArray[np.intp]
    """A number for each table, which only tables with the same rows share."""
    places: NDArray[np.intp]
    """Where each stands among its problem's constraints."""

    def holds(self, values: Sequence[Hashable]) -> bool:
        """Return whether every table accepts its values, given in the order of `names`."""
        code = {value: self.labels.code(value) for value in set(values)}
        codes = np.fromiter(map(code.__getitem__, values), self.columns.dtype, len(values))
        matched = np.ones(self.columns.shape[1], bool)
        for cells, given in zip(self.columns, codes.reshape(-1, len(self.columns)).T, strict=True):
            matched &= (cells == given.repeat(self.lengths)) | (cells == STAR)
        found = np.zeros(len(self.lengths), bool)
        found[self.lengths.cumsum().searchsorted(np.flatnonzero(matched), "right")] = True
        return np.array_equal(found, self.allowed)

    def select(self, kept: NDArray[np.bool_]) -> "TableBatch":
        """Return some of the tables."""
        names = list(itertools.compress(self.names, kept.repeat(len(self.columns)).tolist()))
        columns = self.columns.compress(kept.repeat(self.lengths), axis=1)
        return TableBatch._make([names, self.labels, columns, *(each[kept] for each in self[3:])])

    def tables(self) -> Iterator[Table]:
        """Yield each table as a constraint of its own."""
        stars = (self.columns == STAR).T
        rows = self.labels.numbers(self.columns.T.clip(min=0))
        scopes = zip(*[iter(self.names)] * len(self.columns), strict=True)
        spans = itertools.pairwise([0, *self.lengths.cumsum().tolist()])
        starred = stars.any()
        for scope, (start, end), allowed in zip(scopes, spans, self.allowed.tolist(), strict=True):
            own = rows[start:end], stars[start:end] if starred else None
            yield Table(scope, listed_integers(*own) or integer_relation(*own), allowed)
