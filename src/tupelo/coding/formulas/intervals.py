"""The least and greatest value of a normal tree, for one assignment or for arrays of them.

Where both ends are one object the value is exact. So the same walk finds the bounds of a new
variable, rules out partial rows during tabulation, and evaluates complete ones.
"""

import functools
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from tupelo.model.constraints import LARGEST
from tupelo.model.errors import UnsupportedError
from tupelo.model.trees import Tree, position

Span: TypeAlias = tuple[Any, Any]
"""Two Python integers, or arrays of 64-bit ones."""

MOST_SUM = 1 << 62
"""The magnitudes of a sum's terms add up to less than this."""


def span(tree: Tree, of_variable: Callable[[int], Span]) -> Span:
    """Return the tree's span. Give arrays only for a tree that has passed with plain bounds."""
    if isinstance(tree, int):
        return tree, tree
    if isinstance(tree, str):
        return of_variable(position(tree))
    op = tree[0]
    if op == "in":
        low, high = span(tree[1], of_variable)
        return (np.isin(low, tree[2][1:]) + 0,) * 2 if _is_exact(low, high) else (0, 1)
    lookup = op == "element" and set(map(type, tree[2:])) == {int}  # which can be very long
    if lookup and not _is_exact(*span(tree[1], of_variable)):
        return min(tree[2:]), max(tree[2:])
    parts = [span(each, of_variable) for each in tree[1:]]
    if all(low is high for low, high in parts) and any(_is_exact(*each) for each in parts):
        return (_EXACT[op](*[low for low, _ in parts]),) * 2
    low, high = _BOUNDS[op](*parts)
    if op in ("add", "mul", "pow") and isinstance(low, int) and isinstance(high, int):
        check_magnitude(max(-low, high), LARGEST)
    return low, high


def check_magnitude(magnitude: int, limit: int) -> None:
    """Refuse arithmetic that the core could not do exactly."""
    if magnitude >= limit:
        raise UnsupportedError("its arithmetic could pass the limit of 2**60")


def _is_exact(low: Any, high: Any) -> bool:
    return low is high and isinstance(low, np.ndarray)


def _extreme(plain: Callable[..., Any], elementwise: Callable[..., Any]) -> Callable[..., Any]:
    def extreme(*terms: Any) -> Any:
        return plain(terms) if set(map(type, terms)) == {int} else _fold(elementwise)(*terms)

    return extreme


def _fold(function: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *terms: functools.reduce(function, terms)


_least, _greatest = _extreme(min, np.minimum), _extreme(max, np.maximum)


def _each_end(low: Callable[..., Any], high: Callable[..., Any]) -> Callable[..., Span]:
    return lambda *parts: (low(*[each[0] for each in parts]), high(*[each[1] for each in parts]))


def _hull(part: Span) -> tuple[int, int]:
    low, high = part
    return (low, high) if type(low) is type(high) is int else (int(np.min(low)), int(np.max(high)))


def _product(a: Span, b: Span) -> Span:
    corners = [x * y for x in a for y in b]
    return _least(*corners), _greatest(*corners)


def _quotient(a: Span, b: Span) -> Span:
    (low, high), (least, _) = _hull(a), _hull(b)
    if least > 0:
        return -(max(-low, 0) // least), max(high, 0) // least
    return -max(-low, high), max(-low, high)


def _remainder(a: Span, b: Span) -> Span:
    (low, high), most = _hull(a), max(1, *map(abs, _hull(b))) - 1
    return max(min(low, 0), -most), min(max(high, 0), most)


def _power(a: Span, b: Span) -> Span:
    (low, high), exponent = _hull(a), max(_hull(b)[1], 0)
    most = max(-low, high, 1) ** min(exponent, 64)
    return 0 if low >= 0 else -most, most


def _item(index: Any, *items: Any) -> Any:
    if set(map(type, items)) == {int}:
        return np.array(items)[index]
    index, *columns = np.broadcast_arrays(index, *items)
    return np.take_along_axis(np.array(columns), index[None], axis=0)[0]


def _distinct_count(*terms: Any) -> Any:
    return 1 + np.count_nonzero(np.diff(np.sort(np.broadcast_arrays(*terms), axis=0), axis=0), 0)


def _sum(*terms: Any) -> Any:
    return sum(terms)


_EXACT: dict[str, Callable[..., Any]] = {
    "add": _sum,
    "mul": operator.mul,
    "abs": np.abs,
    "div": lambda a, b: (a - np.fmod(a, b)) // b,
    "mod": np.fmod,
    "pow": np.power,
    "min": _least,
    "max": _greatest,
    "element": _item,
    "nvalues": _distinct_count,
    "le": lambda a, b: (a <= b) + 0,
    "eq": lambda a, b: (a == b) + 0,
    "not": lambda a: 1 - a,
    "and": _least,
    "or": _greatest,
}

_BOUNDS: dict[str, Callable[..., Span]] = {
    "add": _each_end(_sum, _sum),
    "mul": _product,
    "abs": lambda a: (_greatest(a[0], -a[1], 0), _greatest(-a[0], a[1])),
    "div": _quotient,
    "mod": _remainder,
    "pow": _power,
    "min": _each_end(_least, _least),
    "max": _each_end(_greatest, _greatest),
    "element": lambda index, *items: _each_end(_least, _greatest)(*items),
    "nvalues": lambda *terms: (1, len(terms)),
    "le": lambda a, b: ((a[1] <= b[0]) + 0, (a[0] <= b[1]) + 0),
    "eq": lambda a, b: (0, ((a[0] <= b[1]) & (b[0] <= a[1])) + 0),
    "not": lambda a: (1 - a[1], 1 - a[0]),
    "and": _each_end(_least, _least),
    "or": _each_end(_greatest, _greatest),
}
