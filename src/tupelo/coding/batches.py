"""Small tables, coded thousands at a time. One by one, calling NumPy would take all the time."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import cast

import numpy as np
from numpy.typing import NDArray

from tupelo.coding import columns as ops
from tupelo.coding.families import Family
from tupelo.coding.network import LARGEST_BITSET, Batch, Network, Poll
from tupelo.coding.tabulation import OUTSIDE, translation
from tupelo.coding.variables import Variables
from tupelo.model.batch import TableBatch
from tupelo.model.constraints import Table
from tupelo.model.domain import ABSENT, Domain, sizes_of
from tupelo.model.listed import ListedRelation
from tupelo.model.relation import STAR, Codes, code_type
from tupelo.model.rows import integer_column, object_column, positions
from tupelo.model.wildcard import ANY

_MOST_USES = 16
"""A table with more scopes repays the choice of a kernel of its own."""

_FAMILIES_PER_BATCH = 2048
"""So many keep the work arrays in the cache, and the time between polls short."""

_VALUES_PER_LOOKUP = 4
"""NumPy goes through so many values of a domain in the time that Python finds one."""


def suits_batch(family: Family) -> bool:
    """Return whether it is a small table on distinct variables, none of them wide."""
    table = family.example
    return (
        isinstance(table, Table)
        and isinstance(table.relation, ListedRelation)
        and len(family.scopes) <= _MOST_USES
        and len(family.places) == len(family.domains)
        and max(family.shape) <= LARGEST_BITSET
    )


class Batcher:
    """Adds batches to a network."""

    def __init__(self, network: Network, variables: Variables, poll: Poll) -> None:
        self._network = network
        free = np.zeros(len(variables.declared), bool)
        if variables.free:
            free[:] = list(map(variables.free.__contains__, variables.declared))
        self._numbers = (~free).cumsum(dtype=np.uint32) - 1
        """The number of each declared variable that is not free."""
        self._poll = poll
        self._domains = list(dict.fromkeys(variables.domains))
        kind = dict(zip(self._domains, itertools.count(), strict=False))
        self._kinds = np.zeros(len(variables.domains), np.intp)
        """For each variable, the place of its domain in that list."""
        if len(kind) > 1:
            self._kinds[:] = np.fromiter(map(kind.__getitem__, variables.domains), np.intp)
        self._code_type = code_type(min(max(map(len, self._domains), default=0), LARGEST_BITSET))

    def add_stored(self, tables: TableBatch) -> Iterator[Table]:
        """Add a problem's own batch. Yields the tables that repeat a variable, and so stay out."""
        self._poll()
        scopes = self._numbers[tables.scopes]
        ascending = np.sort(scopes)
        if (repeats := ascending[:, 1:] == ascending[:, :-1]).any():
            odd = repeats.any(axis=1)
            yield from tables.select(odd).tables()
            tables, scopes = tables.select(~odd), scopes[~odd]
        batch = Batch.of(tables.columns, tables.lengths, tables.allowed, scopes)
        if len(set(tables.twins.tolist())) < len(scopes):
            batch = self._shared(batch, tables.twins)
        self._add(batch, tables.labels)

    def add_families(self, families: Sequence[Family]) -> None:
        """Add families that suit a batch."""
        alike: dict[tuple[int, type], list[Family]] = defaultdict(list)
        for family in families:
            alike[len(family.domains), type(_values(family))].append(family)
        for (arity, kind), own in alike.items():
            for start in range(0, len(own), _FAMILIES_PER_BATCH):
                self._poll()
                self._gather(own[start : start + _FAMILIES_PER_BATCH], arity, kind is bytes)

    def _gather(self, families: list[Family], arity: int, are_bytes: bool) -> None:
        values = list(map(_values, families))
        if are_bytes:
            joined = b"".join(cast(list[bytes], values))
            labels, cells = integer_column(np.frombuffer(joined, np.uint8))
        else:
            labels, cells = object_column(list(itertools.chain.from_iterable(values)))
        batch = Batch.of(
            np.ascontiguousarray(cells.reshape(-1, arity).T),
            np.array(list(map(len, values))) // arity,
            np.array([cast(Table, each.example).allowed for each in families]),
            np.array([scope for each in families for scope in each.scopes], np.uint32),
        )
        self._add(batch._replace(uses=np.array([len(each.scopes) for each in families])), labels)

    def _shared(self, batch: Batch, twins: NDArray[np.intp]) -> Batch:
        """Keep once the rows that several scopes have over the same domains."""
        keys = np.vstack([twins, batch.allowed, self._kinds[batch.scopes].T])
        numbers, _ = ops.group_numbers(keys, (keys.max(axis=1) + 1).tolist())
        _, firsts, family = np.unique(numbers, return_index=True, return_inverse=True)
        leaders = firsts[family]
        uses = np.bincount(leaders, minlength=len(leaders))
        scopes = batch.scopes[np.argsort(leaders, kind="stable")]
        return batch.select(uses > 0)._replace(scopes=scopes, uses=uses[uses > 0])

    def _add(self, batch: Batch, labels: Domain) -> None:
        """Add a batch whose cells are still codes of the labels."""
        columns, lengths = self._translated(batch, labels), batch.lengths
        if columns.min(initial=0) == OUTSIDE:
            inside = columns.min(axis=0) != OUTSIDE
            owners = np.arange(len(lengths)).repeat(lengths)[inside]
            columns = columns.compress(inside, axis=1)
            lengths = np.bincount(owners, minlength=len(lengths))
        self._network.add_batch(batch._replace(columns=columns, lengths=lengths))

    def _translated(self, batch: Batch, labels: Domain) -> Codes:
        kinds = self._kinds[batch.first_scopes()]
        if not batch.columns.size:
            return batch.columns
        if len(labels) <= batch.columns.size and (kinds == kinds[0, 0]).all():
            codes = translation(labels, self._domains[kinds[0, 0]])
            if codes is None:
                return batch.columns.astype(self._code_type, copy=False)
            return codes.astype(self._code_type).take(batch.columns)
        # A number for each pair of a domain and a label, with 0 for a wildcard's label.
        width = len(labels) + 1
        pairs = (kinds.T * width + 1).repeat(batch.lengths, axis=1) + batch.columns
        if (bound := width * len(self._domains)) <= pairs.size:
            occurs = np.zeros(bound, bool)
            occurs[pairs] = True
            used, places = np.flatnonzero(occurs), (occurs.cumsum() - 1).take(pairs)
        else:
            used, places = np.unique(pairs, return_inverse=True)
        kinds, cells = np.divmod(used, width)
        found = _codes(self._domains, kinds, labels, cells - 1).astype(self._code_type)
        found[found == ABSENT] = OUTSIDE
        found[cells == 0] = STAR
        columns: Codes = found.take(places)
        return columns.reshape(pairs.shape)


def _codes(
    domains: list[Domain], kinds: NDArray[np.intp], labels: Domain, cells: NDArray[np.intp]
) -> NDArray[np.int64]:
    """Return each label's code in its domain. The pairs of `kinds` and `cells` ascend."""
    distinct = kinds[np.diff(kinds, prepend=-1) > 0]
    own = list(map(domains.__getitem__, distinct.tolist()))
    sizes = np.array(sizes_of(own))
    if labels.bounds is not None and sizes.sum() <= _VALUES_PER_LOOKUP * len(cells):
        # Short domains of integers are joined with the pairs all at once.
        every = Domain(tuple(itertools.chain.from_iterable(own)))
        if every.integers is not None:
            width, held = len(labels) + 1, labels.codes(every)
            wanted, offered = kinds * width + cells, distinct.repeat(sizes) * width + held
            places = wanted.searchsorted(offered).clip(max=len(wanted) - 1)
            met = wanted[places] == offered
            found = np.full(len(wanted), ABSENT)
            found[places[met]] = positions(sizes)[met]
            return found
    values = (ANY if cell == STAR else labels.values[cell] for cell in cells.tolist())
    return np.fromiter(map(Domain.code, map(domains.__getitem__, kinds.tolist()), values), np.int64)


def _values(family: Family) -> Sequence[object]:
    return cast(ListedRelation, cast(Table, family.example).relation).values
