"""How the time and memory of a whole solve grow with ten times the rows, or the constraints.

Python's own start-up and memory are left out, so that they do not flatter the ratio.
"""

import multiprocessing
import re
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import tupelo

import small_tables

_REPEATS = 5


def many_rows(path: Path, rows: int) -> None:
    """Write five overlapping tables with so many rows between them."""
    rng, problem = np.random.default_rng(0), tupelo.Problem()
    names = [problem.variable(f"x[{i}]", range(30)) for i in range(22)]
    for first in range(0, 20, 4):
        problem.allow(names[first : first + 6], rng.integers(30, size=(rows // 5, 6)))
    tupelo.write(problem, path)


def many_tables(path: Path, tables: int) -> None:
    """Write a chain of small ternary tables, each with rows of its own."""
    small_tables.write(path, small_tables.SHAPES["40 allowed triples"], tables)


def many_calls(tables: int) -> tupelo.Problem:
    """Return such a chain, made by `allow`."""
    rng, problem = np.random.default_rng(0), tupelo.Problem()
    names = [problem.variable(f"x{i}", range(5)) for i in range(2 * tables + 1)]
    for first in range(0, 2 * tables, 2):
        problem.allow(names[first : first + 3], rng.integers(5, size=(40, 3), dtype=np.int8))
    return problem


def measure(source: Path | int) -> tuple[float, float]:
    """Return the seconds that it takes to get the problem and solve it, and the megabytes."""
    tupelo.solve(many_calls(300))
    tupelo.solve(tupelo.read(Path(__file__).parents[1] / "examples/word-square.xml"))
    before, started = _peak_megabytes(), time.perf_counter()
    tupelo.solve(tupelo.read(source) if isinstance(source, Path) else many_calls(source))
    return time.perf_counter() - started, _peak_megabytes() - before


def _peak_megabytes() -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def report(title: str, write: Callable[[Path, int], None] | None, largest: int) -> None:
    """Print the medians at a tenth of the size and at the size, each run in a new process.

    The sizes alternate, since a shared machine's speed drifts over seconds.
    """
    sizes = largest // 10, largest
    with tempfile.TemporaryDirectory() as scratch:
        sources: list[Path | int] = list(sizes)
        if write:
            for n, size in enumerate(sizes):
                sources[n] = path = Path(scratch, f"{size}.xml")
                write(path, size)
        with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            runs = pool.map(measure, sources * _REPEATS, chunksize=1)
    figures = np.median(np.reshape(runs, (_REPEATS, 2, 2)), axis=0)
    for size, (seconds, megabytes) in zip(sizes, figures, strict=True):
        print(f"{size:,} {title}: {seconds:.2f} s, {megabytes:.0f} MB")
    print("  time x{:.1f}, memory x{:.1f}".format(*np.divide(figures[1], figures[0])))


if __name__ == "__main__":
    report("rows", many_rows, 5_000_000)
    report("tables in a file", many_tables, 100_000)
    report("calls of allow", None, 100_000)
