"""The scale of a study, and the machine that it runs on."""

import contextlib
import math
import platform
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from tupelo.generators.parameters import whole
from tupelo.model.errors import InputError

_SCALES = "default", "medium", "full"
_LIMITS = 3.0, 10.0, 2 * 3600.0

_Size = TypeVar("_Size")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """See `tupelo experiment --help`."""

    scale: str = "default"
    time_limit: float | None = None
    instances: int | None = None
    seed: int = 0
    threads: int = 1
    grids: tuple[str, ...] = ()
    words: str | None = None
    catalogues: tuple[str, ...] = ()
    charset: str | None = None

    def __post_init__(self) -> None:
        if not 0 < self.limit < math.inf:
            raise InputError(f"the time limit must be a positive number, not {self.limit}")
        if self.instances is not None:
            whole("the number of instances", self.instances, 1, 10_000)
        whole("the seed", self.seed, 0)
        if "-" in (self.words, *self.catalogues):
            raise InputError("the study reads its inputs more than once, so give them as files")

    @property
    def limit(self) -> float:
        """The seconds of CPU that a run may take, set-up included."""
        return self.scaled(*_LIMITS) if self.time_limit is None else self.time_limit

    def scaled(self, default: _Size, medium: _Size, full: _Size) -> _Size:
        """Return whichever size is for this scale."""
        return (default, medium, full)[_SCALES.index(self.scale)]

    def count(self, default: int, medium: int, full: int) -> int:
        """Return the number of instances of a class."""
        return self.instances or self.scaled(default, medium, full)

    def seeds(self, count: int) -> range:
        """Return the seeds of so many instances. Studies with different seeds share none."""
        return range(self.seed << 32, (self.seed << 32) + count)

    def identity(self) -> dict[str, object]:
        """Return what all the runs in one folder must have in common."""
        return {
            "scale": self.scale,
            "time limit": self.limit,
            "seed": self.seed,
            "threads": self.threads,  # they share caches, which shows in CPU time too
            "processor": _processor(),
            "Tupelo": _version(),
            "NumPy": np.__version__,  # another may draw other problems from the same seeds
        }


def _processor() -> str:
    with contextlib.suppress(OSError):
        if model := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            return model[1]
    return platform.processor() or platform.machine()


def _version() -> str:
    from importlib import metadata

    try:
        return metadata.version("tupelo")
    except metadata.PackageNotFoundError:
        return "not installed"
