"""The picture of an encoding, in rows, so that no line ever has to pass behind a box.

From the top: the edges between dual variables, as labelled brackets; the dual variables; the
original variables; and the constraints that a hybrid keeps.
"""

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tupelo.encodings.explicit.binary_constraints import shared_variables
from tupelo.encodings.explicit.canvas import LINE_HEIGHT, MARGIN, PADDING, Box, Canvas, text_width
from tupelo.encodings.explicit.captions import domain_line, listing, scope_lines, tuple_lines, word
from tupelo.encodings.explicit.excerpt import Graph, excerpt

_DUAL = 'fill="#e8f0fb" stroke="#35609c"'
_ORIGINAL = 'fill="#fdf3dd" stroke="#a87a1d" rx="14"'
_KEPT = 'fill="white" stroke="#6b7785" stroke-dasharray="4 3"'

_BOX_GAP = 16
_ROW_GAP = 72
_FLATTEST_SLOPE = 10
"""In a wide picture the rows move apart, or the lines between them would run together."""

_LEVEL_HEIGHT = LINE_HEIGHT + 6


class _Edge(NamedTuple):
    """A constraint between two dual variables, given by their places in the row."""

    left: int
    right: int
    label: str


def draw(whole: Graph) -> str:
    """Return the SVG of the graph, or of as much as fits."""
    graph = excerpt(whole)
    duals = [
        Box([word(each.name), *scope_lines(each.scope), *tuple_lines(each.tuples.domain)], _DUAL)
        for each in graph.duals
    ]
    originals = {
        name: Box([word(name), domain_line(domain)], _ORIGINAL)
        for name, domain in graph.originals.items()
    }
    kept = [
        Box([f"c{position}", type(each).__name__, *scope_lines(each.scope)], _KEPT)
        for position, each in graph.kept.items()
    ]
    edges = _edges(graph)
    levels = _levels(edges)
    caption = [whole.title, *_omissions(whole, graph)]

    # The gaps that a bracket spans must have room for its label.
    labels = [text_width(edge.label) // (edge.right - edge.left) for edge in edges]
    gaps = max(labels, default=0) + _BOX_GAP, _BOX_GAP, _BOX_GAP
    rows = duals, list(originals.values()), kept
    width = 2 * MARGIN + max(*map(_row_width, rows, gaps), *map(text_width, caption))
    top = bottom = MARGIN + _LEVEL_HEIGHT * max(levels, default=0)
    floors = []
    for row in rows:
        if row:
            bottom = _spread(row, width, top)
            top = bottom + max(_ROW_GAP, width // _FLATTEST_SLOPE)
        floors.append(bottom)

    canvas = Canvas()
    _draw_brackets(canvas, duals, edges, levels)
    for box, dual in zip(duals, graph.duals, strict=True):
        for end in _present(dual.scope, originals):
            # Straight down to below the tallest box first, to keep clear of it.
            canvas.line((box.x, box.bottom), (box.x, floors[0]), (end.x, end.top))
    for box, constraint in zip(kept, graph.kept.values(), strict=True):
        for end in _present(constraint.scope, originals):
            canvas.line((box.x, box.top), (end.x, end.bottom))
    for box in itertools.chain(*rows):
        canvas.box(box)
    for n, text in enumerate(caption, 1):
        canvas.text(width // 2, bottom + PADDING + n * LINE_HEIGHT, text)
    height = bottom + (len(caption) + 1) * LINE_HEIGHT + MARGIN
    return canvas.svg(whole.title, width, height)


def _edges(graph: Graph) -> list[_Edge]:
    """Return the edges between dual variables, the shortest first."""
    if graph.kind == "hidden":
        return []
    edges = [
        _Edge(i, j, listing(shared))
        for (i, first), (j, second) in itertools.combinations(enumerate(graph.duals), 2)
        if (shared := shared_variables(first, second))
    ]
    return sorted(edges, key=lambda edge: edge.right - edge.left)


def _levels(edges: Sequence[_Edge]) -> list[int]:
    """Put each bracket one level above the shorter ones that it overlaps."""
    levels: list[int] = []
    for edge in edges:
        below = (
            level
            for other, level in zip(edges, levels, strict=False)
            if other.left < edge.right and edge.left < other.right
        )
        levels.append(1 + max(below, default=0))
    return levels


def _draw_brackets(
    canvas: Canvas, boxes: Sequence[Box], edges: Sequence[_Edge], levels: Sequence[int]
) -> None:
    def foot(at: int, towards: int) -> int:
        """Longer brackets stand nearer the middle of a box, so that its own never cross."""
        others = [e.left + e.right - at for e in edges if at in (e.left, e.right)]
        others.sort(key=lambda other: (other > at, -other))
        box = boxes[at]
        return box.x - box.width // 2 + box.width * (others.index(towards) + 1) // (len(others) + 1)

    for (left, right, label), level in zip(edges, levels, strict=True):
        start, end, top = foot(left, right), foot(right, left), boxes[left].top
        y = top - level * _LEVEL_HEIGHT + PADDING // 2
        canvas.line((start, top), (start, y), (end, y), (end, top))
        # Brackets rise only from boxes, so a label is least in their way above a gap.
        before, after = boxes[(left + right - 1) // 2], boxes[(left + right + 1) // 2]
        canvas.label((before.x + after.x) // 2 + (before.width - after.width) // 4, y, label)


def _row_width(row: Sequence[Box], gap: int) -> int:
    return sum(box.width for box in row) + gap * max(len(row) - 1, 0)


def _spread(row: Sequence[Box], width: int, top: int) -> int:
    """Space the boxes evenly over the width, and return the bottom of the tallest."""
    room = width - 2 * MARGIN - _row_width(row, 0)
    left, gap = (MARGIN, room // (len(row) - 1)) if len(row) > 1 else (MARGIN + room // 2, 0)
    for box in row:
        box.x, box.top = left + box.width // 2, top
        left += box.width + gap
    return max(box.bottom for box in row)


def _present(scope: Iterable[str], originals: dict[str, Box]) -> list[Box]:
    return [originals[name] for name in dict.fromkeys(scope) if name in originals]


def _omissions(whole: Graph, part: Graph) -> list[str]:
    counts = {
        "dual variables": (len(part.duals), len(whole.duals)),
        "original variables": (len(part.originals), len(whole.originals)),
        "constraints not encoded": (len(part.kept), len(whole.kept)),
    }
    return [f"showing {n} of {total:,} {what}" for what, (n, total) in counts.items() if n < total]
