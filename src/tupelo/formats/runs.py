"""Long runs of simple elements, taken apart by a regular expression and not by the XML parser.

The parser calls Python twice for each tag, which takes longer than all the rest of reading a small
table. A run is only a short cut: a reader that finds anything unusual in one asks for its elements.
"""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

SHORTEST = 4
"""Fewer elements are not worth interrupting the parser for."""

_FEWEST_TAGS = 200
"""A piece with fewer is a small file, or has long tables."""

PARENTS = {"var": ("variables",), "extension": ("constraints", "block")}
"""The tags that make runs, and the elements in which they do."""

ELEMENTS = {"var": 1, "extension": 3}
"""The size of each, with its children."""

_PATTERNS = {
    "var": r'<var id="(\w+)"(?: type="integer"|)>([^<]*)</var>',
    "extension": r'<extension(?: (?:id|class|note)="[^"<&]*"|)>\s*<list>([^<]*)</list>\s*'
    r"<(supports|conflicts)>\s*+([^<]*)</\2>\s*</extension>",
}
_BETWEEN = r"\s*(?:<!--[^-]*-->\s*|)"


class Run(NamedTuple):
    """Elements with one tag that follow one another."""

    tag: str
    text: str
    fields: list[list[str]]
    """For each group of the tag's pattern, what it matched in each element."""


def with_runs(piece: bytes) -> Iterator[bytes | Run]:
    """Yield the piece in parts. Only the parser can tell whether a run lies inside a comment."""
    if len(piece.split(b"<", _FEWEST_TAGS)) <= _FEWEST_TAGS:
        yield piece
        return
    # Latin-1 gives back the same bytes, wherever the piece cuts a character.
    for part in _split(piece.decode("latin-1"), "extension"):
        for each in _split(part, "var") if isinstance(part, str) else [part]:
            yield each.encode("latin-1") if isinstance(each, str) else each


def _split(text: str, tag: str) -> Iterator[str | Run]:
    if f"</{tag}>" not in text:
        yield text
        return
    pattern = re.compile(_PATTERNS[tag] + _BETWEEN, re.ASCII)
    parts, step = pattern.split(text), pattern.groups + 1
    gaps, count = parts[::step], len(parts) // step
    cuts = [0, *itertools.compress(itertools.count(1), gaps[1:-1]), count]
    ends = {0: 0, count: len(text) - len(gaps[-1])}
    if len(cuts) > 2 and any(b - a >= SHORTEST for a, b in itertools.pairwise(cuts)):
        ends.update(enumerate(map(re.Match.end, pattern.finditer(text)), 1))
    done = 0
    for first, last in itertools.pairwise(cuts):
        if last - first < SHORTEST:
            continue
        start, end = ends[first] + len(gaps[first]), ends[last]
        end -= text[end - 1] == "\r"  # the two characters that may end a line stay together
        if (own := text[start:end]).isascii():
            yield text[done:start]
            yield Run(
                tag, own, [parts[first * step + n : last * step : step] for n in range(1, step)]
            )
            done = end
    yield text[done:]
