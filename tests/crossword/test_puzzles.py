"""A constructor's puzzle is read whatever its format, and written with nothing lost in silence."""

import json
import xml.etree.ElementTree as ET

import ipuz
import openpyxl
import puz
import pytest

from tupelo import InputError
from tupelo.cli import main
from tupelo.crossword import Crossword

from samples import DATA, needs_data

WORDS = ["cow", "toe", "wee", "catow"]
FULL = ("CAT", "O#O", "WEE")
PARTIAL = {"1A": "CAT", "3A": "...", "1D": "C..", "2D": "T.."}


def document(**more):
    return {
        "version": "http://ipuz.org/v2",
        "kind": ["http://ipuz.org/crossword#1"],
        "dimensions": {"width": 3, "height": 3},
        "puzzle": [[1, 0, 2], [0, "#", 0], [3, 0, 0]],
        "solution": [["C", "A", "T"], [0, "#", 0], [0, 0, 0]],
    } | more


@pytest.fixture
def opened(tmp_path):
    def crossword(name, content, words=WORDS, **options):
        content = json.dumps(content) if isinstance(content, dict) else content
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return Crossword(tmp_path / name, words, **options)

    return crossword


def draft():
    puzzle = puz.Puzzle()
    puzzle.width = puzzle.height = 3
    puzzle.solution, puzzle.fill = "CAT-.----", "----.----"
    puzzle.title, puzzle.author, puzzle.notes = "Q & <A>", "Zoë", "Mind the circles"
    puzzle.clues = ["Pet", "Too soon", "", ""]
    puzzle.markup().set_markup_squares([0, 2], puz.GridMarkup.Circled)
    return puzzle


def test_a_puz_file_keeps_all_but_the_clues_of_changed_entries(opened, tmp_path):
    before = draft()
    before.extensions[b"ODDS"] = b"ends"
    notices = opened("a.puz", before.tobytes()).fill().write(tmp_path / "b.puz")
    before.solution, before.clues[1] = "CATO.OWEE", ""
    assert (tmp_path / "b.puz").read_bytes() == before.tobytes()
    assert notices == [f"{tmp_path / 'b.puz'}: the clues of 1D are left out: the entries changed"]


def test_an_ipuz_file_does_too(opened, tmp_path):
    pet = {"number": "i", "label": "1/3", "clue": "<b>Pet</b>", "enumeration": "3"}
    before = document(
        title="T",
        checksum=["salt", "0"],
        styles={"ring": {"shapebg": "circle", "color": "FF0000"}},
        puzzle=[[{"cell": "i", "style": "ring"}, 0, 2], [0, None, 0], [3, 0, 0]],
        solution=[["C", {"value": "a"}, "T"], [0, None, 0], [0, 0, 0]],
        clues={"Across:Along": [pet, [3, "Old"]], "Down": [{"number": 2, "answer": "TIN"}]},
        **{"com.example:own": [1]},
    )
    fill = opened("a.ipuz", f"ipuz({json.dumps(before)})").fill()
    assert len(fill.write(tmp_path / "b.ipuz")) == 2
    del before["checksum"]
    before["solution"][1:] = [["O", None, "O"], ["W", "E", "E"]]
    before["clues"] = {"Across:Along": [pet, [3, ""]], "Down": [{"number": 2, "clue": ""}]}
    assert json.loads((tmp_path / "b.ipuz").read_text()) == before
    lost = fill.write(tmp_path / "b.puz")[0]
    assert all(each in lost for each in ["omitted cells", "styles", "com.example:own", "format"])
    assert puz.read(str(tmp_path / "b.puz")).clues == ["Pet", "", "", ""]


@pytest.mark.parametrize("through", ["ipuz", "xd"])
def test_a_puzzle_passes_through_other_formats(through, opened, tmp_path):
    before = draft()
    before.clues[1] = ""
    before.rebus().add_rebus_squares(0, "CAT")
    path = tmp_path / f"b.{through}"
    assert opened("a.puz", before.tobytes()).fill().write(path) == []
    if through == "ipuz":
        assert ipuz.read(path.read_text())["title"] == "Q & &lt;A>"
    fill = Crossword(path, WORDS).fill()
    assert (fill.rows[0], fill.entries[2].word) == ("[CAT]AT", "CATOW")
    assert fill.write(tmp_path / "c.puz") == []
    after = puz.read(str(tmp_path / "c.puz"))
    for field in "title", "author", "notes", "clues":
        assert getattr(after, field) == getattr(before, field)
    assert after.markup().get_markup_squares() == [0, 2]
    assert (after.solution, after.rebus().get_rebus_solution(0)) == ("CATO.OWEE", "CAT")


def test_letters_and_text_beyond_ascii_in_a_puz_file(opened, tmp_path):
    for title in "Año", "€":
        opened("a.ipuz", document(title=title), ["cñw", "toe", "wee"], alphabet="Ñ").fill().write(
            path := tmp_path / "b.puz"
        )
        assert (puz.read(str(path)).title, Crossword(path, WORDS).slots["1D"]) == (title, "CÑW")
    with pytest.raises(InputError, match=r"c\.puz: .* cannot hold the letter Д"):
        Crossword("1x2", ["да"]).fill().write(tmp_path / "c.puz")


def test_bars(opened, tmp_path):
    left, bottom = ({"cell": 0, "style": {"barred": side}} for side in "LB")
    barred = document(
        dimensions={"width": 4, "height": 2}, puzzle=[[1, bottom, left, 0], [0] * 4], solution=None
    )
    puzzle = opened("a.ipuz", barred, ["at", "on", "area", "aa", "oe", "na"])
    assert puzzle.slots == dict.fromkeys(["1A", "2A", "1D", "2D", "3D"], "..") | {"4A": "...."}
    assert sorted(each.rows for each in puzzle.fills())[-1] == ("ATON", "AREA")
    fill = puzzle.fill()
    assert fill.write(tmp_path / "b.ipuz") == fill.write(tmp_path / "b.svg") == []
    assert len(ET.parse(tmp_path / "b.svg").findall(".//{*}path")) == 2
    assert Crossword(tmp_path / "b.ipuz", WORDS).slots.keys() == puzzle.slots.keys()
    assert "bars" in fill.write(tmp_path / "b.txt")[0]
    for name in "b.puz", "b.xd":
        with pytest.raises(InputError, match="cannot hold bars"):
            fill.write(tmp_path / name)


ACROSS_TEXT = """<ACROSS PUZZLE V2>
<TITLE>
 Pets
<SIZE>
 3x3
<GRID>
 c1T
 ?.?
 ???
<REBUS>
MARK;
1:A:A
<ACROSS>
 Pet
 Small
<DOWN>
"""


@pytest.mark.parametrize(
    ("name", "content", "notice"),
    [
        ("a.txt", "CAT\n?.?\n???", ". was taken for a block"),
        ("a.txt", "CAT\n?#.\n...", None),
        ("a.ipuz", document(solution=[[*"CAT"], [*"-#_"], [*"?.0"]], saved=[[0]]), None),
        ("a.ipuz", document(clues={"Down": {"1": {"answer": "CAB"}}}), "only the grid is read"),
        ("a.xd", "CAT\n.#.\n...\n\n\nA3. Tiny ~ BIT", "only the grid is read"),
        ("a.txt", "C\tA\tT\n\t#\t\n\t\t", "3 rows and 3 columns"),
        ("a.txt", "|C|A|T|\n| |#| |\n| | | |", "3 rows and 3 columns"),
        ("a.txt", "C,A,T,\n.,#,.,\n.,.,.,", None),
        ("a.csv", 'sep=;\n"C";A;T\n;■\n3;;', "those of clues"),
        ("a.csv", ",,,\n,C,A,T\n,_,#,_\n,_,_,_\n,,,", None),
        ("a.csv", "CAT\n.#.\n...", None),
        ("a.txt", ACROSS_TEXT, None),
        ("a.xd", "Title: Pets\n\n\nCAT\n.#.\n...\n\n\nA1. Pet ~ CAT\n\n\nA note", None),
        ("a.xd", "## Clues\nA1. Pet ~ CAT\n## Grid\nCAT\n?.?\n???", ". was taken for a block"),
        ("a.ipuz", document(clues={"Across": [{"number": 1, "label": "1/3"}]}), None),
        ("a.ipuz", document(clues={"Diagonal": [[1, "x"]]}), "not those under Diagonal"),
        ("a.ipuz", document(clues={"Down": [{"cells": [[1, 1], [3, 3]]}]}), "cells of its own"),
        ("a.ipuz", document(solution=None, saved=[[*"CAT"], [0] * 3, [""] * 3]), None),
        ("a.puz", b"\0" + draft().tobytes()[1:], "checksum does not match"),
    ],
)
def test_one_grid_in_many_forms(name, content, notice, opened):
    puzzle = opened(name, content)
    assert (puzzle.slots, puzzle.fill().rows) == (PARTIAL, FULL)
    assert any(notice in each for each in puzzle.notices) if notice else not puzzle.notices


def test_an_empty_row_of_a_sheet_is_open(opened, tmp_path):
    assert opened("a.csv", "C,A,T\n,,\nW,E,E\n").slots["4A"] == "..."
    book = openpyxl.Workbook()
    for row in [[], [None, *"CAT"], [], [None, *"WEE"]]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    puzzle = Crossword(tmp_path / "a.xlsx", WORDS)
    assert (puzzle.slots["1D"], "cell B2" in puzzle.notices[0]) == ("C.W", True)
    Crossword(["[AT]#", "O#"], WORDS).fill().write(tmp_path / "b.csv")
    assert Crossword(tmp_path / "b.csv", WORDS).slots == {"1D": "ATO"}


def test_across_lite_text_keeps_its_puzzle(opened, tmp_path):
    opened("a.txt", ACROSS_TEXT).fill().write(tmp_path / "b.puz")
    after = puz.read(str(tmp_path / "b.puz"))
    assert (after.title, after.clues[0], after.markup().get_markup_squares()) == (
        "Pets",
        "Pet",
        [0],
    )


def test_full_stops_are_blocks_only_where_that_makes_a_grid():
    puzzle = Crossword(["C??.", "....", "...."], WORDS)
    assert (puzzle.slots["1A"], "taken for open" in puzzle.notices[0]) == ("C...", True)


def test_text_as_editors_write_it(opened, tmp_path):
    before = draft()
    before.title, before.author = "\x93Hi\x94", "Zoë".encode().decode("latin-1")
    before.solution, before.notes = "CÉTO.OWEE", "1. Look\n## Hint"
    before.rebus().add_rebus_squares(0, "[89]")
    fill = opened("a.puz", before.tobytes()).fill()
    assert fill.write(tmp_path / "b.puz") == fill.write(tmp_path / "b.xd") == []
    assert (tmp_path / "b.puz").read_bytes() == before.tobytes()
    dated = opened("c.xd", "Date: 2020-01-31\n" + (tmp_path / "b.xd").read_text())
    dated.fill().write(tmp_path / "c.ipuz")
    after = ipuz.read((tmp_path / "c.ipuz").read_text())
    expected = ["“Hi”", "Zoë", "01/31/2020", before.notes]
    assert [after[key] for key in ("title", "author", "date", "notes")] == expected
    assert opened("d.ipuz", document(title="\ud83d")).fill().write(tmp_path / "d.puz") == []
    with pytest.raises(InputError, match="'0' would be an empty cell"):
        Crossword(["C[0]T"], WORDS).fill().write(tmp_path / "e.ipuz")


def test_a_linked_clue_goes_with_any_of_its_entries(opened, tmp_path):
    linked = document(clues={"Across": [["1,3", "Both"]]}, explanation="Why")
    notices = opened("a.ipuz", linked).fill().write(tmp_path / "b.ipuz")
    assert json.loads((tmp_path / "b.ipuz").read_text())["clues"] == {"Across": [["1,3", ""]]}
    assert ["1A are left out" in notices[0], "check the explanation" in notices[1]] == [True] * 2


def test_a_locked_solution_is_not_taken_for_letters(opened):
    locked = draft()
    locked.solution, locked.fill = "CATO.OWEE", "CAT-.----"
    locked.lock_solution(1234)
    puzzle = opened("a.puz", locked.tobytes())
    assert (puzzle.slots, "is locked" in puzzle.notices[0]) == (PARTIAL, True)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.ipuz", document(dimensions={"width": 2, "height": 3}), "has 3 cells, but its width"),
        ("a.ipuz", document(kind=["http://ipuz.org/sudoku#1"]), "not a crossword"),
        ("a.ipuz", document(puzzle=[1, 2, 3]), "not a list of rows"),
        ("a.ipuz", '{\n"puzzle": [}', "a.ipuz:2: it is not a sound"),
        ("a.puz", draft().tobytes()[:58], "not a sound .puz"),
        ("a.txt", ACROSS_TEXT.replace("3x3", "4x3"), "a.txt:5: the size is 4x3"),
        ("a.xd", "Title: T\n\n\nCAT\nO#", "a.xd:5: this row has 2 cells"),
        ("a.cfp", "<CROSSFIRE/>", "export .puz or .ipuz"),
        ("a.csv", "C,A,T\n,=A1,", "row 2, column 2: '=A1' is not a cell"),
    ],
)
def test_refusals(name, content, message, opened):
    with pytest.raises(InputError, match=message):
        opened(name, content)


@needs_data
@pytest.mark.parametrize(
    ("arguments", "rows", "said"),
    [
        ("spanish-grid.txt spanish-words.txt", "", "no word fits 2D (Ñ..)"),
        ("dot-block.txt words.txt", "#", "taken for a block"),
        ("grid.csv words.txt", "", "no word fits 2D (A.E)"),
        ("stems-grid.txt stems-words.txt --distinct-stems", "ANT#BEES", ""),
        ("draft.puz draft-words.txt", "WEE", ""),
        ("round-trip.ipuz ipuz-words.txt", "TIT", ""),
        ("label.ipuz words.txt", "WEE", ""),
        ("checksum.ipuz words.txt", "WEE", ""),
        ("diagonal.ipuz words.txt", "WEE", "Diagonal"),
        ("cropped.ipuz words.txt", "", "but its width is 2"),
    ],
)
def test_known_faults(arguments, rows, said, capsys, monkeypatch):
    monkeypatch.chdir(DATA / "faults" / "crossword")
    grid, words, *more = arguments.split()
    main(["crossword", grid, "--words", words, *more])
    out, err = capsys.readouterr()
    assert (rows in out, bool(out), said in err) == (True, bool(rows), True)
