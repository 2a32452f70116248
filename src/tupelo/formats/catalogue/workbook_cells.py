"""A script: a workbook on standard input, and its sheets in JSON on standard output.

Its argument is the memory that it may take. For a broken workbook the JSON is the cause alone.

Calamine gives the values. It shows an error, or a formula that was never calculated, as an empty
cell, so a second pass over the file finds those, and the merged cells.
"""

import contextlib
import datetime
import io
import json
import posixpath
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from typing import IO, Any
from xml.etree import ElementTree

_ERROR = "an error"
_NO_RESULT = "a formula with no saved result; open the workbook in a spreadsheet, and save it"
_REFERENCE = re.compile(r"\$?([A-Z]+)\$?([0-9]+)", re.IGNORECASE)

_Lists = defaultdict[str, list[Any]]
"""By sheet: faults as (row, column, cause), or merges as (top, left, bottom, right)."""


def _text(cell: object) -> str:
    """Return what a spreadsheet would save in a CSV file, so that the number 16 is 16."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e18 else f"{cell:.15g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return str(cell.date())
    return str(cell)


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _ended(part: IO[bytes], *tags: str) -> Iterator[tuple[str, ElementTree.Element]]:
    """Yield the elements that have these names in any namespace, and then free each."""
    for _, element in ElementTree.iterparse(part):
        if element.tag.endswith(tags) and (tag := _local(element.tag)) in tags:
            yield tag, element
            element.clear()


def _position(reference: str) -> tuple[int, int]:
    if not (found := _REFERENCE.fullmatch(reference)):
        raise ValueError(f"{reference!r} names no cell")
    column = 0
    for letter in found[1].upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(found[2]), column - 1


def _scan_xlsx(archive: zipfile.ZipFile, faults: _Lists, merges: _Lists) -> None:
    parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    book = ElementTree.fromstring(archive.read(parts["xl/workbook.xml"]))
    links = ElementTree.fromstring(archive.read(parts["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): link.get("Target", "").lower() for link in links}
    stale = any(e.get("fullCalcOnLoad") in ("1", "true") for e in book.iterfind("{*}calcPr"))
    zeros: _Lists = defaultdict(list)
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        name = sheet.get("name", "")
        target = targets[next(v for key, v in sheet.attrib.items() if _local(key) == "id")]
        path = posixpath.normpath(posixpath.join("/xl", target.removeprefix("xl/")))[1:]
        if path not in parts:
            continue
        number = 0
        for tag, element in _ended(archive.open(parts[path]), "row", "mergeCell"):
            if tag == "mergeCell":
                corners = element.get("ref", "").split(":")
                merges[name].append((*_position(corners[0]), *_position(corners[-1])))
                continue
            number = int(element.get("r", number + 1))
            for c, cell in enumerate(element):
                if cell.get("t") == "e":
                    faults[name].append((number, _column(element, c), _ERROR))
                elif len(cell) and cell[0].tag.endswith("f"):
                    result = cell.findtext("{*}v")
                    if not result and (result is None or cell.get("t") != "str"):
                        faults[name].append((number, _column(element, c), _NO_RESULT))
                    elif stale and result == "0":
                        zeros[name].append((number, _column(element, c), _NO_RESULT))
                    elif result:
                        stale = False
    # Programs that cannot calculate save 0 for every result, and ask for a calculation on loading.
    for name in zeros if stale else ():
        faults[name] += zeros[name]


def _column(row: ElementTree.Element, c: int) -> int:
    """A cell without a reference follows the one before it."""
    for before in range(c, -1, -1):
        if reference := row[before].get("r"):
            return _position(reference)[1] + c - before
    return c


def _scan_ods(archive: zipfile.ZipFile, faults: _Lists, merges: _Lists) -> None:
    own_faults: list[Any] = []
    own_merges: list[Any] = []
    number = 1
    for tag, element in _ended(archive.open("content.xml"), "table-row", "table"):
        attributes = {_local(key): value for key, value in element.attrib.items()}
        if tag == "table":
            faults[attributes.get("name", "")] += own_faults
            merges[attributes.get("name", "")] += own_merges
            own_faults, own_merges, number = [], [], 1
            continue
        column, repeats = 0, int(attributes.get("number-rows-repeated", 1))
        for cell in element:
            pairs = [(_local(key), value) for key, value in cell.attrib.items()]
            said = dict(pairs)
            if ("value-type", "error") in pairs:
                own_faults.append((number, column, _ERROR))
            elif "formula" in said and not len(cell) and not any("value" in key for key in said):
                own_faults.append((number, column, _NO_RESULT))
            down, across = (int(said.get(f"number-{n}-spanned", 1)) for n in ("rows", "columns"))
            if down > 1 or across > 1:
                own_merges.append(
                    (number, column, number + down + repeats - 2, column + across - 1)
                )
            column += int(said.get("number-columns-repeated", 1))
        number += repeats


def _scan_xls(data: bytes, faults: _Lists, merges: _Lists) -> None:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    for sheet in book.sheets():
        merges[sheet.name] += [(r + 1, c, end, past - 1) for r, end, c, past in sheet.merged_cells]
        for r in range(sheet.nrows):
            kinds = enumerate(sheet.row_types(r))
            faults[sheet.name] += [(r + 1, c, _ERROR) for c, k in kinds if k == xlrd.XL_CELL_ERROR]


def _scan(data: bytes) -> tuple[_Lists, _Lists] | None:
    """Return the faults and the merges, or None for a file that only Calamine reads, as .xlsb."""
    found: tuple[_Lists, _Lists] = defaultdict(list), defaultdict(list)
    try:
        if not data.startswith(b"PK"):
            _scan_xls(data, *found)
            return found
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            (_scan_ods if "content.xml" in archive.namelist() else _scan_xlsx)(archive, *found)
    except MemoryError:
        raise
    except Exception:
        return None
    return found


def _workbook(data: bytes) -> dict[str, Any]:
    import python_calamine as calamine

    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    faults, merges = (scanned := _scan(data)) or (defaultdict(list), defaultdict(list))
    found = []
    for sheet in book.sheets_metadata:
        if sheet.typ == calamine.SheetTypeEnum.WorkSheet:
            cells = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            rows = [(n, [*map(_text, r)]) for n, r in enumerate(cells, 1) if r.count("") < len(r)]
            hidden = sheet.visible != calamine.SheetVisibleEnum.Visible
            lists = merges[sheet.name], faults[sheet.name]
            floats = {cell for row in cells for cell in row if type(cell) is float}
            decimals = [text for text in map(_text, floats) if text[-4:-3] == "."]
            found.append((sheet.name, hidden, rows, *lists, decimals))
    return {"sheets": found, "scanned": scanned is not None}


def _main() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has the limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[1]),) * 2)
    try:
        answer: object = _workbook(sys.stdin.buffer.read())
    except MemoryError:
        raise
    except BaseException as error:  # a panic in the library is no Exception
        answer = str(error) or type(error).__name__
    sys.stdout.write(json.dumps(answer))


if __name__ == "__main__":
    _main()
