"""Rows of a table that one product can match together."""

from collections.abc import Hashable, Sequence

from tupelo.formats.catalogue.grid import Column
from tupelo.model.wildcard import ANY

_MOST_ROWS = 10_000
"""The search is quadratic, so past these only equal rows are found."""


def overlapping_rows(columns: list[Column], rows: Sequence[int]) -> tuple[int, int] | None:
    """Return two of these rows that agree on some value in every column, if there are two."""
    if not columns:
        return None
    lines = list(
        zip(*([c.sets[p] for p in c.cells[list(rows)].tolist()] for c in columns), strict=True)
    )
    first: dict[object, int] = {}
    for r, line in zip(rows, lines, strict=True):
        if first.setdefault(line, r) != r and all(line):
            return first[line], r
    if all(len(each) == 1 and each != (ANY,) for column in columns for each in column.sets):
        return None
    holders: list[dict[Hashable, int]] = [{} for _ in columns]
    for i, line in enumerate(lines[:_MOST_ROWS]):
        earlier = (1 << i) - 1
        for values, own in zip(line, holders, strict=True):
            agreeing = -1 if values == (ANY,) else own.get(ANY, 0) if values else 0
            for value in values:
                agreeing |= own.get(value, 0)
                own[value] = own.get(value, 0) | 1 << i
            earlier &= agreeing
        if earlier:
            return rows[earlier.bit_length() - 1], rows[i]
    return None
