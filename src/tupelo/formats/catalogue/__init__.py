"""Catalogues: a table in each CSV file of a folder, or in each sheet of a workbook."""

import re
from pathlib import Path

from tupelo.formats import kinds
from tupelo.formats.catalogue import delimited, words, workbook
from tupelo.formats.catalogue.catalogue import Catalogue, add_price_sheets
from tupelo.formats.catalogue.grid import Grid
from tupelo.formats.catalogue.roles import with_roles
from tupelo.formats.catalogue.selection import grids_in
from tupelo.formats.catalogue.sheet import Sheet
from tupelo.formats.source import content
from tupelo.formats.text import decoded
from tupelo.model.errors import InputError
from tupelo.model.problem import Problem

_LITTER = re.compile(r"\..*|~.*|thumbs\.db|desktop\.ini", re.IGNORECASE)
"""The lock files of Excel and LibreOffice, and what file managers leave."""


def read_catalogue(path: Path, charset: str | None) -> Problem:
    """Return the problem that a folder, a CSV file or a workbook states."""
    notices: list[str] = []
    return Catalogue(with_roles(_grids(path, charset, notices), notices), notices)


def read_prices(problem: Problem, path: Path, charset: str | None) -> None:
    """Give the problem the prices in a folder, a CSV file or a workbook."""
    notices: list[str] = []
    grids = with_roles(_grids(path, charset, notices), notices, price_list=True)
    add_price_sheets(problem, grids, notices)


def _grids(path: Path, charset: str | None, notices: list[str]) -> list[Grid]:
    files = _files_in(path, notices) if path.is_dir() else [path]
    if not (grids := grids_in(read_sheets(files, charset, notices), notices)):
        raise InputError(f"{path}: there is no table in it (.csv, .tsv, .xlsx or .ods)")
    return grids


def read_sheets(files: list[Path], charset: str | None, notices: list[str]) -> list[Sheet]:
    """Return the sheets that are not empty, in the order of their files."""
    plain = [file for file in files if kinds.suffix(file) not in kinds.WORKBOOKS]
    texts = decoded([(str(file), content(file)) for file in plain], charset, notices)
    found = dict(zip(plain, delimited.sheets(plain, texts, notices), strict=True))
    notices += [f"{file}: it is empty" for file, sheet in found.items() if not sheet.rows]
    sheets: list[Sheet] = []
    for file in files:
        sheets += [found[file]] if file in found else workbook.sheets(file, notices)
    for sheet in sheets:
        if not sheet.rows:
            sheet.check_values()
    return [sheet for sheet in sheets if sheet.rows]


def _files_in(folder: Path, notices: list[str]) -> list[Path]:
    try:
        entries = sorted((p for p in folder.iterdir() if not _LITTER.fullmatch(p.name)), key=_order)
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}") from None
    entries = [p for p in entries if not words.IGNORED_SHEET.search(kinds.uncompressed(p).stem)]
    files = [each for each in entries if kinds.is_catalogue(each) and not each.is_dir()]
    if others := sorted({each.name for each in entries} - {each.name for each in files}):
        more = f" and {len(others) - 5} more" if len(others) > 5 else ""
        notices.append(f"{folder}: not read, being no table: {', '.join(others[:5])}{more}")
    return files


def _order(path: Path) -> tuple[str, str]:
    """Put table2 before table10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), path.name.casefold()), path.name
