"""Wide variables in a file's batches, which hold only tables on variables with few values."""

import functools
import itertools
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from tupelo.coding.network import LARGEST_BITSET, Poll
from tupelo.model.batch import TableBatch
from tupelo.model.constraints import Table
from tupelo.model.domain import Domain, Values, includes, sizes_of
from tupelo.model.relation import STAR, Codes


def evict_wide(
    domains: dict[str, Domain], batches: list[TableBatch], poll: Poll
) -> Iterator[Table]:
    """Narrow what the batches' allowed rows can, and take out the tables on what is still wide."""
    if max(map(len, set(domains.values())), default=0) <= LARGEST_BITSET:
        return
    wide = np.array(sizes_of(domains.values())) > LARGEST_BITSET
    shared = functools.cache(Domain)
    for batch in batches:
        poll()
        ends = batch.lengths.cumsum()
        for cells, variables in zip(batch.columns, batch.scopes.T, strict=True):
            useful = wide[variables] & batch.allowed & (batch.lengths <= LARGEST_BITSET)
            useful[ends.searchsorted(np.flatnonzero(cells == STAR), "right")] = False
            if useful.any():
                names = list(map(batch.declared.__getitem__, variables[useful].tolist()))
                kept = _mentioned(batch, cells, useful, list(map(domains.__getitem__, names)))
                domains.update(zip(names, map(shared, kept), strict=True))
                wide[variables[useful]] = False
    for n, batch in enumerate(batches):
        leaving = np.count_nonzero(wide[batch.scopes], axis=1) > 0
        yield from batch.select(leaving).tables()
        batches[n] = batch.select(~leaving)


def _mentioned(
    batch: TableBatch, cells: Codes, chosen: NDArray[np.bool_], domains: list[Domain]
) -> Iterator[Values]:
    """Yield the values that each chosen table has in this column, and in its own domain."""
    width, tables = len(batch.labels), np.arange(len(domains) + 1)
    keys = tables[:-1].repeat(batch.lengths[chosen]) * width + cells[chosen.repeat(batch.lengths)]
    keys.sort()
    owners, codes = np.divmod(keys[np.diff(keys, prepend=-1) > 0], width)
    values, starts = tuple(batch.values(codes).tolist()), owners.searchsorted(tables).tolist()
    lacking = {each for each in set(domains) if not includes(each.values, batch.labels.values)}
    for domain, (start, end) in zip(domains, itertools.pairwise(starts), strict=True):
        own = values[start:end]
        yield tuple(filter(domain.__contains__, own)) if domain in lacking else own
