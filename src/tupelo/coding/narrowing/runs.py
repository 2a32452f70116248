"""Sets of integers as runs of consecutive ones, and the arithmetic of such sets.

A sum or a product of sets holds every possible result. It may hold more, where the exact answer
would take too many runs.
"""

import itertools
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Run: TypeAlias = tuple[int, int]
"""The first integer and the last."""

MOST_RUNS = 1 << 14
"""An operation gives at most so many runs, unless an operand has more."""

_FEW_NUMBERS = 16
"""So few are quicker in plain Python than in NumPy."""


class Runs:
    """An immutable set, whose runs ascend and do not touch. Sets compare by identity."""

    def __init__(self, runs: list[Run]) -> None:
        self.runs = runs
        self.size = sum(last - first + 1 for first, last in runs)

    def __bool__(self) -> bool:
        return bool(self.runs)

    def __iter__(self) -> Iterator[int]:
        return (n for first, last in self.runs for n in range(first, last + 1))

    def __contains__(self, n: int) -> bool:
        return any(first <= n <= last for first, last in self.runs)

    @property
    def low(self) -> int:
        """The least member."""
        return self.runs[0][0]

    @property
    def high(self) -> int:
        """The greatest member."""
        return self.runs[-1][1]

    def hull(self) -> "Runs":
        """Return the set with its gaps filled."""
        return self if len(self.runs) < 2 else between(self.low, self.high)

    def halves(self) -> tuple["Runs", "Runs"]:
        """Return two parts of a set that has several members."""
        if middle := len(self.runs) // 2:
            return Runs(self.runs[:middle]), Runs(self.runs[middle:])
        middle = (self.low + self.high) // 2
        return between(self.low, middle), between(middle + 1, self.high)

    def holds(self, numbers: NDArray[np.int64]) -> NDArray[np.bool_]:
        """Return which of the numbers are members, in a set that fits 64 bits."""
        odd: NDArray[np.bool_] = self._edges.searchsorted(numbers, "right") % 2 == 1
        return odd

    @cached_property
    def _edges(self) -> NDArray[np.int64]:
        return np.array([end for first, last in self.runs for end in (first, last + 1)], np.int64)

    def __and__(self, other: "Runs") -> "Runs":
        common, i, j = [], 0, 0
        while i < len(self.runs) and j < len(other.runs):
            (a, b), (c, d) = self.runs[i], other.runs[j]
            if a <= d and c <= b:
                common.append((max(a, c), min(b, d)))
            i, j = i + (b <= d), j + (d <= b)
        return Runs(common)

    def __or__(self, other: "Runs") -> "Runs":
        return merged(self.runs + other.runs)

    def without(self, other: "Runs") -> "Runs":
        """Return the members that the other set lacks."""
        if not self:
            return self
        firsts = [self.low, *(last + 1 for _, last in other.runs)]
        lasts = [*(first - 1 for first, _ in other.runs), self.high]
        return self & merged(zip(firsts, lasts, strict=True))

    def __neg__(self) -> "Runs":
        return Runs([(-last, -first) for first, last in reversed(self.runs)])

    def __abs__(self) -> "Runs":
        return merged((max(first, -last, 0), max(-first, last)) for first, last in self.runs)

    def __add__(self, other: "Runs") -> "Runs":
        return merged((a + c, b + d) for (a, b), (c, d) in _pairs(self, other))

    def __mul__(self, other: "Runs") -> "Runs":
        if self.size * other.size <= MOST_RUNS:
            return of(a * b for a, b in itertools.product(self, other))
        corners = ([a * b for a in p for b in q] for p, q in _pairs(self, other))
        return merged((min(each), max(each)) for each in corners)

    def factors(self, other: "Runs") -> "Runs":
        """Return the numbers whose product with a member of the other set, but for 0, is here."""
        other = other.without(ZERO)
        halves = [other & between(other.low, -1), other & between(1, other.high)] if other else []
        return merged(
            (min(-(-a // b) for a in p for b in q), max(a // b for a in p for b in q))
            for half in halves
            for p, q in _pairs(self, half)
        )


def between(first: int, last: int) -> Runs:
    """Return the integers from `first` to `last`."""
    return Runs([(first, last)] if first <= last else [])


def of(numbers: Iterable[int]) -> Runs:
    """Return the set of these numbers."""
    return merged((n, n) for n in numbers)


def of_array(numbers: NDArray[np.int64]) -> Runs:
    """Return the set of these numbers, which may be very many."""
    if len(numbers) <= _FEW_NUMBERS:
        return of(numbers.tolist())
    numbers = np.sort(numbers)
    breaks = np.flatnonzero(numbers[1:] - 1 > numbers[:-1])
    firsts = [numbers.item(0), *numbers[breaks + 1].tolist()]
    return Runs(list(zip(firsts, [*numbers[breaks].tolist(), numbers.item(-1)], strict=True)))


def union(sets: Iterable[Runs]) -> Runs:
    """Return the members of any of the sets."""
    return merged(run for each in sets for run in each.runs)


def merged(runs: Iterable[Run]) -> Runs:
    """Return the set of these runs, which may overlap or be empty."""
    apart: list[Run] = []
    for first, last in sorted(runs):
        if first > last:
            continue
        if not apart or first > apart[-1][1] + 1:
            apart.append((first, last))
        elif last > apart[-1][1]:
            apart[-1] = apart[-1][0], last
    return Runs(apart)


def _pairs(a: Runs, b: Runs) -> Iterable[tuple[Run, Run]]:
    if len(a.runs) * len(b.runs) > MOST_RUNS:
        a, b = (a, b.hull()) if len(a.runs) > len(b.runs) else (a.hull(), b)
    return itertools.product(a.runs, b.runs)


ZERO = between(0, 0)
