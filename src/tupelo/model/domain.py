"""The values that a variable may take, and their codes."""

import itertools
import numbers
import operator
import sys
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tupelo.model.errors import InputError, UnsupportedError
from tupelo.model.times import TIME_TYPES, comparable, listed, time_key
from tupelo.model.wildcard import ANY

Values: TypeAlias = range | tuple[Hashable, ...]

ABSENT = -1
"""The code of a value that a domain does not hold."""

SIMPLE = frozenset([int, str])
"""The commonest types of value. Two of these that are equal are alike in every way."""


class Domain(Sequence[Any]):
    """Distinct values in a fixed order. A value's code is its position.

    A range stays a range, so that its size costs no memory. Domains compare by identity:
    a `Problem` gives one object to all the variables that have the same values.
    """

    def __init__(self, values: Values) -> None:
        self.values = values
        self._codes: dict[object, int] | None = None

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, code: Any) -> Any:
        return self.values[code]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.values)

    def __contains__(self, value: object) -> bool:
        return self.code(value) != ABSENT

    def __repr__(self) -> str:
        return repr(self.values)

    def code(self, value: object) -> int:
        """Return the position of `value`, or `ABSENT`."""
        if not isinstance(self.values, range):
            if self._codes is None:
                self._codes = dict(zip(self.values, itertools.count(), strict=False))
            code = self._codes.get(value, ABSENT)
            if code == ABSENT and isinstance(value, TIME_TYPES):
                return self._time_codes.get(time_key(value), ABSENT)
            return code
        # A range answers at once only for a true int; for anything else it walks its values.
        number = value if type(value) is int else equal_integer(value)
        return ABSENT if number is None or number not in self.values else self.values.index(number)

    def codes(self, values: "Domain") -> NDArray[np.int64]:
        """Return the code here of each of another domain's values."""
        if values.values == self.values:
            return np.arange(len(self))
        own = self.values
        if values.integers is not None and isinstance(own, range) and _is_modest(own):
            inside = values.integers.clip(-_MODEST, _MODEST)
            steps, rest = np.divmod(inside - own.start, own.step)
            return np.where((rest == 0) & (steps >= 0) & (steps < len(own)), steps, ABSENT)
        if values.integers is None or isinstance(own, range) or self.integers is None or not self:
            found = map(self.code, values)
            if self._codes is not None and SIMPLE.issuperset(map(type, values)):
                found = map(self._codes.get, values.values, itertools.repeat(ABSENT))
            return np.fromiter(found, np.int64, len(values))
        order, ascending = self._sorted
        places = np.searchsorted(ascending, values.integers).clip(max=len(self) - 1)
        return np.where(ascending[places] == values.integers, order[places], ABSENT)

    @cached_property
    def bounds(self) -> tuple[int, int] | None:
        """The least and the greatest value, if all are integers; (0, 0) if there are none."""
        values: Any = self.values
        if isinstance(values, range):
            values = (*values[:1], *values[-1:])
        elif not all(map(_is_integer_type, set(map(type, values)))):
            return None
        return int(min(values, default=0)), int(max(values, default=0))

    def numbers(self, codes: NDArray[np.integer[Any]]) -> NDArray[np.int64]:
        """Return the values of these codes, in a domain whose `bounds` fit 64 bits."""
        values = self.values
        if isinstance(values, range) and len(values) > 1:
            steps: NDArray[np.int64] = values.step * codes.astype(np.int64)
            return steps + values.start
        return self._numbers.take(codes)

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        """That of `array`: 64-bit integers, floats or Booleans if all values are, else objects."""
        if self.bounds is not None and -(2**63) <= self.bounds[0] <= self.bounds[1] < 2**63:
            if isinstance(self.values, range):
                return np.dtype(np.int64 if abs(self.values.step) < 2**63 else object)
            kinds = set(map(type, self.values))
            if all(kind is int or issubclass(kind, np.integer) for kind in kinds):
                return np.dtype(np.int64)
        kinds = set(map(type, self.values[:1] if isinstance(self.values, range) else self.values))
        if kinds <= {bool, np.bool_}:
            return np.dtype(bool)
        return np.dtype(float if kinds <= {float, np.float64} else object)

    def array(self, codes: NDArray[np.integer[Any]]) -> NDArray[Any]:
        """Return the values of these codes, in a new array."""
        if not isinstance(self.values, range):
            return self._array.take(codes)
        array: NDArray[Any] = codes.astype(self.dtype)
        if self.values.step != 1:
            array *= self.values.step
        if self.values.start:
            array += self.values.start
        return array

    @cached_property
    def _array(self) -> NDArray[Any]:
        return np.fromiter(self.values, self.dtype, len(self))

    @cached_property
    def _numbers(self) -> NDArray[np.int64]:
        return np.array(self.values, np.int64)

    @cached_property
    def integers(self) -> NDArray[np.int64] | None:
        """The values as an array, if they are all 64-bit integers."""
        values = self.values
        if isinstance(values, range) and _is_modest(values):
            return values.start + values.step * np.arange(len(values))
        return integer_array(values)

    @cached_property
    def _time_codes(self) -> dict[Hashable, int]:
        return {time_key(v): c for c, v in enumerate(self.values) if isinstance(v, TIME_TYPES)}

    @cached_property
    def _sorted(self) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
        assert self.integers is not None
        order = np.argsort(self.integers, kind="stable")
        return order, self.integers[order]


_VALUES = operator.attrgetter("values")
_MODEST = 1 << 62


def _is_modest(values: range) -> bool:
    """Return whether 64 bits hold any sum of two of the range's numbers."""
    return max(map(abs, (values.start, values.stop, values.step))) < _MODEST


def integer_array(values: Sequence[Hashable]) -> NDArray[np.int64] | None:
    """Return the values as an array, if they are all 64-bit integers."""
    if not isinstance(values, range) and set(map(type, values)) - {int}:
        return None
    try:
        return np.array(values, np.int64)
    except OverflowError:
        return None


def sizes_of(domains: Iterable[Domain]) -> list[int]:
    """Return the size of each domain, without a call into Python for each."""
    return list(map(len, map(_VALUES, domains)))


def names_where(test: Callable[[Domain], bool], domains: Mapping[str, Domain]) -> list[str]:
    """Return the variables whose domains pass the test, which is made once for each domain."""
    if not (passed := set(filter(test, set(domains.values())))):
        return []
    return list(itertools.compress(domains, map(passed.__contains__, domains.values())))


def includes(values: Values, others: Values) -> bool:
    """Return whether a range plainly has all the other values."""
    if not (isinstance(values, range) and isinstance(others, range)):
        return False
    return values.step == 1 and others.start in values and others.stop - 1 in values


def all_within(values: Sequence[Any], domains: Collection[Domain]) -> bool:
    """Return whether each value is in its domain."""
    kinds = set(map(type, values))
    if kinds == {int}:
        span = range(min(values), max(values) + 1)
        if all(includes(each.values, span) for each in set(domains)):
            return True
    pairs: Iterable[tuple[Any, Domain]] = zip(values, domains, strict=True)
    if kinds <= SIMPLE:
        pairs = set(pairs)
    return all(domain.code(value) != ABSENT for value, domain in pairs)


def distinct_values(values: Iterable[Hashable]) -> Values:
    """Return what a user gave as a domain, without repeats and in an order that repeats."""
    if type(values) not in (list, tuple):
        if isinstance(values, Domain):
            return values.values
        if isinstance(values, range):
            if values[sys.maxsize :]:
                raise UnsupportedError(f"a range may hold at most {sys.maxsize:,} values")
            return values
        if isinstance(values, set | frozenset):
            values = _in_order(values)
        elif hasattr(values, "tolist"):
            values = listed(values)
    try:
        distinct = dict.fromkeys(values)
    except TypeError as error:
        raise InputError(f"the values must be a collection of hashable items ({error})") from None
    if SIMPLE.issuperset(map(type, distinct)):
        return tuple(distinct)
    if ANY in distinct:
        raise InputError("ANY stands for every value in a row, so it cannot be a value itself")
    if any(issubclass(kind, TIME_TYPES) for kind in set(map(type, distinct))):
        return tuple({comparable(value): value for value in distinct}.values())
    return tuple(distinct)


def _is_integer_type(kind: type) -> bool:
    return issubclass(kind, numbers.Integral) and not issubclass(kind, TIME_TYPES)


def _in_order(values: Iterable[Any]) -> list[Any]:
    """Sort a set: the order in which it yields strings changes from one process to the next."""
    try:
        return sorted(values)
    except TypeError:
        return sorted(values, key=repr)


def equal_integer(value: Any) -> int | None:
    """Return the int that equals `value`, as 2 equals 2.0, if there is one."""
    if isinstance(value, TIME_TYPES):  # NumPy's durations would pass for integers
        return None
    try:
        number = operator.index(value) if hasattr(value, "__index__") else int(value)
        return number if number == value else None
    except (TypeError, ValueError, OverflowError):
        return None
