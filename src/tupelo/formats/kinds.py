"""Which kind of file a path names."""

import os
from typing import TYPE_CHECKING, TypeGuard

if TYPE_CHECKING:  # importing it is a twentieth of a short run
    from pathlib import Path

DELIMITED = (".csv", ".tsv", ".tab")
WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")

_COMPRESSED = (".gz", ".bz2", ".xz", ".lzma")


def uncompressed(path: "Path") -> "Path":
    """Return the path without a suffix such as .gz."""
    return path.with_suffix("") if path.suffix.lower() in _COMPRESSED else path


def suffix(path: str | os.PathLike[str]) -> str:
    """Return the suffix that tells the content, in lower case."""
    stem, last = os.path.splitext(os.path.normpath(path).lower())  # noqa: PTH122
    return os.path.splitext(stem)[1] if last in _COMPRESSED else last  # noqa: PTH122


def is_catalogue(path: object) -> TypeGuard[str | os.PathLike[str]]:
    """Return whether it is the path of a folder, a CSV file or a workbook."""
    if not (isinstance(path, str | os.PathLike) and path):
        return False
    return suffix(path) in DELIMITED + WORKBOOKS or os.path.isdir(path)  # noqa: PTH112 (never raises)
