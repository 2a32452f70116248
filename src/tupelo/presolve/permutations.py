"""Permutations: variables that all differ, and have only as many values as they are many.

A permutation has an inverse, with a variable for each value that says who takes it. A channel
between the two sees at once a value with one taker left, and lets the search branch on values.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tupelo.coding.formulas.primitives import AllDifferent, Channel, Element, HallSets
from tupelo.coding.network import LARGEST_BITSET, Network, Role
from tupelo.model.domain import Domain

_SHORTEST = 4
_MOST_PAIRS = 1 << 21
"""The most values of all the permutations that get inverses."""


def channel_inverses(network: Network) -> None:
    """Replace by a channel the elements that make two lists inverse: y[x[i]] = i, x[y[j]] = j."""
    selectors: dict[tuple[int, ...], dict[int, int]] = defaultdict(dict)
    for n, each in enumerate(network.primitives):
        if isinstance(each, Element) and network.sizes[each.result] == 1:
            selectors[tuple(each.items)][each.selector] = n
    replaced: set[int] = set()
    for ys, forth in list(selectors.items()):
        for xs, back in list(selectors.items()):
            if xs < ys and set(xs) == forth.keys() and set(ys) == back.keys():
                sides = [
                    [network.primitives[each[x]] for x in own]
                    for each, own in [(forth, xs), (back, ys)]
                ]
                if len({*xs, *ys}) == 2 * len(xs) == 2 * len(ys) and all(
                    _counts_off(network, *pair) for pair in zip(sides, (ys, xs), strict=True)
                ):
                    i, j = np.indices((len(xs), len(ys))).reshape(2, -1)
                    network.primitives.append(_channel(np.array(xs)[i], j, np.array(ys)[j], i))
                    replaced.update(forth.values(), back.values())
    network.primitives = [p for n, p in enumerate(network.primitives) if n not in replaced]


def _counts_off(network: Network, elements: Sequence[object], items: Sequence[int]) -> bool:
    """Return whether the i-th element asks for what is code i in every item."""
    wanted = [network.integers[e.result][0] for e in elements if isinstance(e, Element)]
    return all(list(domain) == wanted for domain in {network.integers[y] for y in items})


def add_inverses(network: Network) -> None:
    """Give an inverse to each permutation that has none. Its channel replaces all-different."""
    channelled = {x for p in network.primitives if isinstance(p, Channel) for x in p.variables}
    room, done = _MOST_PAIRS, set[tuple[int, ...]]()
    for each in list(network.primitives):
        if not isinstance(each, AllDifferent) or each.exempt or len(each.variables) < _SHORTEST:
            continue
        sizes = network.shape(each.variables)
        if (
            max(sizes) > LARGEST_BITSET
            or sum(sizes) > room
            or channelled.issuperset(each.variables)
        ):
            continue
        if _add_inverse(network, each.variables):
            room -= sum(sizes)
            done.add(tuple(each.variables))
    network.primitives = [
        p
        for p in network.primitives
        if not (isinstance(p, AllDifferent | HallSets) and tuple(p.variables) in done)
    ]


def _add_inverse(network: Network, variables: list[int]) -> bool:
    masks = network.masks
    own = [
        np.flatnonzero(masks[x]) if x in masks else np.arange(network.sizes[x]) for x in variables
    ]
    numbers = [network.integers[x].numbers(codes) for x, codes in zip(variables, own, strict=True)]
    _, value, takers = np.unique(np.concatenate(numbers), return_inverse=True, return_counts=True)
    if len(takers) != len(variables) or not all(map(len, own)):
        return False
    inverse = np.array([network.add_variable(size, Role.DECISION) for size in takers.tolist()])
    network.integers.update((y, Domain(range(network.sizes[y]))) for y in inverse.tolist())
    order = np.argsort(value, kind="stable")
    rank = np.arange(len(value)) - np.repeat(takers.cumsum() - takers, takers)
    xs = np.repeat(variables, list(map(len, own)))
    network.primitives.append(
        _channel(xs[order], np.concatenate(own)[order], inverse[value[order]], rank)
    )
    return True


def _channel(
    x: NDArray[np.intp], a: NDArray[np.intp], y: NDArray[np.intp], b: NDArray[np.intp]
) -> Channel:
    variables, places = np.unique([x, y], return_inverse=True)
    i, j = places.reshape(2, -1)
    return Channel(variables.tolist(), np.column_stack([i, a, j, b]).astype(np.int32))
