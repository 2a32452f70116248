"""Domains such as 1..5 9, and relations such as 0 1|1 2. A word that is no integer is a label."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache

from tupelo.formats import limits
from tupelo.formats.budget import Budget
from tupelo.formats.element import Element, quoted
from tupelo.formats.xcsp3.bulk import Block, parse_block
from tupelo.formats.xcsp3.structure import required
from tupelo.formats.xcsp3.tuples import CHUNK_CHARACTERS, relation_of_blocks
from tupelo.formats.xcsp3.values import integer, interval, number_attribute, words
from tupelo.formats.xcsp3.variables import integer_values
from tupelo.model.domain import Values
from tupelo.model.errors import InputError
from tupelo.model.relation import Relation
from tupelo.model.rows import relation_of

INTEGER = re.compile("[+-]?[0-9]+")

_AS_SPACES = str.maketrans("\t\r\n", "   ")
_integer = lru_cache(1 << 12)(integer)


def read_domain(element: Element, text: str, expansion: Budget) -> Values:
    """Return the integers in ascending order, then the labels as they come."""
    parts = words(element, text, _range_or_label)
    numbers = integer_values([p for p in parts if isinstance(p, range)], element, expansion)
    labels = dict.fromkeys(part for part in parts if isinstance(part, str))
    if not labels:
        return numbers
    expansion.spend(len(numbers), element)
    return (*numbers, *labels)


def _range_or_label(word: str) -> range | str:
    return interval(word) if ".." in word or INTEGER.fullmatch(word) else word


def read_relation(element: Element, text: str, labels: Collection[str]) -> Relation:
    """Return the rows in `text`, whose cells are integers or some of these labels."""
    arity = arity_of(element)
    blocks = _blocks(text, arity)
    if blocks:
        return relation_of_blocks(blocks, arity)
    return relation_of(list(exact_rows(element, text, arity, labels)), [""] * arity)


def arity_of(element: Element) -> int:
    """Return the number of columns that a relation declares."""
    required(element, "arity")
    arity = number_attribute(element, "arity", default=1, least=1)
    if arity > limits.MAX_ARITY:
        raise element.unsupported(f"the arity passes the limit of {limits.MAX_ARITY:,}")
    return arity


def _blocks(text: str, arity: int) -> list[Block] | None:
    """Respell rows of integers as XCSP3 has them, for its bulk parser; or return None."""
    if any(mark in text for mark in "(,)*"):
        return None
    blocks = []
    start = 0
    while start <= len(text):
        stop = text.find("|", start + CHUNK_CHARACTERS)
        stop = len(text) if stop < 0 else stop
        chunk = text[start:stop].translate(_AS_SPACES).strip(" ")
        while "  " in chunk:
            chunk = chunk.replace("  ", " ")
        chunk = chunk.replace(" |", "|").replace("| ", "|").replace(" ", ",").replace("|", ")(")
        if (block := parse_block(f"({chunk})", arity)) is None:
            return None
        blocks.append(block)
        start = stop + 1
    return blocks


def exact_rows(
    element: Element, text: str, arity: int, labels: Collection[str], place: int = 0
) -> Iterator[list[int | str]]:
    """Yield the rows one by one. `text` begins at `place` in the element's own."""
    for row in text.split("|"):
        # A blank is no row, so a relation may be empty or end in a bar.
        if cells := row.split():
            try:
                if len(cells) != arity:
                    raise InputError(f"it has {len(cells)} values, but the arity is {arity}")
                yield [word if word in labels else _integer(word) for word in cells]
            except InputError as error:
                cause = f"tuple {quoted(' '.join(cells))}: {error}"
                raise element.error(cause, place + row.index(cells[0])) from None
        place += len(row) + 1
