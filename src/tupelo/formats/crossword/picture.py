"""A grid as a numbered SVG picture."""

import re
from html import escape

from tupelo.formats.crossword.grid import BLOCK, OPEN, Grid
from tupelo.formats.crossword.puzzle import CIRCLED, OMITTED, SHADED, Puzzle

HOLDS = ("bars", CIRCLED, SHADED, OMITTED)

_SIDE = 32
_CONTROL = re.compile("[\0-\x1f\ud800-\udfff\ufffe\uffff]")


def as_bytes(puzzle: Puzzle, fill: Grid) -> bytes:
    """Return the picture."""
    width, height = _SIDE * len(fill.rows[0]) + 2, _SIDE * len(fill.rows) + 2
    numbers, half = fill.numbers(), _SIDE // 2
    shapes, small, letters = [], [], []
    for cell, text in fill.contents():
        if cell in puzzle.marked(OMITTED):
            continue
        x, y = _SIDE * cell[1] + 1, _SIDE * cell[0] + 1
        shade = (
            ' fill="#222"' if text == BLOCK else ' fill="#ccc"' * (cell in puzzle.marked(SHADED))
        )
        shapes.append(f'<rect x="{x}" y="{y}" width="{_SIDE}" height="{_SIDE}"{shade}/>')
        if cell in puzzle.marked(CIRCLED):
            shapes.append(f'<circle cx="{x + half}" cy="{y + half}" r="{half}" fill="none"/>')
        if cell in numbers:
            small.append(f'<text x="{x + 2}" y="{y + 9}">{numbers[cell]}</text>')
        if text not in (BLOCK, OPEN):
            size = f' font-size="{min(38 / len(text), 14):.3g}"' * (len(text) > 1)
            shown = escape(_CONTROL.sub("?", text))
            letters.append(f'<text x="{x + half}" y="{y + 26}"{size}>{shown}</text>')
    for before, (r, c) in sorted(fill.bars):
        path = f"M{_SIDE * c + 1} {_SIDE * r + 1}{'v' if before[0] == r else 'h'}{_SIDE}"
        shapes.append(f'<path d="{path}" stroke-width="4"/>')
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        f'width="{width}" height="{height}" font-family="sans-serif">',
        f'<g fill="#fff" stroke="#222">{"".join(shapes)}</g>',
        f'<g font-size="8">{"".join(small)}</g>',
        f'<g font-size="18" text-anchor="middle">{"".join(letters)}</g>',
        "</svg>\n",
    ]
    return "\n".join(lines).encode()
