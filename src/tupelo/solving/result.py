"""What a run reports, and the ways in which it can be cut short."""

import enum
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from decimal import Decimal


class Status(enum.StrEnum):
    """What a run found out."""

    SATISFIABLE = "SATISFIABLE"
    UNSATISFIABLE = "UNSATISFIABLE"
    OPTIMUM = "OPTIMUM"
    UNKNOWN = "UNKNOWN"


class Metered(Protocol):
    """Whatever counts its work."""

    @property
    def nodes(self) -> int: ...
    @property
    def checks(self) -> int: ...
    @property
    def found(self) -> int: ...


@dataclass(frozen=True, kw_only=True)
class Stats:
    """The work that a run did."""

    nodes: int
    """Assignments tried."""
    checks: int
    """Steps of propagation: tests of a row, a block of rows or a support."""
    seconds: float
    setup_seconds: float = 0
    """The part of `seconds` that went into encoding the problem and loading it."""


@dataclass(frozen=True, kw_only=True)
class Result:
    """The outcome of `solve`. The solution, if there is one, maps each name to its value."""

    status: Status
    solution: dict[str, Any] | None
    objective: "int | Decimal | None" = None
    """A `Decimal` if it is a total of costs that are not all whole."""
    bound: "int | Decimal | None" = None
    """With an objective, a value that no solution can beat, if one has been proved."""
    stats: Stats

    @property
    def gap(self) -> "int | Decimal | None":
        """By how much, at most, the objective could still improve. It is 0 at the optimum."""
        if self.objective is None or self.bound is None:
            return None
        return max(self.objective, self.bound) - min(self.objective, self.bound)


class TimeLimitError(TimeoutError):
    """The time limit passed before counting or enumeration was complete."""

    result: Result


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a run. It is still a KeyboardInterrupt, so it ends a program as usual."""

    result: Result
