"""What the commands that search a file share: their flags, and the steps up to the search."""

import argparse
import contextlib
import dataclasses
import sys
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from tupelo.cli import stopping
from tupelo.cli.progress import Progress
from tupelo.model.errors import InputError
from tupelo.solving.options import ENCODINGS, Options
from tupelo.solving.paper.algorithms import ORDERS

if TYPE_CHECKING:
    from tupelo.model.problem import Problem
    from tupelo.solving.run import Run


def add_file(parser: argparse.ArgumentParser, metavar: str = "FILE") -> None:
    """Add the arguments that name the problem."""
    parser.add_argument(
        "file",
        metavar=metavar,
        help="an XCSP file (- for standard input), a CSV file, a folder of them, or a workbook",
    )
    add_charset(parser)
    parser.add_argument(
        "--prices", metavar="FILE", help="a price list to go with it: sheets, or weighted XCSP 2.1"
    )
    parser.add_argument(
        "--strict", action="store_true", help="fail if anything in a catalogue is in doubt"
    )


def add_charset(parser: argparse.ArgumentParser) -> None:
    """Add the flag for the encoding of plain text."""
    parser.add_argument(
        "--charset", metavar="NAME", help="of text that is not Unicode, such as cp1250"
    )


def add_order(parser: argparse.ArgumentParser) -> None:
    """Add the flag for the variable ordering of the paper's algorithms."""
    parser.add_argument(
        "--order",
        choices=ORDERS,
        help="how the paper's algorithms pick variables (default: dom/deg)",
    )


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each field of `Options`."""
    parser.add_argument(
        "--algorithm",
        default="auto",
        metavar="NAME",
        help="one from the paper, such as MAC-PW-ACd (default: auto, the tuned engine)",
    )
    add_order(parser)
    parser.add_argument(
        "--encoding", choices=ENCODINGS, default="auto", help="force an encoding (default: auto)"
    )
    add_time_limit(parser)
    parser.add_argument(
        "--seed", type=int, default=0, metavar="N", help="vary the search (default: 0)"
    )
    add_threads(parser)
    add_scheduler(parser)


def add_time_limit(parser: argparse.ArgumentParser) -> None:
    """Add the flag that limits the whole command."""
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="stop after this long, reading included"
    )


def add_threads(parser: argparse.ArgumentParser) -> None:
    """Add the flag for the number of threads."""
    parser.add_argument(
        "--threads",
        type=lambda text: int(text) if text.isdecimal() and len(text) < 10 else text,
        default=1,
        metavar="N",
        help="search on so many threads, or on all cores with 'all' (default: 1)",
    )


def add_scheduler(parser: argparse.ArgumentParser) -> None:
    """Add the flag that sends the work to a cluster."""
    parser.add_argument("--scheduler", metavar="ADDRESS", help="send the work to a Dask cluster")


def read(
    file: str, charset: str | None, notify: Callable[[str], None], time_limit: float | None = None
) -> "Problem":
    """Read the file within the time limit, and pass on the reader's notices."""
    # NumPy's start-up turns an interrupt into an ImportError, so signals wait until it is over.
    with stopping.deferred():
        from tupelo import formats

    with stopping.alarm(time_limit):
        problem = formats.read(file, charset=charset)
    for notice in problem.notices:
        notify(notice)
    return problem


def notify(text: str) -> None:
    """Tell the user something, away from the answer."""
    print(f"tupelo: {text}", file=sys.stderr)


@contextlib.contextmanager
def started(
    arguments: argparse.Namespace, notify: Callable[[str], None], progress: Progress
) -> Iterator["Run"]:
    """Read the file and give the run, ready to start, with the time that is left."""
    options = Options.among(vars(arguments))
    problem = read(arguments.file, arguments.charset, notify, options.time_limit)
    from tupelo.solving.run import Run

    options = dataclasses.replace(options, time_limit=stopping.time_left(options.time_limit))
    try:
        run = Run(problem, options, progress.show if progress.enabled else None)
        arguments.kept.append(run)
        yield run
    except InputError as error:
        raise type(error)(f"{arguments.file}: {error}") from None
    finally:
        progress.clear()
