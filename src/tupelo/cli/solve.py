"""`tupelo solve`."""

import argparse

from tupelo.cli import reading, reports, searching, stopping
from tupelo.cli.exits import ANSWERED, STOPPED
from tupelo.cli.progress import Progress
from tupelo.model.errors import UnsupportedError
from tupelo.solving.result import Result, Stats, Status, TimeLimitError

EXAMPLE = "tupelo solve problem.xml.lzma --time-limit 60"

_NOTHING_YET = Result(
    status=Status.UNKNOWN, solution=None, stats=Stats(nodes=0, checks=0, seconds=0)
)


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    reading.add_file(parser)
    searching.add_options(parser)
    parser.add_argument("--all", action="store_true", help="print every solution")
    parser.add_argument(
        "--dearest",
        action="store_true",
        help="seek the greatest total of the prices, not the least",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    """Solve the file and print the answer."""
    report = (reports.Json if arguments.json else reports.Lines)(arguments.all)
    progress = Progress()
    search = None

    def improved() -> None:
        if search and (objective := search.summary().objective) is not None:
            progress.clear()
            report.improvement(objective)

    try:
        with searching.started(arguments, report.notice, progress) as search:
            if arguments.all:
                for solution in search.solutions():
                    progress.clear()
                    with stopping.deferred():
                        report.solution(solution)
                complete = True
            else:
                progress.standing = lambda: reports.standing(search.summary())
                search.seek(improved)
                result = search.summary()
                unproved = result.objective is not None and result.status is not Status.OPTIMUM
                complete = result.status is not Status.UNKNOWN and not unproved
    except (TimeLimitError, KeyboardInterrupt):
        complete = False
    except UnsupportedError:
        report.unsupported()
        raise
    with stopping.deferred():
        result, best = (search.summary(), search.best) if search else (_NOTHING_YET, None)
        report.finish(result, best, complete)
    return ANSWERED if complete else STOPPED
