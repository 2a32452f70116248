"""The pictures of a report, as PNG. This is the only module that imports Matplotlib."""

import io
import itertools
import math
from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis as Scale
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from tupelo.solving.paper.algorithms import variant
from tupelo.study.findings import Axis, Findings, Pair, Row
from tupelo.study.measures import Ratio, comparable, compared, mean
from tupelo.study.selection import TIGHT_MARK

_COLOURS = ("#222222", "#e69f00", "#d55e00", "#56b4e9", "#0072b2")
"""Told apart with any colour vision. The two algorithms of one encoding share a hue."""
_WAYS = {
    "paper": "#222222",
    "both plain": "#009e73",
    "plain baseline": "#999999",
    "both tuned": "#cc79a7",
}
_TIMES = {"seconds": "time", "seconds_with_setup": "with set-up"}
_EASIER = "easier runs only"
_DPI = 80


def picture(found: Findings) -> bytes | None:
    """Return a figure's curves and ratios, or a table's ratios beside the paper's."""
    pairs = [pair for pair in found.experiment.pairs if found.variants(pair)]
    if not pairs:
        return None
    axis = found.experiment.axis
    figure = _figure(found, pairs, axis) if axis else _table(found, pairs)
    figure.suptitle(found.experiment.title, fontsize=11)
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=_DPI, metadata={"Software": None})
    return file.getvalue()


def _figure(found: Findings, pairs: list[Pair], axis: Axis) -> Figure:
    figure = Figure((11, 7), layout="constrained")
    grid = figure.add_gridspec(2, 1)
    top, bottom = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    xs = [row.kind.arguments[axis.argument] for row in found.rows]
    wide = 0 < 10 * min(xs) < max(xs)
    means = top.subplots(1, 2)
    work = "nodes" if found.searched else "checks"
    for axes, measure in zip(means, ("seconds", work), strict=True):
        key = _curves(axes, found, xs, measure)
    top.legend(handles=key, loc="outside right center", frameon=False, fontsize=9)
    timed = list(itertools.product(pairs, ["seconds"] if found.searched else _TIMES))
    ratios = bottom.subplots(1, len(timed), squeeze=False)[0]
    for axes, (pair, measure) in zip(ratios, timed, strict=True):
        axes.axhline(1, color="grey", lw=1)
        for x, row in zip(xs, found.rows, strict=True):
            for way, ratio in _ratios(found, row, pair, measure):
                aside = 1 + 0.05 * (list(_WAYS).index(way) - 2)
                place = x * aside if wide else x + (aside - 1) * (max(xs) - min(xs)) / 2
                _point(axes, place, ratio, _WAYS[way], upright=True)
        axes.set_yscale("log")
        axes.set_ylim(_with_one(*axes.get_ylim()))
        _ticks(axes.yaxis)
        axes.set_title(f"{pair[0]} / {pair[1]}, {_TIMES[measure]}", fontsize=9)
    stars = ["*" * row.label.endswith(TIGHT_MARK) for row in found.rows]
    for axes in *means, *ratios:
        if wide:
            axes.set_xscale("log")
        axes.set_xticks(xs, [f"{x:g}{star}" for x, star in zip(xs, stars, strict=True)], fontsize=8)
        axes.set_xlabel(axis.name + " (* tight)" * any(stars))
        axes.grid(alpha=0.25)
    bottom.legend(handles=_key(found, "^v"), loc="outside lower center", ncols=7, frameon=False)
    return figure


def _curves(axes: Axes, found: Findings, xs: list[float], measure: str) -> list[Line2D]:
    """A curve ends where runs were cut. Bounds that meet at the time limit are no tie."""
    names = list(dict.fromkeys(variant(name)[0] for name in found.algorithms))
    step = max((len(_COLOURS) - 1) // max(len(names) - 1, 1), 1)
    key = []
    for name in found.algorithms:
        tuned, plain = variant(name)
        colour = _COLOURS[names.index(tuned) * step % len(_COLOURS)]
        points = [
            (x, mean(row.trials, name, measure))
            for x, row in zip(xs, found.rows, strict=True)
            if row.has(name)
        ]
        known = [math.nan if each.cut or not each.value else each.value for _, each in points]
        style: dict[str, Any] = {
            "color": colour,
            "lw": 1.2,
            "ls": "--" if plain else "-",
            "marker": "s" if plain else "o",
        }
        key += axes.plot([x for x, _ in points], known, label=name, ms=4, **style)
        for x, each in points:
            if each.cut and each.value:
                axes.plot(x, each.value, **_style(colour, "^"))
    if any(mean(row.trials, name, measure).value for row in found.rows for name in row.trials[0]):
        axes.set_yscale("log")
    axes.set_ylabel(f"mean {measure}")
    return [*key, _mark("at least: runs were cut", "grey", "^")]


def _table(found: Findings, pairs: list[Pair]) -> Figure:
    figure = Figure((4.5 + 2.6 * len(pairs), 1.9 + 0.32 * len(found.rows)), layout="constrained")
    panels = figure.subplots(1, len(pairs), sharey=True, squeeze=False)[0]
    for axes, pair in zip(panels, pairs, strict=True):
        axes.axvline(1, color="grey", lw=1)
        for y, row in enumerate(found.rows):
            axes.axhspan(y - 0.5, y + 0.5, color="grey", alpha=0.08 * (y % 2), lw=0)
            for way, ratio in _ratios(found, row, pair):
                shift = 0.2 * (list(_WAYS).index(way) - 1.5)
                _point(axes, y + shift, ratio, _WAYS[way], upright=False)
        axes.set_xscale("log")
        axes.set_xlim(_with_one(*axes.get_xlim()))
        _ticks(axes.xaxis)
        axes.grid(axis="x", alpha=0.25)
        axes.set_xlabel("time of {} / {}".format(*pair), fontsize=9)
    # A grid's name is the user's text, not a formula.
    labels = [row.label for row in found.rows]
    panels[0].set_yticks(range(len(labels)), labels, parse_math=False, fontsize=9)
    panels[0].set_ylim(len(labels) - 0.5, -0.5)
    figure.legend(
        handles=_key(found, "><"), loc="outside lower center", ncols=4, frameon=False, fontsize=9
    )
    return figure


def _ratios(
    found: Findings, row: Row, pair: Pair, measure: str = "seconds"
) -> Iterator[tuple[str, Ratio]]:
    ways = {way: two for way, two in found.variants(pair).items() if row.has(*two)}
    if ways and (papers := row.papers_ratio(pair)):
        yield "paper", papers
    for way, two in ways.items():
        trials = comparable(row.trials, *two)
        ratio = compared(trials, *two, measure)
        yield way, ratio if len(trials) == len(row.trials) else ratio._replace(bound=_EASIER)


def _point(axes: Axes, place: float, ratio: Ratio, colour: str, upright: bool) -> None:
    """Draw a ratio and its interval, as far as they are finite."""
    if ratio.value is None or not 0 < ratio.value < math.inf:
        return
    ends = [end if 0 < end < math.inf else ratio.value for end in ratio.interval or ()]
    marker = dict(zip(("", "≥", "≤", _EASIER), "o^vx" if upright else "o><x", strict=True))[
        ratio.bound
    ]
    for values, style in (
        (ends, {"color": colour, "lw": 1}),
        ([ratio.value], _style(colour, marker)),
    ):
        places = [place] * len(values)
        axes.plot(*((places, values) if upright else (values, places)), **style)


def _with_one(low: float, high: float) -> tuple[float, float]:
    return min(low, 0.45), max(high, 2.2)


def _ticks(scale: Scale) -> None:
    low, high = scale.get_view_interval()
    scale.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 100 * low else (1,), numticks=6))
    scale.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    scale.set_minor_formatter(NullFormatter())


def _key(found: Findings, bounds: str) -> list[Line2D]:
    ways = {
        way
        for pair in found.experiment.pairs
        for row in found.rows
        for way, _ in _ratios(found, row, pair)
    }
    key = [_mark(way, colour, "o") for way, colour in _WAYS.items() if way in ways]
    marks = zip(("at least", "at most", _EASIER), f"{bounds}x", strict=True)
    return [*key, *(_mark(label, "grey", marker) for label, marker in marks)]


def _style(colour: str, marker: str) -> dict[str, Any]:
    """A bound is hollow, and points to where the true value lies."""
    face = colour if marker == "o" else "white"
    return {"color": colour, "marker": marker, "markerfacecolor": face, "ms": 5, "linestyle": ""}


def _mark(label: str, colour: str, marker: str) -> Line2D:
    return Line2D([], [], label=label, **_style(colour, marker))
