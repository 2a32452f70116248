"""The graph of an encoding, and the part of it that fits in a picture."""

import itertools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tupelo.encodings.explicit.duals import Dual
from tupelo.model.constraints import Constraint
from tupelo.model.domain import Domain

MOST_DUALS = 8
MOST_ORIGINALS = 12
MOST_KEPT = 6
"""What a picture holds. With more, its lines cannot be followed."""


class Graph(NamedTuple):
    """The nodes of an encoding. Its edges follow from their scopes."""

    kind: str
    duals: Sequence[Dual]
    originals: Mapping[str, Domain]
    kept: Mapping[int, Constraint]
    """The constraints that a hybrid leaves as they are, by position."""

    @property
    def title(self) -> str:
        """The name of the encoding."""
        return f"{'Hybrid ' if self.kept else ''}{self.kind} encoding".capitalize()


def excerpt(graph: Graph) -> Graph:
    """Return all of a small graph, or a part of a large one that hangs together."""
    duals = _neighbourhood(graph.duals)
    near = dict.fromkeys(name for dual in duals for name in dual.scope)
    nearest_first = sorted(
        graph.kept.items(), key=lambda item: near.keys().isdisjoint(item[1].scope)
    )
    kept = dict(sorted(nearest_first[:MOST_KEPT]))
    wanted = itertools.chain(near, *(each.scope for each in kept.values()), graph.originals)
    shown: set[str] = set()
    for name in filter(graph.originals.__contains__, wanted):
        if len(shown) == MOST_ORIGINALS:
            break
        shown.add(name)
    originals = {name: domain for name, domain in graph.originals.items() if name in shown}
    return Graph(graph.kind, duals, originals, kept)


def _neighbourhood(duals: Sequence[Dual]) -> list[Dual]:
    """Grow from the first dual variable: the first few of a crossword would never cross."""
    chosen: dict[int, Dual] = {}
    reached: set[str] = set()
    for _ in range(min(len(duals), MOST_DUALS)):
        others = (dual for dual in duals if dual.position not in chosen)
        closest = max(others, key=lambda dual: len(reached.intersection(dual.scope)))
        chosen[closest.position] = closest
        reached.update(closest.scope)
    return [chosen[position] for position in sorted(chosen)]
