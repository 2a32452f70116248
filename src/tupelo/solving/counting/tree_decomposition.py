"""An order of the variables under which a problem soon falls into components.

Eliminating variables by least fill gives a tree of *bags*. Once the variables of a bag have
values, the subtrees around it have no open variable in common.
"""

import heapq
from collections import deque
from collections.abc import Iterable, Sequence

from tupelo.coding.network import Poll

_WIDEST = 64
"""Variables with more neighbours than this are not eliminated, but share the last bag."""

_LONGEST_WALK = 500
"""A larger tree is cut in the middle, so that a long chain does not make a deep search."""


def ranks(variables: int, scopes: Iterable[Sequence[int]], poll: Poll) -> list[int]:
    """Return each variable's rank. Those of a lower rank should get their values first."""
    bags, links = _tree(*_eliminate(variables, scopes, poll))
    rank: dict[int, int] = {}
    for place, bag in enumerate(_from_the_middle(links, poll)):
        for x in bags[bag]:
            rank.setdefault(x, place)
    return [rank.get(x, 0) for x in range(variables)]


def _eliminate(
    variables: int, scopes: Iterable[Sequence[int]], poll: Poll
) -> tuple[dict[int, set[int]], set[int]]:
    """Return the neighbours that each variable had as it went, in order, and those that stay."""
    neighbours: list[set[int]] = [set() for _ in range(variables)]
    staying: set[int] = set()
    for scope in scopes:
        if len(scope) > _WIDEST:
            staying.update(scope)
            continue
        for x in scope:
            neighbours[x].update(scope)
    for x, around in enumerate(neighbours):
        around.discard(x)

    def cost(x: int) -> tuple[int, int, int]:
        around = neighbours[x]
        return sum(len(around - neighbours[y]) - 1 for y in around), len(around), x

    gone: dict[int, set[int]] = {}
    costs: dict[int, tuple[int, int, int]] = {}
    heap: list[tuple[int, int, int]] = []

    def review(changed: Iterable[int]) -> None:
        for x in changed:
            poll()
            costs.pop(x, None)
            if x not in staying and len(neighbours[x]) <= _WIDEST:
                costs[x] = cost(x)
                heapq.heappush(heap, costs[x])

    review(x for x in range(variables) if neighbours[x])
    while heap:
        entry = heapq.heappop(heap)
        if costs.get(x := entry[-1]) != entry:
            continue
        del costs[x]
        around = gone[x] = neighbours[x]
        for y in around:
            neighbours[y] |= around
            neighbours[y] -= {x, y}
        review(sorted(around))
    return gone, staying | {x for x in range(variables) if neighbours[x] and x not in gone}


def _tree(gone: dict[int, set[int]], staying: set[int]) -> tuple[list[set[int]], list[list[int]]]:
    """Return the bags, none inside the next, and the bags that each is linked to."""
    bags, links = [staying], [list[int]()]
    position = {x: i for i, x in enumerate(gone)}
    home: dict[int, int] = {}
    for x, around in reversed(gone.items()):
        first = min((y for y in around if y in gone), key=position.__getitem__, default=None)
        parent = 0 if first is None else home[first]
        if around == bags[parent]:
            home[x] = parent
            bags[parent].add(x)
        else:
            home[x] = len(bags)
            links[parent].append(len(bags))
            links.append([parent])
            bags.append(around | {x})
    return bags, links


def _from_the_middle(links: list[list[int]], poll: Poll) -> list[int]:
    """Return the bags, each before those that it cuts off from the middle of the tree."""
    order: dict[int, None] = {}
    waiting = deque([0])
    while waiting:
        poll()
        parents = {waiting[0]: waiting[0]}
        walk = [waiting.popleft()]
        for bag in walk:
            for other in links[bag]:
                if other not in parents and other not in order:
                    parents[other] = bag
                    walk.append(other)
        if order and len(walk) <= _LONGEST_WALK:
            order.update(dict.fromkeys(walk))
            continue
        sizes = dict.fromkeys(walk, 1)
        for middle in reversed(walk):
            if 2 * sizes[middle] > len(walk):
                break
            sizes[parents[middle]] += sizes[middle]
        order[middle] = None
        waiting.extend(other for other in links[middle] if other not in order)
    return list(order)
