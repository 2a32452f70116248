"""Users' names and values as short lines of text that are safe in a picture."""

import reprlib
import textwrap
import unicodedata
from collections.abc import Sequence

from tupelo.model.domain import Domain

MOST_TUPLES = 8
"""The lines of tuples in a box."""

_MOST_ITEMS = 6
"""The items of a tuple, a scope or a domain."""

_LONGEST_WORD = 14
_LONGEST_SCOPE_LINE = 22


def word(value: object) -> str:
    """Return a name or a value, cut short, with what cannot be printed spelt as an escape."""
    try:
        # reprlib sorts a set, whose own order changes from one process to the next.
        text = reprlib.repr(value) if isinstance(value, tuple | frozenset) else str(value)
    except ValueError:  # an integer with more digits than Python will print
        text = "…"
    # XML cannot hold most control characters, even as references.
    start = text[: _LONGEST_WORD + 1]
    text = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in start) or "''"
    return text if len(text) <= _LONGEST_WORD else f"{text[: _LONGEST_WORD - 1]}…"


def listing(values: Sequence[object]) -> str:
    """Return the first few values, with commas between."""
    words = [word(value) for value in values[:_MOST_ITEMS]]
    return ", ".join([*words, "…"] if len(values) > _MOST_ITEMS else words)


def scope_lines(scope: Sequence[str]) -> list[str]:
    """Return the names of a scope, folded to keep its box narrow."""
    return textwrap.wrap(listing(scope), _LONGEST_SCOPE_LINE)


def domain_line(domain: Domain) -> str:
    """Return a domain as a set, or by its ends if it is a long run of integers."""
    values = domain.values
    if isinstance(values, range) and values.step == 1 and len(values) > _MOST_ITEMS:
        return f"{{{word(values[0])}..{word(values[-1])}}}"
    return f"{{{listing(values)}}}"


def tuple_lines(tuples: Sequence[Sequence[object]]) -> list[str]:
    """Return a line for each tuple or, of many, for the first few."""
    shown = tuples if len(tuples) <= MOST_TUPLES else tuples[: MOST_TUPLES - 1]
    lines = [f"({listing(each)})" for each in shown]
    if len(shown) < len(tuples):
        lines.append(f"… {len(tuples) - len(shown):,} more")
    return lines or ["no tuples"]


def columns(text: str) -> int:
    """Return the width of `text` in a fixed-pitch font, where some scripts take two places."""
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in text)
