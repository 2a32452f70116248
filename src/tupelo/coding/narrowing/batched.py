"""Wide variables in a file's batches, which hold only tables on variables with few values."""

import functools
import itertools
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
            values = batch.labels.numbers(cells.clip(min=0)).tolist() if useful.any() else []
            spans = itertools.pairwise([0, *ends.tolist()])
            for x, (start, end) in itertools.compress(zip(variables, spans, strict=True), useful):
                old = domains[batch.declared[x]]
                kept = tuple(filter(old.__contains__, sorted(set(values[start:end]))))
                domains[batch.declared[x]], wide[x] = shared(kept), False
    for n, batch in enumerate(batches):
        leaving = np.count_nonzero(wide[batch.scopes], axis=1) > 0
        yield from batch.select(leaving).tables()
        batches[n] = batch.select(~leaving)
