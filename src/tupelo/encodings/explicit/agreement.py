"""The relation between two dual variables: their tuples agree on the shared variables.

Its pairs grow with the square of the tables, so they are listed only for whoever reads the rows,
a solver or the writer. Checking one pair needs no list.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tupelo.coding import columns as ops
from tupelo.encodings.explicit.duals import Dual, Tuples
from tupelo.model.domain import ABSENT
from tupelo.model.errors import UnsupportedError
from tupelo.model.relation import Codes, Relation, code_type

MOST_PAIRS = 20_000_000
"""The compatible pairs of a whole encoding that may be listed: about 250 MB as XCSP3."""

_COUNTING_EFFORT = 30_000_000
_EFFORT_PER_RELATION = 2_000
"""In tuples read. Past the limit, an exact size for the refusal is worth about half a second."""


class _End(NamedTuple):
    tuples: Tuples
    places: tuple[int, ...]
    """Where the shared variables stand in its tuples."""


class Agreements:
    """The relations of one encoding. Edges that look alike share one, and all share one limit."""

    def __init__(self) -> None:
        self._relations: dict[tuple[_End, _End], Agreement] = {}
        self._uses: Counter[tuple[_End, _End]] = Counter()

    def between(self, first: Dual, second: Dual, shared: Sequence[str]) -> "Agreement":
        """Return the relation for one more edge."""
        u, v = (_End(each.tuples, tuple(map(each.scope.index, shared))) for each in (first, second))
        if (u, v) not in self._relations:
            self._relations[u, v] = Agreement(u, v, self)
        self._uses[u, v] += 1
        return self._relations[u, v]

    def check_size(self) -> None:
        """Refuse an encoding whose pairs are too many to list, before any is listed."""
        if self._excess:
            raise UnsupportedError(
                f"this encoding is too large to solve or write: its dual variables have "
                f"{self._excess} compatible pairs of tuples, and the limit is {MOST_PAIRS:,}; "
                "the hidden encoding has none, and a hybrid has fewer"
            )

    @cached_property
    def _excess(self) -> str | None:
        """The number of pairs, in words, if it passes the limit."""
        pairs = effort = 0
        for ends, relation in self._relations.items():
            if pairs > MOST_PAIRS and effort > _COUNTING_EFFORT:
                return f"at least {pairs:,}"
            pairs += self._uses[ends] * relation.pairs
            effort += _EFFORT_PER_RELATION + sum(end.tuples.columns.size for end in ends)
        return f"{pairs:,}" if pairs > MOST_PAIRS else None


class Agreement(Relation):
    """A relation that works out its rows on first use. It is equal only to itself."""

    has_wildcards = False

    def __init__(self, u: _End, v: _End, encoding: Agreements) -> None:
        # The base class would store the rows, and hash them.
        self.labels = u.tuples.domain, v.tuples.domain
        self.arity = 2
        self._ends = u, v
        self._encoding = encoding
        self._listed: Codes | None = None

    def __hash__(self) -> int:
        return id(self)

    def __eq__(self, other: object) -> bool:
        return self is other

    def __len__(self) -> int:
        self._encoding.check_size()
        return self.pairs

    def matches(self, values: Sequence[Hashable]) -> bool:
        projections = []
        for (tuples, places), value in zip(self._ends, values, strict=True):
            row = tuples.domain.code(value)
            if row == ABSENT:
                return False
            projections.append([tuples.columns[place, row] for place in places])
        return projections[0] == projections[1]

    @cached_property
    def pairs(self) -> int:
        """The number of rows: within a piecewise group, each tuple goes with each."""
        of_u, _, sizes_in_v = self._groups()
        return int(sizes_in_v[of_u].sum())

    @property
    def columns(self) -> Codes:
        if self._listed is None:
            self._encoding.check_size()
            self._listed = self._join()
            self._listed.flags.writeable = False
        return self._listed

    def _groups(self) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.intp]]:
        """Return the group of each tuple of u and of v, and how many of v's each group has."""
        u, v = self._ends
        both = np.hstack([end.tuples.columns[list(end.places)] for end in (u, v)])
        numbers, groups = ops.group_numbers(both, [len(u.tuples.labels[i]) for i in u.places])
        of_u, of_v = np.split(numbers, [len(u.tuples.domain)])
        return of_u, of_v, np.bincount(of_v, minlength=groups)

    def _join(self) -> Codes:
        """Sort v's tuples by group, so that the partners of each of u's are one run of them."""
        of_u, of_v, sizes_in_v = self._groups()
        kind = code_type(max(map(len, self.labels)))
        by_group = np.argsort(of_v, kind="stable").astype(kind)
        partners = sizes_in_v[of_u]
        # A run ends at one index of `by_group` and at another of the result: that is its shift.
        shifts = sizes_in_v.cumsum()[of_u] - partners.cumsum()
        sources = np.repeat(shifts, partners) + np.arange(self.pairs)
        return np.array([np.repeat(np.arange(len(of_u), dtype=kind), partners), by_group[sources]])
