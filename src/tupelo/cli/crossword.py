"""`tupelo crossword`."""

import argparse
import contextlib
import dataclasses
import itertools
import json
from pathlib import Path
from typing import TYPE_CHECKING

from tupelo.cli import reading, searching, stopping
from tupelo.cli.exits import ANSWERED, STOPPED
from tupelo.cli.progress import Progress
from tupelo.model.errors import InputError
from tupelo.solving.options import Options
from tupelo.solving.result import TimeLimitError

if TYPE_CHECKING:
    from tupelo.crossword import Crossword
    from tupelo.crossword.fill import Fill

EXAMPLE = "tupelo crossword examples/grid.txt --words examples/words.txt --entries"

_SLOT_SECONDS = 10
_BLAME_SECONDS = 10
_VERDICTS = {True: "fills", False: "dead end", None: "not settled"}


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    add = parser.add_argument
    add("grid", metavar="GRID", help="text (. open, # block), .puz, .ipuz, or a size such as 6x6")
    add(
        "--words",
        action="extend",
        nargs="+",
        default=[],
        metavar="FILE",
        help="lists of WORD or WORD;SCORE (default: the system's)",
    )
    reading.add_charset(parser)
    add("--min-score", type=float, metavar="SCORE", help="leave out words that score less")
    add("--banned", metavar="FILE", help="a list of words to leave out")
    add("--repeats", action="store_true", help="let an entry stand twice")
    task = parser.add_mutually_exclusive_group().add_argument
    task("--improve", action="store_true", help="keep raising the score until --time-limit")
    task("--fills", type=int, metavar="N", help="print several fills")
    task("--all", action="store_true", help="print every fill")
    task("--slot", metavar="SLOT", help="list the words that fit a slot such as 1A")
    searching.add_time_limit(parser)
    add("--seed", type=int, default=0, metavar="N", help="get another fill (default: 0)")
    searching.add_threads(parser)
    add("--entries", action="store_true", help="print the entries and their scores too")
    add("-o", "--output", metavar="FILE", help="write the fill as .puz, .ipuz, .svg or text")
    add("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    """Fill the grid and print it."""
    Options(time_limit=arguments.time_limit, threads=arguments.threads)
    if arguments.output and (arguments.slot or arguments.all or arguments.fills is not None):
        raise InputError("--output takes one fill, so not --fills, --all or --slot")
    if arguments.fills is not None and not 0 < arguments.fills < 2**63:
        raise InputError(f"--fills must be 1 or more, not {arguments.fills}")
    with stopping.deferred():
        from tupelo.crossword import Crossword

    if arguments.output:
        _check_output(arguments)
    try:
        with stopping.alarm(arguments.time_limit):
            puzzle = Crossword(
                arguments.grid,
                *arguments.words,
                min_score=arguments.min_score,
                banned=arguments.banned,
                repeats=arguments.repeats,
                charset=arguments.charset,
            )
    except KeyboardInterrupt:
        if not arguments.slot:
            _Output(arguments).finish(False, [])
        reading.notify(f"stopped after {stopping.elapsed():.1f} s, while reading")
        return STOPPED
    for notice in puzzle.notices:
        reading.notify(notice)
    return _list_words(puzzle, arguments) if arguments.slot else _fill(puzzle, arguments)


def _check_output(arguments: argparse.Namespace) -> None:
    from tupelo.formats.crossword.files import check_writable

    check_writable(arguments.output)
    for given in filter(None, [arguments.grid, arguments.banned, *arguments.words]):
        with contextlib.suppress(OSError):
            if Path(given).samefile(arguments.output):  # its clues, or its words, would be lost
                raise InputError(f"{arguments.output}: it is an input; write the fill elsewhere")


def _fill(puzzle: "Crossword", arguments: argparse.Namespace) -> int:
    options = {"seed": arguments.seed, "threads": arguments.threads}
    options["time_limit"] = stopping.time_left(arguments.time_limit)
    output, best, progress, complete = _Output(arguments), list["Fill"](), Progress(), False

    def keep(fill: "Fill") -> None:
        best[:] = [fill]
        if arguments.improve and fill.score is not None:
            progress.say(f"mean score {fill.score:.2f}")

    with contextlib.suppress(TimeLimitError, KeyboardInterrupt):
        if arguments.all or arguments.fills:
            for fill in itertools.islice(puzzle.fills(**options), arguments.fills):
                output.add(fill)
        else:
            puzzle.fill(improve=arguments.improve, on_fill=keep, **options)
        complete = True
    progress.clear()
    for fill in best:
        output.add(fill)
    blame: list[str] = []
    if complete and not output.fills:
        left = stopping.time_left(arguments.time_limit)
        with contextlib.suppress(KeyboardInterrupt):
            blame = puzzle.blame(time_limit=_BLAME_SECONDS if left is None else left)
    elif arguments.improve and best and best[0].score is None:
        reading.notify("no word has a score, so there is nothing to improve")
    output.finish(complete, blame)
    if best and arguments.output:
        best[0].write(arguments.output)
    if not (complete or best):
        reading.notify(f"stopped after {stopping.elapsed():.1f} s and {output.fills:,} fills")
        return STOPPED
    if not output.fills:
        reading.notify(f"there is no fill: {_cause(blame, puzzle.slots)}")
    return ANSWERED


class _Output:
    """Fills are printed as they come."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.fills = 0
        self._json, self._entries = arguments.json, arguments.entries

    def add(self, fill: "Fill") -> None:
        if self._json:
            lead = ",\n" if self.fills else '{"fills": [\n'
            text = lead + json.dumps(dataclasses.asdict(fill) | {"score": fill.score})
        else:
            entries = [_line(each.slot, each.word, each.score) for each in fill.entries]
            mean = [] if fill.score is None else [f"mean score {fill.score:.2f}"]
            lines = [*fill.rows, "", *entries, *mean] if self._entries else fill.rows
            text = "\n" * (self.fills > 0) + "\n".join(lines) + "\n"
        with stopping.deferred():
            self.fills += 1
            print(text, end="", flush=True)

    def finish(self, complete: bool, blame: list[str]) -> None:
        if self._json:
            status = "SATISFIABLE" if self.fills else "UNSATISFIABLE" if complete else "UNKNOWN"
            rest = json.dumps({"status": status, "complete": complete, "blame": blame})
            print(("\n], " if self.fills else '{"fills": [], ') + rest.removeprefix("{"))


def _list_words(puzzle: "Crossword", arguments: argparse.Namespace) -> int:
    limit = _SLOT_SECONDS if arguments.time_limit is None else arguments.time_limit
    left = stopping.time_left(limit)
    words = puzzle.candidates(arguments.slot, time_limit=left, threads=arguments.threads)
    if arguments.json:
        print(json.dumps({"candidates": list(map(dataclasses.asdict, words))}))
        return ANSWERED
    for each in words:
        print(_line(each.word, each.score, _VERDICTS[each.fills]))
    if not words:
        reading.notify(f"no word fits {arguments.slot}")
    return ANSWERED


def _cause(blame: list[str], slots: dict[str, str]) -> str:
    named = ", ".join(f"{name} ({slots[name]})" for name in blame)
    if len(blame) == 1:
        return f"no word fits {named}"
    return f"no words fit {named} together" if blame else "no one corner is plainly to blame"


def _line(*fields: object) -> str:
    return "\t".join(str(field) for field in fields if field is not None)
