"""Wildcards and forbidden rows, spelt out as plain allowed rows where those stay few."""

import numpy as np
from numpy.typing import NDArray

from tupelo.coding import columns as ops
from tupelo.coding.network import Batch, Network, Poll, Tables

MOST_EXPANDED_ROWS = 1 << 20
"""For the sake of a forced encoding, no table grows past this."""

MOST_EXPANDED_CELLS = 1 << 25
"""Nor do all the tables together gain more cells than this."""

_WORTHWHILE_GROWTH = 32
"""Allowed rows prune sooner than forbidden ones, which is worth this many times more rows."""


def is_plain(tables: Tables) -> bool:
    """Return whether the rows are allowed and have no wildcard, as a dual variable's values are."""
    return tables.allowed and not ops.has_stars(tables.columns)


def complement_dense(network: Network, poll: Poll) -> None:
    """Turn to allowed rows the tables that forbid a fair share of all combinations.

    The others become nogoods in the core. A single nogood is already arc consistent.
    """
    for i, tables in enumerate(network.singles):
        arity, rows = tables.columns.shape
        if tables.allowed or arity == 2 or rows == 1:
            continue
        poll()
        shape = network.shape(tables.scopes[0])
        if ops.product_size(shape) <= _WORTHWHILE_GROWTH * rows:
            network.singles[i] = _complement(network, tables)
    if network.batches:
        sizes = network.size_array().astype(float)
        network.batches = [_complemented(batch, sizes) for batch in network.batches]


def _complemented(batch: Batch, sizes: NDArray[np.float64]) -> Batch:
    if not 2 < len(batch.columns) <= ops.MOST_DIMENSIONS:
        return batch
    dense = sizes[batch.first_scopes()].prod(axis=1) <= _WORTHWHILE_GROWTH * batch.lengths
    return batch._replace(complemented=dense & ~batch.allowed & (batch.lengths > 1))


def make_plain(network: Network, poll: Poll) -> None:
    """Expand every table that stays within the limits; the others keep their form."""
    room: float = MOST_EXPANDED_CELLS
    for i, tables in enumerate(network.tables):
        poll()
        shape = network.shape(tables.scopes[0])
        rows = ops.ground_size(tables.columns, shape) if tables.allowed else ops.product_size(shape)
        cells = rows * len(shape) * len(tables.scopes)
        if is_plain(tables) or rows > MOST_EXPANDED_ROWS or cells > room:
            continue
        room -= cells
        if tables.allowed:
            network.tables[i] = Tables(ops.ground(tables.columns, shape), tables.scopes)
        else:
            network.tables[i] = _complement(network, tables)


def _complement(network: Network, tables: Tables) -> Tables:
    allowed = ops.complement(tables.columns, network.shape(tables.scopes[0]))
    network.refuted |= not allowed.size
    return Tables(allowed, tables.scopes)
