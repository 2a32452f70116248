"""What the parts of solving ask of an engine. The core's `Enumerator` explains the methods."""

import enum
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tupelo.coding.network import Network, Poll
from tupelo.coding.variables import Variables
from tupelo.solving.result import Metered

if TYPE_CHECKING:
    from tupelo._core import kernels

    Engine: TypeAlias = kernels.Engine | kernels.Counter

Rows: TypeAlias = NDArray[np.int64]
"""Solutions, a line each."""


class Mode(enum.Enum):
    """What a run is after."""

    SATISFY = enum.auto()
    OPTIMIZE = enum.auto()
    ENUMERATE = enum.auto()
    COUNT = enum.auto()


class Enumerator(Protocol):
    """Whatever gives solutions: an engine, a parallel search or a portfolio."""

    @property
    def exhausted(self) -> bool: ...
    def solutions(self, most: int, width: int, patience: int, /) -> Rows: ...


class Search(Enumerator, Metered, Protocol):
    """The search of one network, by one engine or by several, which can go on in turns."""

    @property
    def explored(self) -> float: ...
    @property
    def generality(self) -> float: ...
    @property
    def bound(self) -> int | None: ...
    def seek(self, budget: int, /) -> bool: ...
    def exhaust(self, budget: int, /) -> bool: ...
    def beat(self, solution: NDArray[np.int64], /) -> None: ...


class EngineFactory(Protocol):
    """Makes engines for one network. It can be pickled, and must outlive them."""

    network: Network

    def engine(self, number: int, poll: Poll, /) -> "Engine":
        """Return an engine for the whole network. Each number may search in its own way."""


class Loaded(NamedTuple):
    """A problem that is ready to search. It has no enumerator if it plainly has no solution."""

    variables: Variables
    enumerator: Enumerator | None = None
    width: int = 0
    """How many of the engine's variables it takes to tell a solution."""
    originals: Callable[[NDArray[Any]], NDArray[Any]] = lambda codes: codes
    """From those variables' codes to the original variables'."""
    bound: Callable[[], int | None] = lambda: None
    """A value of the objective that no solution beats, unless it has been found already."""
