"""Tabulation a variable at a time, keeping only the partial rows that may still hold."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from tupelo.coding.network import Poll
from tupelo.model.constraints import Partial
from tupelo.model.domain import Domain
from tupelo.model.relation import Codes, code_type

_CANDIDATES_PER_STEP = 1 << 15
"""Rows are extended this many at a time, to stay in the cache and to stop soon after a limit."""

_PARTIAL_ROWS_PER_ROW = 4
"""Partial rows may outnumber the limit on finished ones by this factor, as many lead nowhere."""

_CANDIDATES_PER_ROW = 100
"""For one variable, no more extensions are tried than this for each row of the limit."""


def extend_rows(
    domains: Sequence[Domain], viable: Callable[[Partial], Any], most_rows: int, poll: Poll
) -> Codes | None:
    """Return the rows of codes that `viable` accepts, in order, or None past the limits."""
    arity, kind = len(domains), code_type(max(map(len, domains)))
    rows: Codes = np.empty((0, 1), kind)
    for known, size in enumerate(map(len, domains), 1):
        room = most_rows * (1 if known == arity else _PARTIAL_ROWS_PER_ROW)
        if size * rows.shape[1] > _CANDIDATES_PER_ROW * most_rows:
            return None
        pieces: list[Codes] = [np.empty((known, 0), kind)]
        step = max(1, _CANDIDATES_PER_STEP // size)
        for start in range(0, rows.shape[1], step):
            poll()
            stems = rows[:, start : start + step]
            last = np.tile(np.arange(size, dtype=kind), stems.shape[1])
            longer = np.vstack([np.repeat(stems, size, axis=1), last])
            values = [each.numbers(codes) for each, codes in zip(domains, longer, strict=False)]
            kept = viable([*values, *[None] * (arity - known)])
            pieces.append(longer.compress(np.broadcast_to(kept, len(last)), axis=1))
            room -= pieces[-1].shape[1]
            if room < 0:
                return None
        rows = np.concatenate(pieces, axis=1)
    return rows
