"""The edges of the dual graph that matter: where tables share two or more variables.

Tables that share one variable need no edge, since that variable already passes on all that
they can tell each other (paper, section 6.2.2).
"""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from tupelo.coding.network import Poll, Scope


class Overlap(NamedTuple):
    """Tables, by number, that must agree on the `shared` variables."""

    shared: Scope
    tables: list[int]


def find_overlaps(
    scopes: Sequence[Scope], rows: Sequence[int], most_pairs: int, poll: Poll
) -> list[Overlap] | None:
    """Return overlaps that imply all the others, or None past `most_pairs` comparisons."""
    tables_of: dict[int, set[int]] = defaultdict(set)
    for table, scope in enumerate(scopes):
        for x in scope:
            tables_of[x].add(table)
    intersections = _intersections(scopes, tables_of, most_pairs, poll)
    if intersections is None:
        return None
    overlaps = []
    joined: dict[int, list[tuple[frozenset[int], list[int]]]] = defaultdict(list)
    for shared in sorted(intersections, key=lambda shared: (-len(shared), shared)):
        poll()
        holders = set.intersection(*sorted((tables_of[x] for x in shared), key=len))
        # Tables that larger overlaps already connect agree on `shared`, so the smallest of them
        # can speak for the rest (Janssen et al., 1989).
        speakers, followed = [], set()
        for table in sorted(holders, key=lambda table: (rows[table], table)):
            if table not in holders:
                continue
            speakers.append(table)
            reached = [table]
            holders.remove(table)
            while reached:
                for variables, members in joined[reached.pop()]:
                    if variables not in followed and variables.issuperset(shared):
                        followed.add(variables)
                        reached += holders.intersection(members)
                        holders.difference_update(members)
        if len(speakers) > 1:
            overlaps.append(Overlap(shared, speakers))
            link = frozenset(shared), speakers
            for table in speakers:
                joined[table].append(link)
    return overlaps


def _intersections(
    scopes: Sequence[Scope], tables_of: dict[int, set[int]], most_pairs: int, poll: Poll
) -> set[Scope] | None:
    """Return each set of two or more variables that is all that some two tables share."""
    outlines = [frozenset(x for x in scope if len(tables_of[x]) > 1) for scope in scopes]
    found: set[frozenset[int]] = set()
    seen: set[frozenset[int]] = set()
    holding: dict[tuple[int, int], list[frozenset[int]]] = defaultdict(list)
    for outline in outlines:
        if outline in seen:
            found.add(outline)
            continue
        poll()
        seen.add(outline)
        most_pairs -= len(outline) ** 2 // 2
        if most_pairs < 0:
            return None
        neighbours: set[frozenset[int]] = set()
        for pair in itertools.combinations(sorted(outline), 2):
            earlier = holding[pair]
            most_pairs -= len(earlier)
            neighbours.update(earlier)
            earlier.append(outline)
        found.update(map(outline.intersection, neighbours))
    return {tuple(sorted(shared)) for shared in found if len(shared) > 1}
