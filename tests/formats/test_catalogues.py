import csv
import datetime
import io
import itertools
import random

import openpyxl
import pandas as pd
import pytest

import tupelo
from tupelo import InputError
from tupelo.formats import limits

from oracle import as_rows
from samples import DATA, needs_data

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]


def folder(path, encoding="utf-8", **files):
    for name, text in files.items():
        (path / f"{name}.csv").write_bytes(text.encode(encoding))
    return path


def rows_of(path, **options):
    return as_rows(tupelo.solutions(tupelo.read(path, **options)))


def save(tables, path, separator=",", encoding="utf-8"):
    """As a folder of CSV files, or as a workbook if the path has a suffix."""
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook(write_only=True)
        for name, rows in tables.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path)
        return path
    if path.suffix:
        with pd.ExcelWriter(path) as book:
            for name, rows in tables.items():
                pd.DataFrame(rows).to_excel(book, sheet_name=name, header=False, index=False)
        return path
    path.mkdir()
    for name, rows in tables.items():
        csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
        (path / f"{name}.csv").write_bytes(text.getvalue().encode(encoding))
    return path


@pytest.mark.parametrize("most_cells", [10**6, -1])
def test_stars_and_alternatives_against_brute_force(most_cells, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SPELT_OUT_CELLS", most_cells)
    for seed in range(40):
        rng, rules = random.Random(seed), []
        tables = {name: [[name], *"pqr"] for name in "abcd"}
        for t in range(3):
            scope, allowed = rng.sample("abcd", rng.randint(1, 3) + (t == 0)), rng.random() < 0.6
            allowed &= len(scope) > 1
            cells = ["*", "p", "q", "r", "p|q", "r | p"]
            rows = [rng.choices(cells, k=len(scope)) for _ in range(5 if allowed else 1)]
            tables[f"t{t}" if allowed else f"t{t} Forbidden"] = [scope, *rows]
            rules.append((scope, rows, allowed))
        expected = [
            values
            for values in itertools.product("pqr", repeat=4)
            if all(
                allowed
                == any(
                    all(
                        c == "*" or values["abcd".index(n)] in c
                        for n, c in zip(scope, row, strict=True)
                    )
                    for row in rows
                )
                for scope, rows, allowed in rules
            )
        ]
        assert rows_of(save(tables, tmp_path / str(seed))) == expected


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("separator", ",;\t")
def test_files_as_people_save_them(encoding, separator, tmp_path):
    text = (
        'Price list, 2nd ed.@@@\n\n@ size @@colour\r\n@@@\n@S@@ "crème, pâle" \n@1.5\xa0@@red\n\n'
    )
    if separator == ",":
        text = text.replace("Price list, 2nd ed.", '"Price list, 2nd ed."')
    folder(tmp_path, encoding, shirts=text.replace("@", separator))
    for litter in "~$shirts.xlsx", ".~lock.shirts.csv#", "._shirts.csv", "Thumbs.db":
        (tmp_path / litter).write_bytes(b"\0\1")
    assert rows_of(tmp_path) == [("1.5", "red"), ("S", "crème, pâle")]
    assert any("row 3 is the header" in each for each in tupelo.read(tmp_path).notices)


@pytest.mark.parametrize(
    ("page", "words"),
    [("cp1251", ["красный", "зелёный", "синий"]), ("cp1250", ["żółty", "brązowy", "złoty"])],
)
def test_other_code_pages(page, words, tmp_path):
    folder(tmp_path, page, colours="\n".join(["colour", *words]))
    problem = tupelo.read(tmp_path)
    assert f"read as {page}" in problem.notices[0]
    assert list(problem.variables["colour"]) == words
    assert not tupelo.read(tmp_path, charset=page).notices


def test_spellings(tmp_path):
    folder(
        tmp_path, a="Colour,code\nRed,007\nblue,16\n", b="colour,CODE\nred,007\nBLUE,16\nRED,7\n"
    )
    problem = tupelo.read(tmp_path)
    assert rows_of(tmp_path) == [("Red", "007"), ("blue", 16)]
    assert any("'red' was taken for 'Red'" in notice for notice in problem.notices)
    assert any("did you mean '007'" in notice for notice in problem.notices)


def test_a_list_gives_the_values_outright(tmp_path):
    folder(tmp_path, a="colour,size\nredd,S\n*,M\n", b="Our colours\n\ncolour\nblue\nred\n")
    assert rows_of(tmp_path) == [("blue", "M"), ("red", "M")]
    assert "did you mean 'red'" in tupelo.read(tmp_path).notices[-1]


def test_decimal_commas(tmp_path):
    folder(tmp_path, a="weight;size\n1,5;S\n2,5;M\n", b="weight\n1,5\n2,5\n3,5\n")
    assert rows_of(tmp_path) == [("1,5", "S"), ("2,5", "M")]


@pytest.mark.parametrize("suffix", [".xlsx", ".ods"])
def test_a_workbooks_cells_equal_a_csv_files(suffix, tmp_path):
    cells = [16, 1.5, "007", True, datetime.date(2024, 2, 29)]
    save(
        {"kinds": [["x", "y"], *[[cell, 1] for cell in cells]], "empty": []},
        tmp_path / f"a{suffix}",
    )
    folder(tmp_path, b="x,y\n16,1\n1.5,1\n007,1\nTRUE,1\n2024-02-29,1\n")
    assert len(rows_of(tmp_path)) == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n,3\n", r"t\.csv, cell A3: the cell is empty"),
        ("a,b,c\n1,2\n3,4\n", "cell C2: the cell is empty"),
        ("a,b\n1,2\n3,4,5\n6,7\n", "cell C3: '5' is in a column"),
        ("a,b\nx,y,z\nu,v,w\n", "cell C2: 'z' is in a column"),
        (",b\n0,x\n1,y\n", "cell A2: '0' is in a column"),
        ("a,b,A\n1,2,3\n", "cell C1: the header names 'A' twice"),
        ("a,b\n1,2\na,b\n3,4\n", "cell B3: the header is repeated"),
        ("a,b\nx,y\nA,B\nu,v\n", "cell B3: the header is repeated"),
        ("a,b\nx,y\n\nb,a\nu,v\n", "cell A4: a second table begins"),
        ("size,\nS,red\nM,blue\nL,red\n", "cell B2: 'red' is in a column"),
        ("a,b\n1,x|\n", "cell B2: .* nothing on one side"),
        ("a,b\n1,*\n", "cell B1: no table gives 'b' a value"),
        ('a,b\n1,"x\n2,y\n', r"t\.csv:2: a quotation mark is not closed"),
        ("", "there is no table"),
    ],
)
def test_ambiguity_is_refused_with_its_place(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        tupelo.read(folder(tmp_path, t=text))


def test_a_header_that_lacks_a_name_is_no_title(tmp_path):
    with pytest.raises(InputError, match=r"b\.csv, cell B2"):
        tupelo.read(folder(tmp_path, a="size,fit\nS,slim\n", b="size,\nS,red\nM,blue\n"))


@pytest.mark.parametrize(
    ("name", "text", "notice"),
    [
        ("t", "Prices,2nd ed.\n\nfit,cut\nslim,long\n", "after a blank one"),
        ("t", "fit,cut,,tie,pin\nslim,long,,no,no\n", "both sides of its empty column"),
        ("Notes", "Made in May\nAsk sales\n", "if it holds notes, end its name in (ignore)"),
        ("forbidden (2)", "size,colour\nS,red\n", "were read as allowed"),
        ("t-forbidden", "size,colour\nS,redd\n", "no row with it; did you mean 'red'"),
    ],
)
def test_doubts_get_a_notice(name, text, notice, tmp_path):
    folder(tmp_path, a="size,colour\nS,red\n", **{name: text})
    assert notice in " ".join(tupelo.read(tmp_path).notices)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("t.csv", "first;second\nsize;colour\n", {"first": ["size"]}),
        ("t.csv", "Size\n\nfit;cut\nslim;long\n", {"fit": ["slim"]}),
        ("t.csv", "Widths\n\nfit;28\nslim;yes\n", {"28": ["yes"]}),
        ("t.csv", "sep=;,,\nfit;cut\nslim;long\n", {"fit": ["slim"]}),
        ("t.csv", "length\n1,5 m\n2,5 m\n", {"length": ["1,5 m", "2,5 m"]}),
        ("t.tsv", "tone\nred, dark\nred, pale\n", {"tone": ["red, dark", "red, pale"]}),
    ],
)
def test_headers_and_separators_that_mislead(name, text, expected, tmp_path):
    (folder(tmp_path, a="size;colour\nS;red\n") / name).write_text(text)
    variables = tupelo.read(tmp_path).variables
    assert {name: list(variables[name]) for name in expected} == expected


def test_utf8_with_a_stray_byte_is_refused(tmp_path):
    (tmp_path / "t.csv").write_bytes("colour\ncrème\n".encode() + b"p\xe2le\n")
    with pytest.raises(InputError, match=r"t\.csv:3: the text is not valid utf-8"):
        tupelo.read(tmp_path)


def test_bad_workbooks(tmp_path):
    for cell, cause in ("#N/A", "an error"), ("=1+1", "a formula with no saved result"):
        with pytest.raises(InputError, match=f"sheet 'Sizes', cell A3 holds {cause}"):
            tupelo.read(save({"a": [], "Sizes": [["a"], [1], [cell]]}, tmp_path / "d.xlsx"))
    with pytest.raises(InputError, match=r"a\.xlsx, sheet 'Frames', cell A3: the cell is empty"):
        tupelo.read(save({"Frames": [["a", "b"], [1, 2], [None, 3], [4, 5]]}, tmp_path / "a.xlsx"))
    (tmp_path / "b.xlsx").write_bytes(b"PK\3\4 and no more")
    with pytest.raises(InputError, match="cannot be read as a workbook"):
        tupelo.read(tmp_path / "b.xlsx")
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "far"
    book.save(tmp_path / "c.xlsx")
    with pytest.raises(InputError, match=r"c\.xlsx"):
        tupelo.read(tmp_path / "c.xlsx")


@pytest.fixture(scope="module")
def medium():
    problem = tupelo.read(DATA / "renault" / "br4cp-medium.xml.xz")
    tables = {name: [[name], *zip(values)] for name, values in problem.variables.items()}
    return tables | {f"t{n}": [t.scope, *t.relation] for n, t in enumerate(problem.constraints)}


COMPILED = {}


@needs_data
@pytest.mark.xdist_group("real catalogue")
@pytest.mark.parametrize(
    ("name", "separator", "encoding"),
    [*itertools.product(["folder"], ",;\t", ENCODINGS), ("a.xlsx", "", "")],
)
def test_a_real_catalogue(medium, name, separator, encoding, tmp_path):
    problem = tupelo.read(save(medium, tmp_path / name, separator, encoding))
    # Forms that are read as the very same problem need only one configurator.
    domains = [(each, domain.values) for each, domain in problem.variables.items()]
    tables = [(each.scope, each.relation, each.allowed) for each in problem.constraints]
    if (key := (*domains, *tables)) not in COMPILED:
        COMPILED[key] = tupelo.Configurator(problem)
    now = COMPILED[key]
    assert now.count() == 278_744
    assert now.given({"v1": 2}).count() == 3480
    two = now.given({"v1": 2, "v2": 11})
    assert (two.count(), two.valid()["v0"]) == (864, [14])
    assert now.given({"v0": 0, "v1": 1}).count() == 0
