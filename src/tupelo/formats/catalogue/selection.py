"""Which sheets hold tables and which hold notes, and each table as a `Grid`."""

from tupelo.formats.catalogue import words
from tupelo.formats.catalogue.grid import Grid, grid_of, uses_in
from tupelo.formats.catalogue.layout import Headers
from tupelo.formats.catalogue.marks import Role, unmarked
from tupelo.formats.catalogue.matrix import matrix_in, unfolded
from tupelo.formats.catalogue.readings import parts_of
from tupelo.formats.catalogue.sheet import Sheet
from tupelo.model.errors import InputError
from tupelo.model.notices import Doubt

_END_IT = "end its name in (ignore)"


def grids_in(sheets: list[Sheet], notices: list[str]) -> list[Grid]:
    """Return the tables in the order of their sheets."""
    headers = Headers(sheets)
    grids: dict[int, Grid] = {}
    matrices = {n: matrix for n, sheet in enumerate(sheets) if (matrix := matrix_in(sheet))}
    plain = [n for n in range(len(sheets)) if n not in matrices]
    for n in plain:
        if grid := _table_unless_notes(sheets[n], headers, len(sheets) == 1, notices):
            grids[n] = grid
    values = _values_in(list(grids.values())) if matrices else {}
    for n, matrix in sorted(matrices.items(), key=lambda each: not each[1].declared):
        grid = unfolded(matrix, values, notices)
        if grid and matrix.declared:
            for name, own in _values_in([grid]).items():
                known = next((each for each in values if each.casefold() == name.casefold()), name)
                values.setdefault(known, set()).update(own)
        grids[n] = grid or grid_of(headers.table_in(matrix.sheet, notices), notices)
    found = [grids[n] for n in sorted(grids)]
    joined = {grid for uses in uses_in(found).values() if len(uses) > 1 for grid, _ in uses}
    alone = [grid for grid in found if grid not in joined]
    notes = {grid for grid in alone if len(found) > 1 and _holds_notes(grid, notices)}
    return [grid for grid in found if grid not in notes]


def _table_unless_notes(
    sheet: Sheet, headers: Headers, only: bool, notices: list[str]
) -> Grid | None:
    """A sheet that is no table is skipped if it is named for notes, and has no attribute."""
    said: list[str] = []
    try:
        grid = grid_of(headers.table_in(sheet, said), said)
    except InputError:
        known = headers.known_beside(sheet)
        ruled = any(len(row) > 1 and all(map(known, filter(None, row))) for row in sheet.rows)
        if only or ruled or not words.NOTES_SHEET.search(sheet.name):
            raise
        notices.append(_skipped(sheet))
        return None
    notices += said
    return grid


def _holds_notes(grid: Grid, notices: list[str]) -> bool:
    """Judge a table that shares no attribute with another."""
    sheet, columns = grid.sheet, grid.columns
    if any(column.role is not Role.PLAIN for column in columns):
        return False
    names = [column.name for column in columns]
    named = bool(words.NOTES_SHEET.search(sheet.name))
    logged = sum(bool(words.LOG_HEADER.fullmatch(name)) for name in names)
    dated = logged > 1 and any(name.casefold() in ("date", "datum") for name in names)
    unfit = bool(words.SURELY_NOTES_SHEET.fullmatch(sheet.name)) or any(
        "" in column.texts for column in columns
    )
    cells = [cell for row in sheet.rows for cell in row if cell]
    titled = " " in names[0] or words.REMARK_HEADER.fullmatch(names[0])
    prose = bool(titled) and 2 * sum(cell.count(" ") > 2 for cell in cells) >= len(cells)
    own_list = len(names) == 1 and unmarked(names[0]).name.casefold() in sheet.name.casefold()
    own_list &= not words.REMARK_HEADER.fullmatch(names[0])
    if (named and not own_list and (unfit or prose or dated or not grid.numbers)) or (
        dated and unfit
    ):
        notices[:] = [each for each in notices if not each.startswith(f"{sheet.place}: ")]
        notices.append(_skipped(sheet))
        return True
    if (named and not own_list) or dated or (len(names) == 1 and prose and names[0].count(" ") > 1):
        cause = f"it was read as the values of {', '.join(map(repr, names))}"
        mend = f"if it holds notes, {_END_IT}; if not, mark this header [keep]"
        notices.append(Doubt(f"{grid.cell(columns[0])}: {cause}; {mend}"))
    return False


def _skipped(sheet: Sheet) -> str:
    return f"{sheet.place}: it was taken for notes, and skipped; to say so, {_END_IT}"


def _values_in(grids: list[Grid]) -> dict[str, set[str]]:
    return {
        name: {
            part.casefold()
            for _, column in uses
            for text in set(column.texts)
            for part in parts_of(text)
        }
        for name, uses in uses_in(grids).items()
    }
