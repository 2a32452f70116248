"""Overlap: constraints that share two or more variables, where PW-AC can prune more than GAC."""

import functools
import itertools
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from tupelo.generators import parameters
from tupelo.generators.scopes import components
from tupelo.model.errors import InputError

_MOST_CONSTRAINTS, _MOST_ARITY = 500, 8
"""Every exchange that is kept measures the whole graph again."""

_ATTEMPTS = 3

_PATIENCE = 200
"""Exchanges tried in vain, for each constraint, before the overlap is taken to be at its most."""


_Graph = tuple[tuple[int, ...], ...]


class Overlap(NamedTuple):
    """The percentage of pairs of constraints that overlap."""

    of_all: float
    of_intersecting: float
    """Among the pairs that share any variable. Unlike the other, it does not shrink with n."""


def overlap_of(scopes: Sequence[Iterable[object]]) -> Overlap:
    """Measure a graph with at least one intersecting pair."""
    number: dict[object, int] = {}
    cells = [(i, number.setdefault(x, len(number))) for i, s in enumerate(scopes) for x in s]
    member = np.zeros((len(scopes), len(number)), np.float32)
    member[tuple(np.transpose(cells))] = 1
    shared = (member @ member.T)[np.triu_indices(len(scopes), 1)]
    overlapping, intersecting = (int(np.count_nonzero(shared >= least)) for least in (2, 1))
    return Overlap(100 * overlapping / len(shared), 100 * overlapping / intersecting)


@functools.lru_cache(maxsize=32)  # a search for the transition asks for the same few many times
def rewired(n: int, graph: _Graph, percent: float, seed: int) -> _Graph:
    """Return the graph, changed until `percent` of its intersecting pairs overlap.

    Scopes only exchange variables, so no hub arises that one assignment would take away.
    """
    e = parameters.whole(
        "with an overlap, the number of constraints", len(graph), 2, _MOST_CONSTRAINTS
    )
    parameters.whole("with an overlap, the arity", len(graph[0]), 3, _MOST_ARITY)
    rng = np.random.default_rng([seed, 1])  # a stream apart from that of the graph and the rows
    most = 0.0
    for _ in range(_ATTEMPTS):
        scopes = list(map(frozenset, graph))
        pairs = Counter(pair for scope in scopes for pair in _pairs(scope))
        while (reached := overlap_of(scopes).of_intersecting) < percent:
            if not any(
                _exchange(n, scopes, pairs, rng.random(4).tolist()) for _ in range(_PATIENCE * e)
            ):
                break
        else:
            return tuple(tuple(sorted(scope)) for scope in scopes)
        most = max(most, reached)
    raise InputError(f"the overlap of this graph reaches only about {int(most)}%, not {percent:g}%")


def _exchange(
    n: int, scopes: list[frozenset[int]], pairs: Counter[tuple[int, int]], draw: list[float]
) -> bool:
    """Make the exchange that was drawn, if pairs of variables then recur more often."""
    i, j = (int(each * len(scopes)) for each in draw[:2])
    old = scopes[i], scopes[j]
    x, y = (
        sorted(scope)[int(each * len(scope))] for scope, each in zip(old, draw[2:], strict=True)
    )
    if x in old[1] or y in old[0]:
        return False
    new = old[0] ^ {x, y}, old[1] ^ {x, y}
    change = Counter(pair for scope in new for pair in _pairs(scope))
    change.subtract(pair for scope in old for pair in _pairs(scope))
    if sum(by * (2 * pairs[pair] + by) for pair, by in change.items()) <= 0:
        return False
    changed = scopes.copy()
    changed[i], changed[j] = new
    if len(set(changed)) < len(changed) or len(components(n, map(list, changed))) > 1:
        return False
    scopes[:] = changed
    pairs.update(change)
    return True


def _pairs(scope: frozenset[int]) -> Iterable[tuple[int, int]]:
    return itertools.combinations(sorted(scope), 2)
