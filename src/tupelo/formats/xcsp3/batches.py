"""Small <extension>s, read thousands at a time.

As in `bulk`, only what is proved well formed is accepted. Anything else is left to the reader of
single elements, which words the errors.
"""

import itertools
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tupelo.formats.element import Element, RunElement
from tupelo.formats.xcsp3.bulk import parse_block
from tupelo.formats.xcsp3.context import Context
from tupelo.formats.xcsp3.structure import REMARKS
from tupelo.model.batch import TableBatch
from tupelo.model.domain import Domain
from tupelo.model.relation import STAR, Codes
from tupelo.model.rows import integer_column

FEWEST = 200
"""A file with fewer small tables is read one table at a time."""

_WIDEST = 100
_LONGEST_TEXT = 1 << 13
_TEXT_PER_CHUNK = 1 << 17
"""A chunk, with its work arrays, stays in the cache."""

_Fields: TypeAlias = list[list[str]]
"""Of some tables: the lists, the tags of the rows, and the rows."""


class BatchReader:
    """Numbers the variables in the order of their declaration."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._declared = list(context.variables.domains)
        self._used = np.zeros(len(self._declared), bool)
        self._tables = 0
        self.batches: list[TableBatch] = []

    @cached_property
    def _number(self) -> dict[str, int]:
        number: dict[str, Any] = dict(self._context.variables.domains)  # so that it need not grow
        number.update(zip(self._declared, itertools.count(), strict=False))
        for name in self._context.variables.symbolic:
            del number[name]
        return number

    def read(self, elements: list[Element]) -> list[int]:
        """Take what can be taken, and return the number of tables that each element gave."""
        found = {n: fields for n, each in enumerate(elements) if (fields := _fields(each))}
        taken = [0] * len(elements)
        if sum(len(lists) for lists, *_ in found.values()) < FEWEST:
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

    def _take(self, fields: _Fields, element: Element) -> bool:
        """Add a batch for each arity, unless there is more than integers and variables."""
        (lists, tags, texts), context = fields, self._context
        try:
            cells, arities = self._scopes(lists)
        except (KeyError, ValueError):  # an `InputError` is one
            return False
        if len(lists) > context.constraints.left or len(cells) > context.list_items.left:
            return False
        allowed = np.fromiter(map("supports".__eq__, tags), bool, len(tags))
        batches = []
        for arity in sorted(set(arities.tolist())):
            own = arities == arity
            chosen = list(map(str.rstrip, itertools.compress(texts, own.tolist())))
            if (rows := _rows(chosen, arity)) is None:
                return False
            labels, columns, lengths = rows
            scopes = cells[own.repeat(arities)].reshape(-1, arity)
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
        return list(itertools.compress(self._declared, (~self._used).tolist()))

    def leave_out(self, names: list[str]) -> None:
        """Number the variables of the batches again, now that these are not to be declared."""
        kept = ~np.fromiter(map(set(names).__contains__, self._declared), bool)
        numbers = kept.cumsum(dtype=np.uint32) - 1
        self._declared[:] = list(itertools.compress(self._declared, kept.tolist()))
        for batch in self.batches:
            batch.scopes[:] = numbers[batch.scopes]

    def _scopes(self, lists: list[str]) -> tuple[NDArray[np.uint32], NDArray[np.intp]]:
        """Return the variables of all the lists, and the length of each list."""
        scopes, whole = list(map(str.split, lists)), "".join(lists)
        arities = np.fromiter(map(len, scopes), np.intp, len(scopes))
        words = itertools.chain.from_iterable(scopes)
        if not 0 < arities.min() <= arities.max() <= _WIDEST:
            raise ValueError("a list is empty or long")
        if ".." not in whole and "[]" not in whole:
            return np.fromiter(map(self._number.__getitem__, words), np.uint32), arities
        parts = list(map(self._cells, words))
        ends = np.fromiter(map(len, parts), np.intp, len(parts)).cumsum()[arities.cumsum() - 1]
        return np.fromiter(itertools.chain(*parts), np.uint32), np.diff(ends, prepend=0)

    def _cells(self, word: str) -> list[int] | range:
        number = self._number
        head, dots, tail = word.partition("..")
        cells: list[int] | range
        if not dots and "[]" not in word:
            return [number[word]]
        if dots and "[" not in tail and (first := number.get(head + "]")) is not None:
            # Cells that differ in their last index alone are declared one after another.
            cells = range(first, number[head[: head.rindex("[") + 1] + tail] + 1)
        else:
            array = self._context.variables.arrays[word.partition("[")[0]]
            cells = [number[name] for name in array.select(word)]
        if not 0 < len(cells) <= _WIDEST:
            raise ValueError("a list is empty or long")
        return cells


def _fields(element: Element) -> _Fields | None:
    """Return the parts of a run, or of a small <extension> that has nothing else."""
    if element.tag != "extension":
        return None
    if isinstance(element, RunElement):
        return element.run.fields
    match element.children:
        case [Element(tag="list") as scope, Element(tag="supports" | "conflicts") as rows]:
            plain = not (scope.children or rows.children or element.text.strip()) and all(
                REMARKS.issuperset(each.attributes) for each in (element, scope, rows)
            )
            if plain and len(rows.text) <= _LONGEST_TEXT and rows.text.isascii():
                return [[scope.text], [rows.tag], [rows.text.lstrip()]]
    return None


def _rows(texts: list[str], arity: int) -> tuple[Domain, Codes, NDArray[np.intp]] | None:
    """Return the labels and the columns of all the texts, and the number of rows in each."""
    if arity == 1:
        texts = [t if "(" in t or not t else f"({')('.join(t.split())})" for t in texts]
    whole = "".join(texts)
    sizes = np.fromiter(map(len, texts), np.intp, len(texts))
    ends = sizes.cumsum()
    opens = np.frombuffer(whole.encode(), np.uint8) == ord("(")
    # If each text starts with a row, none has the end of another's.
    if not opens[(ends - sizes)[sizes > 0]].all():
        return None
    block = parse_block(whole, arity) if whole else (np.empty((arity, 0), np.int8), None)
    if block is None:
        return None
    labels, codes = integer_column(block[0].ravel())
    columns = codes.reshape(arity, -1)
    if block[1] is not None:
        columns[block[1]] = STAR
    if len(whole) == columns.shape[1] * (2 * arity + 1):  # then all rows are that short
        return labels, columns, sizes // (2 * arity + 1)
    return labels, columns, np.diff(np.flatnonzero(opens).searchsorted(ends), prepend=0)


def _twins(texts: list[str]) -> NDArray[np.intp]:
    if len(set(texts)) == len(texts):
        return np.arange(len(texts))
    number = dict(zip(texts, itertools.count(), strict=False))
    return np.fromiter(map(number.__getitem__, texts), np.intp, len(texts))
