"""The cells of an array of variables, and compact forms such as x[1..3][]."""

import math
import re

from tupelo.formats import limits
from tupelo.formats.budget import Budget
from tupelo.formats.element import Element, quoted
from tupelo.formats.xcsp3.structure import required
from tupelo.formats.xcsp3.values import interval, number_attribute
from tupelo.model.errors import InputError

_SIZE = re.compile(r"(?:\[\s*0*[1-9][0-9]{0,18}\s*\]\s*)+")


class Array:
    """The names of an array's cells, with the last index changing fastest."""

    def __init__(self, element: Element, cells: Budget) -> None:
        self.id = required(element, "id")
        size = required(element, "size")
        if size.count("[") > limits.MAX_DIMENSIONS:
            cause = f"<array> has more than the limit of {limits.MAX_DIMENSIONS} dimensions"
            raise element.unsupported(cause)
        if not _SIZE.fullmatch(size):
            raise element.error(f"the size {quoted(size)} is not positive numbers such as [3][4]")
        self.shape = [int(length) for length in re.findall("[1-9][0-9]*", size)]
        cells.spend(math.prod(self.shape), element)
        self._start = number_attribute(element, "startIndex", default=0, least=0)
        self.names = [self.id]
        for length in self.shape:
            indices = range(self._start, self._start + length)
            self.names = [f"{name}[{index}]" for name in self.names for index in indices]

    def select(self, word: str) -> list[str]:
        """Return the cells that `word` names, where an index is a number, a range or blank."""
        indices = word[len(self.id) + 1 : -1].split("][")
        if not word.startswith(f"{self.id}[") or word[-1] != "]" or len(indices) != len(self.shape):
            example = self.id + "[]" * len(self.shape)
            raise InputError(f"{quoted(word)} does not name cells of the array {example}")
        places = [0]
        for index, length in zip(indices, self.shape, strict=True):
            chosen = self._positions(index, length, word)
            places = [place * length + position for place in places for position in chosen]
        return [self.names[place] for place in places]

    def extents(self, word: str) -> list[int]:
        """Return the length of each index of `word` that is a range or blank."""
        self.select(word)
        indices = zip(word[len(self.id) + 1 : -1].split("]["), self.shape, strict=True)
        return [len(self._positions(i, size, word)) for i, size in indices if not i or ".." in i]

    def _positions(self, index: str, length: int, word: str) -> range:
        if not index:
            return range(length)
        try:
            chosen = interval(index)
        except InputError as error:
            raise InputError(f"in {quoted(word)}, {error}") from None
        if chosen.start < self._start or chosen.stop > self._start + length:
            last = self._start + length - 1
            raise InputError(f"in {quoted(word)}, an index is out of range {self._start}..{last}")
        return range(chosen.start - self._start, chosen.stop - self._start)
