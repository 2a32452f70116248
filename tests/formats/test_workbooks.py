"""Merged cells, errors and formulas, in each format of workbook."""

import re
import zipfile

import openpyxl
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import CoveredTableCell, Table, TableCell, TableRow
from odf.text import P
from sheets import catalogue, products

import tupelo
from tupelo import InputError

SUFFIXES = [".xlsx", ".ods", ".xls"]


def save(path, rows, merges=()):
    """A merge is (top, left, bottom, right), from 0."""
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append([cell or None for cell in row])
        for top, left, bottom, right in merges:
            book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    elif path.suffix == ".xls":
        sheet = (book := xlwt.Workbook()).add_sheet("t")
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if cell == "#N/A":
                    sheet.row(r).set_cell_error(c, "#N/A!")
                elif cell:
                    sheet.write(r, c, cell)
        for top, left, bottom, right in merges:
            sheet.merged_ranges.append((top, bottom, left, right))
    else:
        (book := OpenDocumentSpreadsheet()).spreadsheet.addElement(table := Table(name="t"))
        for r, row in enumerate(rows):
            table.addElement(line := TableRow())
            for c, cell in enumerate(row):
                line.addElement(_ods_cell(cell, r, c, merges))
    book.save(str(path))
    return path


def _ods_cell(text, r, c, merges):
    if text.startswith("="):
        return TableCell(formula=f"of:{text}")
    if not text:
        return CoveredTableCell()
    (cell := TableCell(valuetype="string")).addElement(P(text=text))
    if text == "#N/A":
        space = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
        cell.get_nsprefix(space)
        cell.attributes[space, "value-type"] = "error"
    for top, left, bottom, right in merges:
        if (top, left) == (r, c):
            cell.setAttribute("numberrowsspanned", bottom - top + 1)
            cell.setAttribute("numbercolumnsspanned", right - left + 1)
    return cell


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, change(text) if "worksheets/" in name else text)
    return path


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_merged_cell_covers_its_rows_and_columns(suffix, tmp_path):
    rows = [["Our range", "", ""], ["x", "y", "z"], ["p", "S", "1"], ["", "M", ""], ["q", "*", ""]]
    merges = [(0, 0, 0, 2), (2, 0, 3, 0), (2, 2, 3, 2), (4, 1, 4, 2)]
    problem = tupelo.read(save(tmp_path / f"a{suffix}", rows, merges))
    assert products(problem) == {"p S 1", "p M 1", "q S 1", "q M 1"}


def test_merges_that_only_lay_a_table_out(tmp_path):
    rows = [["x", "", "y"], ["", "", ""], ["p", "", "S"], ["q", "", "M"]]
    merges = [(0, 0, 1, 1), (0, 2, 1, 2), (2, 0, 2, 1), (3, 0, 3, 1)]
    assert products(tupelo.read(save(tmp_path / "a.xlsx", rows, merges))) == {"p S", "q M"}


def test_a_matrix_under_a_merged_name(tmp_path):
    rows = [["x", "y", ""], ["", "S", "M"], ["p", "X", ""], ["q", "", "X"]]
    problem = tupelo.read(
        save(tmp_path / "a.xlsx", rows, [(0, 0, 1, 0), (0, 1, 0, 2), (2, 1, 2, 2)])
    )
    assert (list(problem.variables), products(problem)) == (["x", "y"], {"p S", "p M", "q M"})


def test_a_number_has_a_decimal_point_whatever_the_texts_beside_it(tmp_path):
    problem = tupelo.read(
        save(tmp_path / "a.xlsx", [["x", "[price]"], ["p", 1.299], ["q", "49,90"]])
    )
    assert (str(tupelo.solve(problem).objective), problem.notices) == ("1.299", [])


def test_a_heading_among_the_rows_is_refused(tmp_path):
    rows = [["x", "y"], ["p", "S"], ["Racers", ""], ["q", "M"], ["r", "M"]]
    with pytest.raises(InputError, match="cell A3: 'Racers' is merged across columns"):
        tupelo.read(save(tmp_path / "a.xlsx", rows, [(2, 0, 2, 1)]))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_merged_orders(suffix, tmp_path):
    now = tupelo.Configurator(catalogue(tmp_path, a="x,y / p,S / q,M"))
    orders = save(tmp_path / f"o{suffix}", [["x", "y"], ["p", "S"], ["", "M"]], [(1, 0, 2, 0)])
    assert list(now.check(orders).rejected) == [3]
    with pytest.raises(InputError, match="cell B3 holds an error"):
        now.check(save(orders, [["x", "y"], ["p", "S"], ["p", "#N/A"]]))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_an_error_counts_only_in_a_column_that_is_read(suffix, tmp_path):
    rows = [["x", "y"], ["p", "S"], ["q", "M"], ["r", "#N/A"]]
    with pytest.raises(InputError, match="cell B4 holds an error"):
        tupelo.read(save(tmp_path / f"a{suffix}", rows))
    rows[0][1] = "y [ignore]"
    assert products(tupelo.read(save(tmp_path / f"a{suffix}", rows))) == {"p", "q", "r"}


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r"<(/?)(\w)", r"<\1s:\2", xml).replace("xmlns=", "xmlns:s="),
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: xml.replace('"', "'").replace("><", ">\n<"),
    ],
    ids=["a prefix", "no references", "other quotes"],
)
def test_errors_however_the_xml_is_written(change, tmp_path):
    path = save(tmp_path / "a.xlsx", [["x", "y"], ["p", "S"], ["q", "#N/A"]])
    with pytest.raises(InputError, match="cell B3 holds an error"):
        tupelo.read(rewritten(path, change))


def test_a_workbook_that_cannot_be_searched_for_errors_is_in_doubt(tmp_path):
    path = save(tmp_path / "a.xlsx", [["x"], ["p"], ["q"]])
    problem = tupelo.read(rewritten(path, lambda xml: xml + "<stray>"))
    assert (products(problem), "read as empty" in problem.notices[0]) == ({"p", "q"}, True)


def test_formulas_need_their_results(tmp_path):
    rows = [["x"], ["5"], ["=A2+1"]]
    for suffix in ".xlsx", ".ods":
        with pytest.raises(InputError, match="cell A3 holds a formula with no saved result"):
            tupelo.read(save(tmp_path / f"a{suffix}", rows))

    def with_result(result):
        path = save(tmp_path / "a.xlsx", rows)
        return rewritten(path, lambda xml: re.sub("<v ?/>|<v></v>", f"<v>{result}</v>", xml))

    assert products(tupelo.read(with_result(6))) == {"5", "6"}
    with pytest.raises(InputError, match="cell A3 holds a formula with no saved result"):
        tupelo.read(with_result(0))
