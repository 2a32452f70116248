"""The binary constraints of an encoding, each as a pair of piecewise decompositions."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tupelo.coding import columns as ops
from tupelo.coding.network import Poll, Scope
from tupelo.encodings.csp import CodedConstraint, PaperCsp
from tupelo.model.errors import UnsupportedError
from tupelo.model.relation import Codes

MOST_EDGES = 500_000
MOST_EDGE_VALUES = 300_000_000
"""The values at both ends of all binary constraints: AC-2001 keeps a support for each."""


class Piecewise(NamedTuple):
    """A piecewise decomposition (Definition 2.3). Groups of equal number are compatible."""

    group_of: NDArray[np.int32]
    groups: int


Edge = tuple[int, int]
"""A binary constraint between two variables, original or dual."""

Adjacent = Callable[[CodedConstraint, CodedConstraint], bool]
"""Whether two constraints that share a variable get an edge between their dual variables."""


def edges(csp: PaperCsp, to_originals: bool, adjacent: Adjacent | None, poll: Poll) -> list[Edge]:
    """Return the edges of the hidden encoding, of the dual one, or of both."""
    encoded = [each for each in csp.constraints if each.dual is not None]
    pairs = list(_intersecting(encoded, adjacent, poll)) if adjacent else []
    ends = sum(csp.sizes[_dual(each)] for pair in pairs for each in pair)
    if ends > MOST_EDGE_VALUES:
        raise _too_large(f"{ends:,} values at the ends of its binary constraints")
    hidden = [(x, _dual(each)) for each in encoded if to_originals for x in each.scope]
    return hidden + [(_dual(first), _dual(second)) for first, second in pairs]


def decompositions(
    csp: PaperCsp, edges: Sequence[Edge], poll: Poll
) -> list[tuple[Piecewise, Piecewise]]:
    """Return the groups at the two ends of each edge."""
    ends = [_End(x, (x,), None) for x in range(len(csp.variables.names))]
    ends += [_End(c.dual, c.scope, c.rows) for c in csp.constraints if c.dual is not None]
    grouper = _Grouper(csp.sizes)
    found = []
    for u, v in edges:
        poll()
        found.append(grouper.groups(ends[u], ends[v]))
    return found


def _intersecting(
    constraints: Sequence[CodedConstraint], adjacent: Adjacent, poll: Poll
) -> Iterator[tuple[CodedConstraint, CodedConstraint]]:
    earlier: dict[int, list[int]] = defaultdict(list)
    seen = 0
    for j, second in enumerate(constraints):
        poll()
        neighbours = sorted(set(itertools.chain.from_iterable(earlier[x] for x in second.scope)))
        seen += len(neighbours)
        if seen > MOST_EDGES:
            raise _too_large(f"more than {MOST_EDGES:,} binary constraints")
        yield from (
            (constraints[i], second) for i in neighbours if adjacent(constraints[i], second)
        )
        for x in second.scope:
            earlier[x].append(j)


def _too_large(size: str) -> UnsupportedError:
    return UnsupportedError(f"this encoding is too large: it would have {size}")


class _End(NamedTuple):
    variable: int
    scope: Scope
    rows: Codes | None
    """None for an original variable, whose tuples are its values."""


def _dual(constraint: CodedConstraint) -> int:
    assert constraint.dual is not None
    return constraint.dual


class _Grouper:
    """Numbers a group by its sub-tuple, so that many edges can share one decomposition."""

    def __init__(self, sizes: list[int]) -> None:
        self._sizes = sizes
        self._known: dict[Hashable, Piecewise] = {}

    def groups(self, u: _End, v: _End) -> tuple[Piecewise, Piecewise]:
        shared = tuple(x for x in u.scope if x in v.scope)
        shape = [self._sizes[x] for x in shared]
        tuples = self._sizes[u.variable] + self._sizes[v.variable]
        if ops.product_size(shape) <= 4 * tuples:
            return self._all(u, shared, shape), self._all(v, shared, shape)
        # Most of the d^f groups would be empty, so number just those that occur.
        both = np.concatenate([self._project(end, shared) for end in (u, v)], axis=1)
        numbers, groups = ops.group_numbers(both, shape)
        of_u, of_v = np.split(numbers.astype(np.int32), [self._sizes[u.variable]])
        return Piecewise(of_u, groups), Piecewise(of_v, groups)

    def _all(self, end: _End, shared: Scope, shape: list[int]) -> Piecewise:
        key = id(end.rows), *map(end.scope.index, shared), *shape
        if key not in self._known:
            numbers = np.ravel_multi_index(tuple(self._project(end, shared)), shape)
            self._known[key] = Piecewise(np.asarray(numbers, np.int32), math.prod(shape))
        return self._known[key]

    def _project(self, end: _End, shared: Scope) -> Codes:
        if end.rows is None:
            return np.arange(self._sizes[end.variable])[None]
        return end.rows[[end.scope.index(x) for x in shared]]
