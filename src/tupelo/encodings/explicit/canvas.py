"""Boxes, lines and labels as SVG."""

import dataclasses
from html import escape

from tupelo.encodings.explicit.captions import columns

LINE_HEIGHT = 16
PADDING = 8
MARGIN = 12

_FONT_SIZE = 12
_CHARACTER_WIDTH = 7.3
"""Fixed-pitch fonts are about 0.6 of their size wide, so a text needs no measuring."""

_INK = "#1f2933"
_LINE = "#6b7785"


def text_width(text: str) -> int:
    """Return the room that a line of text takes."""
    return round(_CHARACTER_WIDTH * columns(text))


@dataclasses.dataclass
class Box:
    """A node: a name in bold, and lines below it. `x` is its middle and `top` its upper side."""

    lines: list[str]
    style: str
    x: int = 0
    top: int = 0

    @property
    def width(self) -> int:
        return max(map(text_width, self.lines)) + 2 * PADDING

    @property
    def bottom(self) -> int:
        return self.top + LINE_HEIGHT * len(self.lines) + PADDING


class Canvas:
    """Collects shapes. Styles are attributes, since a style sheet would leak into a notebook."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._shapes: list[str] = []

    def line(self, *points: tuple[int, int]) -> None:
        """Draw a line through the points, behind everything else."""
        route = " ".join(f"{x},{y}" for x, y in points)
        self._lines.append(f'<polyline points="{route}" fill="none" stroke="{_LINE}"/>')

    def box(self, box: Box) -> None:
        """Draw a node."""
        self._rectangle(box.x, box.top, box.width, box.bottom - box.top, box.style)
        for n, text in enumerate(box.lines):
            self.text(box.x, box.top + (PADDING + (2 * n + 1) * LINE_HEIGHT) // 2, text, bold=not n)

    def label(self, x: int, y: int, text: str) -> None:
        """Write over a line, hiding it."""
        width = text_width(text) + PADDING
        self._rectangle(x, y - LINE_HEIGHT // 2, width, LINE_HEIGHT, 'fill="white"')
        self.text(x, y, text)

    def text(self, x: int, y: int, text: str, bold: bool = False) -> None:
        """Write a line of text with its middle at the point."""
        weight = ' font-weight="bold"' if bold else ""
        baseline = y + _FONT_SIZE // 3
        self._shapes.append(f'<text x="{x}" y="{baseline}"{weight}>{escape(text)}</text>')

    def svg(self, title: str, width: int, height: int) -> str:
        """Return the document."""
        opening = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="DejaVu Sans Mono, Menlo, monospace" '
            f'font-size="{_FONT_SIZE}" text-anchor="middle" fill="{_INK}" role="img">'
        )
        paper = f'<rect width="{width}" height="{height}" fill="white"/>'
        parts = opening, f"<title>{escape(title)}</title>", paper, *self._lines, *self._shapes
        return "\n".join([*parts, "</svg>\n"])

    def _rectangle(self, x: int, top: int, width: int, height: int, style: str) -> None:
        place = f'x="{x - width // 2}" y="{top}" width="{width}" height="{height}"'
        self._shapes.append(f"<rect {place} {style}/>")
