"""Random constraint graphs: which variables each constraint is on. All of them are connected."""

import itertools
import math
from collections.abc import Iterable, Sequence

import numpy as np

from tupelo.generators.tables import Matrix
from tupelo.model.errors import InputError

_MOST_DRAWS = 5_000
_MOST_CELLS_DRAWN = 2_000_000
"""Graphs are drawn again until one is connected, within these limits on the work."""

_LIST_ALL_BELOW = 4
"""With fewer possible scopes than this for each one wanted, draws would repeat too often."""


def components(n: int, scopes: Iterable[Sequence[int]]) -> list[list[int]]:
    """Return the connected components of variables 0 to n - 1."""
    parent = list(range(n))

    def root(x: int) -> int:
        while parent[x] != x:
            parent[x] = parent[parent[x]]
            x = parent[x]
        return x

    for scope in scopes:
        for x in scope[1:]:
            parent[root(x)] = root(scope[0])
    members: dict[int, list[int]] = {}
    for x in range(n):
        members.setdefault(root(x), []).append(x)
    return list(members.values())


def uniform(rng: np.random.Generator, n: int, k: int, e: int) -> Matrix:
    """Return `e` distinct scopes.

    Drawing again until the graph is connected favours no connected graph over another. Where
    that is hopeless, a random spanning tree is laid first.
    """
    none = np.empty((0, k), np.int64)
    for _ in range(min(_MOST_DRAWS, _MOST_CELLS_DRAWN // (e * k) + 1)):
        scopes = _topped_up(rng, none, n, e)
        covered = np.bincount(scopes.ravel(), minlength=n).all()  # the usual failure, and quick
        if covered and len(components(n, scopes.tolist())) == 1:
            return scopes
    tree = _spanning(rng, n, k)
    if len(tree) > e:
        raise InputError(f"{e} constraints cannot connect these variables; that takes {len(tree)}")
    return _topped_up(rng, tree, n, e)


def clique(rng: np.random.Generator, n: int, k: int, size: int) -> list[list[int]]:
    """Return distinct scopes on `size` random variables that make every two of them neighbours.

    Each takes a pair that is still apart and random others, so chance decides what two share.
    """
    members = rng.choice(n, size, replace=False)
    joined = np.zeros((size, size), bool)
    scopes = []
    for x, y in rng.permutation(np.column_stack(np.triu_indices(size, 1))).tolist():
        if not joined[x, y]:
            scope = {x, y}
            while len(scope) < k:
                scope.add(int(rng.integers(size)))
            joined[np.ix_(list(scope), list(scope))] = True
            scopes.append(sorted(members[list(scope)].tolist()))
    return scopes


def intersecting_clique(rng: np.random.Generator, n: int, k: int, size: int) -> list[list[int]]:
    """Return a clique of variables in which every two scopes also share 1 to k - 1 variables.

    One variable is in all of them. In a large clique it must be: a scope on two variables that
    are in few others can meet all the rest only through its remaining ones.
    """
    *members, hub = rng.choice(n, size, replace=False).tolist()
    rest = clique(rng, size - 1, k - 1, size - 1)
    return [sorted([hub, *(members[x] for x in scope)]) for scope in rest]


def windowed(
    rng: np.random.Generator, n: int, arities: Sequence[int], window: int
) -> list[list[int]]:
    """Return scopes that each lie within `window` neighbours, as that slides from 0 to n - 1.

    A scope takes the variables that the window has just reached and some older ones, so the graph
    is connected. The arities, less one each, must add up to at least n - 1.
    """
    first = arities[0]
    room = np.cumsum([0, *(k - 1 for k in arities[1:])])
    evenly = first + room * (n - first) // max(room[-1], 1)
    fronts = np.maximum.accumulate(np.maximum(evenly, arities)).tolist()
    scopes = []
    for k, reached, front in zip(arities, [0, *fronts], fronts, strict=False):
        if front == reached:  # nothing new to bring in, so any full window will do
            reached = front = max(front, window)
        start = max(front - window, 0)
        older = start + rng.choice(reached - start, k - (front - reached), replace=False)
        scopes.append([*sorted(older.tolist()), *range(reached, front)])
    return scopes


def grown(rng: np.random.Generator, n: int, k: int, e: int, shared: int) -> list[list[int]]:
    """Return scopes that each take from `shared` to k - 1 variables of a random earlier one.

    Their other variables are new ones while there are any, and then random.
    """
    scopes, reached = [list(range(k))], k
    for later in reversed(range(e - 1)):
        due = n - reached - later * (k - shared)  # what the later scopes cannot bring in
        kept = min(int(rng.integers(shared, k)), k - due)
        scope = set(rng.choice(scopes[rng.integers(len(scopes))], kept, replace=False).tolist())
        front = min(n, reached + k - kept)
        scope.update(range(reached, front))
        reached = front
        while len(scope) < k:
            scope.add(int(rng.integers(n)))
        scopes.append(sorted(scope))
    return scopes


def _topped_up(rng: np.random.Generator, given: Matrix, n: int, e: int) -> Matrix:
    """Add uniformly drawn scopes to the `given` ones until there are `e` distinct ones."""
    k = given.shape[1]
    scopes = dict.fromkeys(map(tuple, given.tolist()))
    while len(scopes) < e:
        if math.comb(n, k) < _LIST_ALL_BELOW * e:
            drawn = rng.permutation(np.array(list(itertools.combinations(range(n), k))))
        else:
            drawn = _subsets(rng, n, k, e)
        scopes.update(dict.fromkeys(map(tuple, drawn.tolist())))
    return np.array(list(scopes)[:e], np.int64)


def _subsets(rng: np.random.Generator, n: int, k: int, count: int) -> Matrix:
    """Draw `count` sets of k numbers below n, by Floyd's method, a column at a time."""
    sets = np.empty((count, k), np.int64)
    for column, top in enumerate(range(n - k, n)):
        drawn = rng.integers(top + 1, size=count)
        sets[:, column] = np.where((sets[:, :column] == drawn[:, None]).any(axis=1), top, drawn)
    return np.sort(sets)


def _spanning(rng: np.random.Generator, n: int, k: int) -> Matrix:
    """Return as few scopes as reach every variable."""
    first = _subsets(rng, n, k, 1)
    inside = np.unique(first)
    order = np.concatenate([inside, rng.permutation(np.setdiff1d(np.arange(n), inside))])
    scopes = [first]
    for reached in range(len(inside), n, k - 1):
        new = order[reached : reached + k - 1]
        old = order[rng.choice(reached, k - len(new), replace=False)]
        scopes.append(np.sort(np.concatenate([old, new]))[None])
    return np.vstack(scopes)
