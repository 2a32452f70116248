"""The settings of a run, checked in one place."""

import numbers
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tupelo.model.errors import InputError, spelling
from tupelo.solving.monitor import check_time_limit
from tupelo.solving.paper.algorithms import ALGORITHMS, ORDERS, algorithm_name, variant

ENCODINGS = ("auto", "hidden", "double", "dual")

MOST_THREADS = 1024

_WHOLE = int, numbers.Integral  # the first is by far the quicker to ask


@dataclass(kw_only=True)
class Options:
    """See `tupelo.solve`."""

    algorithm: str = "auto"
    encoding: str = "auto"
    order: str | None = None
    time_limit: float | None = None
    seed: int = 0
    threads: int | str = 1
    scheduler: Any = None

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> "Options":
        """Return the options among the arguments of a function or of the command."""
        return cls(**{name: arguments[name] for name in cls.__annotations__})

    def __post_init__(self) -> None:
        self.algorithm = algorithm_name(self.algorithm)
        self.encoding = spelling("encoding", self.encoding, ENCODINGS)
        if self.order is not None:
            self.order = spelling("order", self.order, ORDERS)
            if self.algorithm == "auto":
                raise InputError("an order is for the paper's algorithms; name one as well")
        if self.algorithm != "auto":
            own = ALGORITHMS[variant(self.algorithm)[0]].representation
            if self.encoding not in ("auto", own):
                raise InputError(f"{self.algorithm} works on the {own} form, not {self.encoding}")
        check_time_limit(self.time_limit)
        if not isinstance(self.seed, _WHOLE):
            raise InputError(f"the seed must be a whole number, not {self.seed!r}")
        self.threads = _threads(self.threads)
        if self.threads > 1 and self.scheduler is not None:
            raise InputError("give threads or a scheduler, not both: a cluster has its own threads")
        if self.algorithm != "auto" and (self.threads > 1 or self.scheduler is not None):
            raise InputError(f"{self.algorithm} runs on one thread, as in the paper")


def _threads(given: object) -> int:
    if isinstance(given, str) and given == "all":
        usable = getattr(os, "sched_getaffinity", None)
        return len(usable(0)) if usable else os.cpu_count() or 1
    if not isinstance(given, _WHOLE) or not 1 <= int(given) <= MOST_THREADS:
        raise InputError(f"threads must be 'all' or from 1 to {MOST_THREADS}, not {given!r}")
    return int(given)
