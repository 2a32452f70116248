"""A status line that rewrites itself on standard error, when that is a terminal."""

import os
import sys
from collections.abc import Callable

from tupelo.cli import stopping
from tupelo.solving.result import Stats

_FIRST_AFTER = 0.3
"""A run shorter than this shows nothing."""

_EVERY = 0.1


class Progress:
    """The line. Clear it before printing anything else."""

    def __init__(self) -> None:
        self.enabled = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self.standing: Callable[[], str] = str
        """How an optimisation stands, to be shown in place of the number of solutions."""
        self._due = _FIRST_AFTER
        self._shown = False

    def show(self, stats: Stats, found: int) -> None:
        """Show the work of a search."""
        if stopping.elapsed() >= self._due:
            work = f"{stats.nodes:,} nodes  {stats.nodes / stats.seconds:,.0f}/s"
            outcome = self.standing() or (found > 0) * f"{found:,} found"
            self.say(f"{work if stats.nodes else 'preparing'}  {outcome}".rstrip())

    def say(self, text: str) -> None:
        """Replace the line."""
        if not self.enabled:
            return
        self._due = stopping.elapsed() + _EVERY
        self._shown = True
        # A line that wrapped could not be erased.
        width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        line = f"{stopping.elapsed():.1f} s  {text}"[: width - 1]
        print(f"\r{line}\x1b[K", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        """Erase the line."""
        if self._shown:
            self._shown = False
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
