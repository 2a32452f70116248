"""Hands a network to the core's search by components, to be counted."""

import numpy as np
from numpy.typing import NDArray

from tupelo._core import kernels
from tupelo.coding.network import Network, Poll
from tupelo.solving.counting import tree_decomposition
from tupelo.solving.tuned.factory import SearchFactory

MEMORY = 256 << 20
"""The bytes that a cache of components may take, and that a circuit may."""


def ranks(engine: "kernels.Engine", network: Network, poll: Poll) -> NDArray[np.uint32]:
    """Return the order of the variables for an engine that has been established."""
    order = tree_decomposition.ranks(len(network.sizes), engine.open_scopes(), poll)
    return np.array(order, np.uint32)


class CounterFactory:
    """An `EngineFactory` of counters. All take the variables in the same order."""

    def __init__(self, network: Network, without: frozenset[str]) -> None:
        self._engines = SearchFactory(network, 0, without)
        self.network = self._engines.network
        self._ranks: NDArray[np.uint32] | None = None

    def engine(self, number: int, poll: Poll, /) -> "kernels.Counter":
        """Return a counter for the whole network."""
        engine = self._engines.load(poll)
        engine.establish()  # a search has been there first, so this cannot fail
        if self._ranks is None:
            self._ranks = ranks(engine, self.network, poll)
        return kernels.Counter(engine, self._ranks, MEMORY)
