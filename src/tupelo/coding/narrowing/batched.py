"""Wide variables in a file's batches, which hold only tables on variables with few values."""

import functools
from collections.abc import Iterator

import numpy as np

from tupelo.coding.network import LARGEST_BITSET, Poll
from tupelo.model.batch import TableBatch
from tupelo.model.constraints import Table
from tupelo.model.domain import Domain, sizes_of
from tupelo.model.relation import STAR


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
            if not useful.any():
                continue
            values = batch.values(cells).tolist()
            spans = map(slice, (ends - batch.lengths)[useful].tolist(), ends[useful].tolist())
            for x, span in zip(variables[useful].tolist(), spans, strict=True):
                old = domains[batch.declared[x]]
                held = old.values if isinstance(old.values, range) else old
                kept = tuple(filter(held.__contains__, sorted(set(values[span]))))
                domains[batch.declared[x]] = shared(kept)
            wide[variables[useful]] = False
    for n, batch in enumerate(batches):
        leaving = np.count_nonzero(wide[batch.scopes], axis=1) > 0
        yield from batch.select(leaving).tables()
        batches[n] = batch.select(~leaving)
