"""A run of small <extension>s, read all at once.

As in `bulk`, only what is proved well formed is accepted. Anything else is left to the reader of
single elements, which words the errors.
"""

import itertools
import re

import numpy as np
from numpy.typing import NDArray

from tupelo.formats.element import RunElement
from tupelo.formats.xcsp3.bulk import parse_block
from tupelo.formats.xcsp3.context import Context
from tupelo.model.batch import TableBatch
from tupelo.model.errors import InputError
from tupelo.model.relation import STAR
from tupelo.model.rows import integer_column

_SPAN = re.compile(r"(\w+\[(?:\d+\]\[)*)(\d{1,9})\.\.(\d{1,9})\]")
_WIDEST = 100


def read_batches(element: RunElement, context: Context) -> list[TableBatch] | None:
    """Return a batch for each arity, or None if the run has more than integers and variables."""
    lists, tags, texts = element.run.fields
    if len(lists) > context.constraints.left or (scopes := _scopes(lists, context)) is None:
        return None
    arities = np.fromiter(map(len, scopes), np.intp, len(scopes))
    if not 0 < arities.min() <= arities.max() <= _WIDEST:
        return None
    allowed = np.fromiter(map("supports".__eq__, tags), bool, len(tags))
    batches = []
    for arity in sorted(set(arities.tolist())):
        own = arities == arity
        chosen = own.tolist()
        names = list(itertools.chain.from_iterable(itertools.compress(scopes, chosen)))
        rows = list(map(str.rstrip, itertools.compress(texts, chosen)))
        batch = _batch(names, rows, arity, allowed[own], np.flatnonzero(own))
        if batch is None or not context.variables.are_integers(names):
            return None
        batches.append(batch)
    context.constraints.spend(len(lists), element)
    for batch in batches:
        context.list_items.spend(len(batch.names), element)
        context.mentioned.update(batch.names)
    return batches


def _scopes(lists: list[str], context: Context) -> list[list[str]] | None:
    scopes = list(map(str.split, lists))
    whole = "".join(lists)
    if ".." not in whole and "[]" not in whole:
        return scopes
    arrays = context.variables.arrays
    try:
        for n, words in enumerate(scopes):
            scope = scopes[n] = []
            for word in words:
                if span := _SPAN.fullmatch(word):
                    # The commonest form needs no look at its array: every name is checked later.
                    stem, first, last = span.groups()
                    indices = range(int(first), int(last) + 1)[: _WIDEST + 1]
                    scope += [f"{stem}{index}]" for index in indices] or [word]
                elif ".." in word or "[]" in word:
                    scope += arrays[word.partition("[")[0]].select(word)
                else:
                    scope.append(word)
                if len(scope) > _WIDEST:
                    return None
    except (KeyError, InputError):
        return None
    return scopes


def _batch(
    names: list[str],
    texts: list[str],
    arity: int,
    allowed: NDArray[np.bool_],
    places: NDArray[np.intp],
) -> TableBatch | None:
    if arity == 1:
        texts = [
            text if "(" in text or not text else f"({')('.join(text.split())})" for text in texts
        ]
    whole = "".join(texts)
    # If each text starts with a row, none has the end of another's.
    sizes = np.fromiter(map(len, texts), np.intp, len(texts))
    ends = sizes.cumsum()
    opens = np.frombuffer(whole.encode(), np.uint8) == ord("(")
    if not opens[(ends - sizes)[sizes > 0]].all():
        return None
    block = parse_block(whole, arity) if whole else (np.empty((arity, 0), np.int8), None)
    if block is None:
        return None
    labels, codes = integer_column(block[0].ravel())
    columns = codes.reshape(arity, -1)
    if block[1] is not None:
        columns[block[1]] = STAR
    lengths = np.diff(np.flatnonzero(opens).searchsorted(ends), prepend=0)
    number = dict(zip(texts, itertools.count(), strict=False))
    twins = np.arange(len(texts))
    if len(number) < len(texts):
        twins = np.fromiter(map(number.__getitem__, texts), np.intp, len(texts))
    return TableBatch(names, labels, columns, lengths, allowed, twins, places)
