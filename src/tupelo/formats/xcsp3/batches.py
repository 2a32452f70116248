"""Small <extension>s, read thousands at a time.

As in `bulk`, only what is proved well formed is accepted. Anything else is left to the reader of
single elements, which words the errors.
"""

import itertools
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tupelo.formats.element import Element, RunElement
from tupelo.formats.xcsp3.bulk import parse_block, parse_words
from tupelo.formats.xcsp3.context import Context
from tupelo.formats.xcsp3.plain_tables import Fields, fields_of
from tupelo.formats.xcsp3.scopes import Scopes
from tupelo.formats.xcsp3.tuples import cell_value
from tupelo.model.batch import TableBatch
from tupelo.model.domain import Domain
from tupelo.model.errors import InputError
from tupelo.model.relation import STAR, Codes
from tupelo.model.rows import integer_column, object_column

FEWEST = 200
"""A file with fewer small tables is read one table at a time."""

_TEXT_PER_CHUNK = 1 << 17
"""A chunk, with its work arrays, stays in the cache."""


class BatchReader:
    """Numbers the variables in the order of their declaration."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._declared = list(context.variables.domains)
        self._used = np.zeros(len(self._declared), bool)
        self._tables = 0
        self.batches: list[TableBatch] = []

    @cached_property
    def _scopes(self) -> Scopes:
        return Scopes(self._context.variables)

    @cached_property
    def _symbolic(self) -> NDArray[np.bool_]:
        if not (names := self._context.variables.symbolic):
            return np.zeros(len(self._declared), bool)
        return np.fromiter(map(names.__contains__, self._declared), bool)

    def read(self, elements: list[Element]) -> list[int]:
        """Take what can be taken, and return the number of tables that each element gave."""
        found = {n: fields for n, each in enumerate(elements) if (fields := fields_of(each))}
        taken = [0] * len(elements)
        if sum(map(_count, map(elements.__getitem__, found))) < FEWEST:
            return taken
        chunk, size, last = [], 0, max(found)
        for n, fields in found.items():
            chunk.append(n)
            size += sum(map(len, fields[2])) + len(fields[2])
            if size < _TEXT_PER_CHUNK and n != last:
                continue
            columns = zip(*map(found.__getitem__, chunk), strict=True)
            if self._take([list(itertools.chain(*each)) for each in columns], elements[n]):
                for m in chunk:
                    taken[m] = len(found[m][0])
            chunk, size = [], 0
        return taken

    def place(self, firsts: list[int], counts: list[int]) -> None:
        """Learn where the tables of each element taken start among all the constraints."""
        if self.batches:
            shifts = (np.subtract(firsts, np.cumsum(counts)) + counts).repeat(counts)
            for batch in self.batches:
                batch.places[:] += shifts[batch.places]

    def _take(self, fields: Fields, element: Element) -> bool:
        """Add a batch for each arity, unless there is more than plain values and variables."""
        (lists, tags, texts), context = fields, self._context
        try:
            cells, arities = self._scopes.read(lists)
        except (KeyError, ValueError):
            return False
        if len(lists) > context.constraints.left or len(cells) > context.list_items.left:
            return False
        allowed = np.fromiter(map("supports".__eq__, tags), bool, len(tags))
        batches = []
        for arity in sorted(set(arities.tolist())):
            own = arities == arity
            chosen = list(map(str.rstrip, itertools.compress(texts, own.tolist())))
            scopes = cells[own.repeat(arities)].reshape(-1, arity)
            if (rows := _rows(chosen, self._symbolic[scopes].T)) is None:
                return False
            labels, columns, lengths = rows
            places = self._tables + np.flatnonzero(own)
            tables = scopes, lengths, allowed[own], _twins(chosen), places
            batches.append(TableBatch(self._declared, labels, columns, *tables))
        context.constraints.spend(len(lists), element)
        context.list_items.spend(len(cells), element)
        self._used[cells] = True
        self.batches += batches
        self._tables += len(lists)
        return True

    def unused(self) -> list[str]:
        """Return the variables that no batch has."""
        return list(map(self._declared.__getitem__, np.flatnonzero(~self._used).tolist()))

    def leave_out(self, names: list[str]) -> None:
        """Number the variables again, now that these unused ones are not to be declared."""
        kept, gone = self._used.copy(), set(names)
        kept[~self._used] = [name not in gone for name in self.unused()]
        numbers = kept.cumsum(dtype=np.uint32) - 1
        self._declared[:] = list(itertools.compress(self._declared, kept.tolist()))
        for batch in self.batches:
            batch.scopes[:] = numbers[batch.scopes]


def _count(element: Element) -> int:
    return len(element.run.fields[0]) if isinstance(element, RunElement) else 1


def _rows(
    texts: list[str], symbolic: NDArray[np.bool_]
) -> tuple[Domain, Codes, NDArray[np.intp]] | None:
    """Return the labels and the columns of all the texts, and the number of rows in each."""
    arity = len(symbolic)
    if arity == 1:
        texts = [t if "(" in t or not t else f"({')('.join(t.split())})" for t in texts]
    whole = "".join(texts)
    sizes = np.fromiter(map(len, texts), np.intp, len(texts))
    ends = sizes.cumsum()
    opens = np.frombuffer(whole.encode(), np.uint8) == ord("(")
    # If each text starts with a row, none has the end of another's.
    if not opens[(ends - sizes)[sizes > 0]].all():
        return None
    if np.count_nonzero(opens) * (2 * arity + 1) == len(whole):  # no row can be shorter
        lengths = sizes // (2 * arity + 1)
    else:
        lengths = np.diff(np.flatnonzero(opens).searchsorted(ends), prepend=0)
    if whole and symbolic.any():
        coded = _with_symbols(whole, symbolic.repeat(lengths, axis=1))
    else:
        coded = _integers(whole, arity)
    return coded and (*coded, lengths)


def _integers(text: str, arity: int) -> tuple[Domain, Codes] | None:
    block = parse_block(text, arity) if text else (np.empty((arity, 0), np.int8), None)
    if block is None:
        return None
    labels, codes = integer_column(block[0].ravel(), longest=2**31 - 1)
    columns = codes.reshape(arity, -1)
    if block[1] is not None:
        columns[block[1]] = STAR
    return labels, columns


def _with_symbols(text: str, symbolic: NDArray[np.bool_]) -> tuple[Domain, Codes] | None:
    """Each cell has the type of its variable: 1 is a number in one column, a symbol in another."""
    parsed = parse_words(text, len(symbolic))
    if parsed is None or parsed[1].shape != symbolic.shape:
        return None
    words, numbers = parsed
    pairs, columns = integer_column((2 * numbers + symbolic).ravel())
    used = np.flatnonzero(np.bincount(columns)).tolist()
    try:
        values = [cell_value(words[pairs[n] // 2], str if pairs[n] % 2 else int) for n in used]
    except InputError:
        return None
    labels, own = object_column(values)
    codes = np.zeros(len(pairs), own.dtype)
    codes[used] = own
    return labels, codes.take(columns).reshape(symbolic.shape)


def _twins(texts: list[str]) -> NDArray[np.intp]:
    if len(set(texts)) == len(texts):
        return np.arange(len(texts))
    number = dict(zip(texts, itertools.count(), strict=False))
    return np.fromiter(map(number.__getitem__, texts), np.intp, len(texts))
