"""Sequences, arrays and data frames, turned into a `Relation` a column at a time."""

import contextlib
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from operator import itemgetter
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tupelo.model.domain import Domain
from tupelo.model.errors import InputError
from tupelo.model.relation import STAR, Codes, Relation, code_type
from tupelo.model.times import listed
from tupelo.model.wildcard import ANY

_Column: TypeAlias = tuple[Domain, Codes]


def relation_of(rows: Any, scope: Sequence[str]) -> Relation:
    """Return the relation that holds a user's `rows`, one column for each name in `scope`."""
    if isinstance(rows, np.ndarray):
        rows = _matrix(rows, len(scope))
        return _assemble([array_column(column) for column in rows.T], len(rows))
    if hasattr(rows, "columns"):
        series = [rows[name] for name in _frame_columns(list(rows.columns), scope)]
        return _assemble([_frame_column(each) for each in series], len(rows))
    rows = _listed(rows, len(scope))
    columns = [object_column(list(map(itemgetter(c), rows))) for c in range(len(scope))]
    return _assemble(columns, len(rows))


def integer_relation(rows: NDArray[np.integer[Any]], stars: NDArray[np.bool_] | None) -> Relation:
    """Return the relation of an integer matrix whose cells are `ANY` where `stars` is true."""
    columns = [integer_column(column) for column in np.ascontiguousarray(rows.T)]
    if stars is not None:
        for (_, codes), starred in zip(columns, stars.T, strict=True):
            codes[starred] = STAR
    return _assemble(columns, len(rows))


def _assemble(columns: list[_Column], length: int) -> Relation:
    codes = np.array([codes for _, codes in columns]).reshape(len(columns), length)
    return Relation([labels for labels, _ in columns], codes)


def _matrix(rows: NDArray[Any], arity: int) -> NDArray[Any]:
    if np.any(getattr(rows, "mask", False)):
        raise InputError("the array has masked cells; use ANY for a cell that matches every value")
    rows = np.asarray(rows)
    if rows.ndim == 1 and rows.dtype.names and len(rows.dtype.names) == arity:
        return np.array([listed(rows[field]) for field in rows.dtype.names], object).T
    if rows.ndim == 1 and (arity == 1 or not len(rows)):
        return rows.reshape(len(rows), arity)
    if rows.ndim != 2 or rows.shape[1] != arity:
        raise InputError(f"the array has shape {rows.shape}, but (rows, {arity}) is needed")
    return rows


def _listed(rows: Any, arity: int) -> list[Sequence[Hashable]]:
    if not isinstance(rows, Iterable) or isinstance(rows, str | Mapping):
        kind = type(rows).__name__
        raise InputError(f"the rows must be a sequence, an array or a data frame, not a {kind}")
    given: list[Any] = sorted(rows, key=repr) if isinstance(rows, Set) else list(rows)
    if set(map(type, given)) <= {tuple, list} and set(map(len, given)) <= {arity}:
        return given
    return [_row(row, number, arity) for number, row in enumerate(given, 1)]


def _row(row: Any, number: int, arity: int) -> Sequence[Hashable]:
    if hasattr(row, "tolist"):
        row = listed(row)
    if arity == 1 and (isinstance(row, str | bytes) or not isinstance(row, Sequence)):
        return (row,)
    if not isinstance(row, Sequence):
        raise InputError(f"row {number} is {row!r}, not a sequence of {arity} values")
    if len(row) != arity:
        raise InputError(f"row {number} is {row!r}: it has {len(row)} values, not {arity}")
    return row


def _frame_columns(header: list[Hashable], scope: Sequence[str]) -> Sequence[Hashable]:
    """Match a frame's columns to the scope by name or, if no name says otherwise, by position."""
    if len(set(header)) < len(header):
        raise InputError(f"the data frame repeats a column name: {header}")
    if set(scope) <= set(header):
        return scope
    if len(header) == len(scope) and all(
        title == name or title not in scope for title, name in zip(header, scope, strict=True)
    ):
        return header
    raise InputError(f"the data frame's columns are {header}, which do not match the variables")


def _frame_column(series: Any) -> _Column:
    if isinstance(series.dtype, np.dtype) and series.dtype.kind in "iubf":
        return array_column(series.to_numpy())
    return object_column(series.to_list())


def array_column(cells: NDArray[Any]) -> _Column:
    """Return labels for the items of any array, and the code of each."""
    if cells.dtype.kind in "iu":
        return integer_column(np.ascontiguousarray(cells))
    if cells.dtype.kind == "O":
        return object_column(cells.tolist())
    return _sorted_column(cells)


def integer_column(cells: NDArray[np.integer[Any]], longest: int = 64) -> _Column:
    """Return labels for these numbers, and the code of each.

    The labels are a range if that is no longer than the cells, or than `longest`.
    """
    low, high = (int(cells.min()), int(cells.max())) if len(cells) else (0, -1)
    size = high - low + 1
    if size > max(len(cells), longest):
        return _sorted_column(cells)
    # Close-packed numbers need no sorting: a code is a distance from the least.
    kind = code_type(size)
    codes = np.subtract(cells, cells.dtype.type(low), dtype=kind, casting="unsafe")
    return Domain(range(low, high + 1)), codes


def _sorted_column(cells: NDArray[Any]) -> _Column:
    labels, codes = np.unique(cells, return_inverse=True)
    return Domain(tuple(listed(labels))), codes.astype(code_type(len(labels)))


def object_column(cells: list[Any], few: bool = False) -> _Column:
    """Return labels for these values, and the code of each. For `few`, NumPy would be slower."""
    try:
        labels = [cell for cell in dict.fromkeys(cells) if cell is not ANY]
    except TypeError as error:
        raise InputError(f"a cell is not hashable ({error})") from None
    if not few and set(map(type, labels)) == {int} and max(map(abs, labels)) < 2**63:
        with contextlib.suppress(TypeError):  # ANY is not a number
            return integer_column(np.array(cells, np.int64))
    code = {label: position for position, label in enumerate(labels)} | {ANY: STAR}
    codes = np.fromiter(map(code.__getitem__, cells), code_type(len(labels)), len(cells))
    return Domain(tuple(labels)), codes


def positions(lengths: NDArray[np.int64]) -> NDArray[np.int64]:
    """Return each item's place in its own list, for lists of these lengths laid end to end."""
    starts: NDArray[np.int64] = (lengths.cumsum() - lengths).repeat(lengths)
    return np.arange(len(starts)) - starts
