"""The `tupelo` command: argument parsing and printing only."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from tupelo.cli import stopping
from tupelo.cli.exits import BAD_INPUT, STOPPED
from tupelo.model.errors import InputError


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    return _execute(sys.argv[1:] if argv is None else argv, [])


def _execute(argv: Sequence[str], kept: list[object]) -> int:
    """A command puts in `kept` what is slow to free, and the caller decides when that goes."""
    from tupelo.cli.parser import parse

    try:
        command, arguments = parse(argv)
        arguments.kept = kept
        return command(arguments)
    except InputError as error:
        print(f"tupelo: {error}", file=sys.stderr)
        return BAD_INPUT
    except MemoryError:
        print("tupelo: out of memory", file=sys.stderr)
        return STOPPED
    except KeyboardInterrupt:
        print("tupelo: interrupted", file=sys.stderr)
        return STOPPED


def run() -> NoReturn:
    """Be the whole process: settings that a library must leave alone are made here."""
    stopping.treat_termination_as_interrupt()
    # Tupelo does no linear algebra, and starting its threads is a good part of NumPy's load time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000, 100, 100)  # nearly every object lives to the end
    sys.set_int_max_str_digits(0)  # counts have any length
    if isinstance(sys.stdout, io.TextIOWrapper):  # the terminal may lack a letter of the user's
        sys.stdout.reconfigure(errors="backslashreplace")
    kept: list[object] = []
    try:
        status = _execute(sys.argv[1:], kept)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        status = STOPPED
    except OSError as error:
        print(f"tupelo: {error.strerror or error}", file=sys.stderr)
        status = STOPPED
    sys.stderr.flush()
    os._exit(status)  # freeing a large problem piece by piece would only keep the user waiting
