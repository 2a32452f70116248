"""The sheets of an Excel or OpenDocument workbook.

The library that reads them aborts the process when a sheet would not fit in memory, which one
far-off cell can bring about. So it runs in a process of its own.
"""

import json
import subprocess
import sys
from pathlib import Path

from tupelo.formats import limits
from tupelo.formats.catalogue import words
from tupelo.formats.catalogue.sheet import Fault, Merge, Sheet, sheet_of
from tupelo.model.errors import InputError, UnsupportedError
from tupelo.model.notices import Doubt


def sheets(file: Path, notices: list[str]) -> list[Sheet]:
    """Return every sheet, hidden or not, unless its name says to ignore it."""
    try:
        stream = file.open("rb")
    except (OSError, ValueError) as error:
        raise InputError(f"{file}: {getattr(error, 'strerror', error)}") from None
    script = Path(__file__).with_name("workbook_cells.py")
    command = [sys.executable, "-P", str(script), str(limits.MAX_WORKBOOK_MEMORY)]
    with stream:
        done = subprocess.run(command, stdin=stream, capture_output=True, check=False)
    if done.returncode:
        raise UnsupportedError(
            f"{file}: it cannot be read within {limits.MAX_WORKBOOK_MEMORY >> 30} GB; "
            "look for a stray cell far from the table (Ctrl+End)"
        )
    answer = json.loads(done.stdout)
    if isinstance(answer, str):
        raise InputError(f"{file}: it cannot be read as a workbook ({answer})")
    if not answer["scanned"]:
        cause = "any errors and merged cells in it were read as empty; save it afresh as .xlsx"
        notices.append(Doubt(f"{file}: {cause}"))
    found = []
    for name, hidden, rows, merges, faults, decimals in answer["sheets"]:
        place = f"{file}, sheet {name!r}"
        sheet = sheet_of(
            name, place, rows, [*map(Merge._make, merges)], [*map(Fault._make, faults)]
        )
        if not words.IGNORED_SHEET.search(name):
            found.append(sheet._replace(decimals=set(decimals)))
            if hidden and rows:
                notices.append(f"{place}: it is hidden, and was read like the others")
    return found
