"""The clock and the counters of one run, and what happens when it is cut short."""

import contextlib
import numbers
import time
from collections.abc import Callable, Iterator
from typing import TypeVar

from tupelo.model.errors import InputError
from tupelo.solving.result import Interrupted, Metered, Result, Stats, Status, TimeLimitError

OnProgress = Callable[[Stats, int], None]
"""Called now and then with the work so far and the number of solutions found."""

Clock = Callable[[], float]

_Borrowed = TypeVar("_Borrowed")


def check_time_limit(limit: object) -> None:
    """Refuse anything but None or a number of seconds."""
    if limit is not None and not (isinstance(limit, numbers.Real) and float(limit) >= 0):
        raise InputError(f"the time limit must be a number of seconds, not {limit!r}")


class Monitor:
    """Every long step of a run calls `poll`, in Python and from the core."""

    def __init__(
        self,
        time_limit: float | None,
        on_progress: OnProgress | None = None,
        clock: Clock = time.perf_counter,
    ) -> None:
        check_time_limit(time_limit)
        self._clock = clock
        self._time_limit = time_limit
        self._on_progress = on_progress
        self._started = self._clock()
        self._setup_seconds: float | None = None
        self._engines: list[Metered] = []
        self._nodes = self._checks = 0
        self._borrowed: list[object] = []
        self.at_exit = contextlib.ExitStack()
        """What must be closed when the run ends."""

    def keep_alive(self, function: _Borrowed) -> _Borrowed:
        """Keep alive, until the run ends, a function that an engine borrows."""
        self._borrowed.append(function)
        return function

    def track(self, engine: Metered) -> None:
        """Take the set-up as over, and count this engine's work."""
        self._engines.append(engine)
        if self._setup_seconds is None:
            self._setup_seconds = self._clock() - self._started

    def release(self) -> None:
        """Let go of the engines so far, but keep their work in the count."""
        stats = self.stats()
        self._nodes, self._checks, self._engines = stats.nodes, stats.checks, []

    def stats(self) -> Stats:
        """Return the work so far."""
        seconds = self._clock() - self._started
        return Stats(
            nodes=self._nodes + sum(engine.nodes for engine in self._engines),
            checks=self._checks + sum(engine.checks for engine in self._engines),
            seconds=seconds,
            setup_seconds=seconds if self._setup_seconds is None else self._setup_seconds,
        )

    def left(self) -> float | None:
        """Return the seconds up to the time limit, for a run within this one."""
        limit = self._time_limit
        return None if limit is None else max(self._started + limit - self._clock(), 0)

    def unknown(self) -> Result:
        """Return the result of a run that has settled nothing."""
        return Result(status=Status.UNKNOWN, solution=None, stats=self.stats())

    def poll(self) -> None:
        """Raise `TimeLimitError` if it is time to stop."""
        limit = self._time_limit
        if limit is not None and self._clock() - self._started >= limit:
            raise TimeLimitError(f"the time limit of {float(limit):g} s has passed")
        if self._on_progress:
            self._on_progress(self.stats(), max((each.found for each in self._engines), default=0))

    @contextlib.contextmanager
    def running(self, result: Callable[[], Result]) -> Iterator[None]:
        """Attach what is known to whatever stops the run."""
        try:
            with self.at_exit:
                yield
        except TimeLimitError as stop:
            stop.result = result()
            raise
        except KeyboardInterrupt:
            interrupted = Interrupted()
            interrupted.result = result()
            raise interrupted from None
        finally:
            self._borrowed.clear()  # `poll` is among them: a cycle would keep the engines alive
