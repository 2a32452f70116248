"""Engines for one network, as many as there are threads."""

from typing import Any

from tupelo._core import kernels
from tupelo.coding.network import Network, Poll
from tupelo.solving.tuned import loading


class SearchFactory:
    """An `EngineFactory` of searching engines. All share the first one's tables.

    They borrow its network's predicates, which is why it must outlive them.
    """

    def __init__(self, network: Network, seed: int, without: frozenset[str]) -> None:
        self.network = network.copy()
        self._seed = seed
        self._without = without
        self._first: kernels.Engine | None = None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_first": None}

    def load(self, poll: Poll) -> "kernels.Engine":
        """Return an engine that holds the network, and has not started."""
        engine = loading.build(self.network, self._without, poll, self._first)
        self._first = self._first or engine
        return engine

    def engine(self, number: int, poll: Poll, /) -> "kernels.Engine":
        """Return an engine that is ready to search. Each number gets a seed of its own."""
        engine = self.load(poll)
        loading.start(engine, self.network, self._seed + number, self._without)
        return engine
