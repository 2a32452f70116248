"""The experiments on crosswords: Tables 2 and 4."""

import functools
from collections.abc import Collection, Sequence
from pathlib import Path

from tupelo.formats.crossword.files import read_grid
from tupelo.formats.crossword.grid import Grid
from tupelo.formats.crossword.words import read_words
from tupelo.model.errors import InputError
from tupelo.solving.paper.algorithms import with_plain
from tupelo.study import published
from tupelo.study.findings import Experiment, reported
from tupelo.study.lab import Lab
from tupelo.study.measures import Mean
from tupelo.study.recipes import Recipe, recipe, words_fingerprint
from tupelo.study.settings import Settings


def _plan(paper: Collection[str], algorithms: Sequence[str], lab: Lab) -> None:
    path, charset = lab.settings.words, lab.settings.charset
    words = words_fingerprint(read_words(path, phrases=False, charset=charset))
    for name, grid in lab.each(_grids(lab.settings.grids, paper)):
        problem = recipe("crossword", name, grid.rows, path, charset, words)
        lab.run_single(name, problem, with_plain(algorithms))


def _paper(
    times: dict[str, published.Times], algorithms: Sequence[str], label: str, _: Recipe
) -> dict[str, Mean]:
    return reported(algorithms, times.get(label), published.CROSSWORD_LIMIT)


_HIDDEN = published.TABLE_2, ("MGAC-2001", "MHAC-2001", "MHAC-2001-full")
_DUAL = published.TABLE_4, ("MGAC-2001", "MAC-2001", "MAC-PW-AC")
_NOTE = (
    "Entries with spaces or punctuation are left out of the word list. The paper's list is lost, "
    "so a puzzle may have another answer here."
)

TABLE_2 = Experiment(
    "Table 2: the hidden encoding on crosswords",
    "MHAC-2001 is up to 3 times faster than MGAC-2001 on hard puzzles. Assigning dual variables "
    "too is sometimes far better and sometimes far worse.",
    [("MGAC-2001", "MHAC-2001"), ("MHAC-2001", "MHAC-2001-full")],
    functools.partial(_plan, *_HIDDEN),
    seconds=(2.7, 7.5, 2_000),
    paper=functools.partial(_paper, *_HIDDEN),
    note=_NOTE,
)

TABLE_4 = Experiment(
    "Table 4: the dual encoding on crosswords",
    "MAC-PW-AC is much faster than MAC-2001 on every puzzle. Against MGAC-2001 it wins some and "
    "loses others.",
    [("MAC-2001", "MAC-PW-AC"), ("MGAC-2001", "MAC-PW-AC")],
    functools.partial(_plan, *_DUAL),
    seconds=(2.7, 7.5, 2_000),
    paper=functools.partial(_paper, *_DUAL),
    note=_NOTE,
)


def check_inputs(settings: Settings) -> None:
    """Raise now what would otherwise stop the study halfway."""
    read_words(settings.words, phrases=False, charset=settings.charset)
    _grids(settings.grids, published.TABLE_4)


def _grids(given: Sequence[str], papers: Collection[str]) -> list[tuple[str, Grid]]:
    """Return the named grids. A folder stands for the paper's puzzles, as far as it has them."""
    squares = [name for name in papers if "x" in name]
    sources: list[str] = []
    for each in given or squares:
        if not Path(each).is_dir():
            sources.append(each)
            continue
        files = sorted(Path(each).glob("*.txt"))
        if not files:
            raise InputError(f"{each}: there are no grids (*.txt) in this folder")
        known = [str(file) for file in files if file.stem in papers]
        sources += known + squares if known else map(str, files)
    return [
        (Path(each).name.removesuffix(".txt"), read_grid(each)) for each in dict.fromkeys(sources)
    ]
