import pytest

from tupelo import InputError
from tupelo.crossword import Crossword
from tupelo.formats.crossword.alphabets import alphabet_named


@pytest.mark.parametrize(
    ("alphabet", "text", "folded"),
    [
        ("english", "año bär", "ANO BAR"),
        ("Spanish", "año pingüino an\u0303o", "AÑO PINGUINO AÑO"),
        ("swedish", "får bär öl idé smørre", "FÅR BÄR ÖL IDE SMÖRRE"),
        ("german", "Bär Öl Straße", "BAER OEL STRASSE"),
        ("danish", "æble blå", "ÆBLE BLÅ"),
        ("dutch", "IJs bij", "ĲS BĲ"),
        ("turkish", "k\u0131z diş", "KIZ DİŞ"),
        ("exact", "été łódź", "ÉTÉ ŁÓDŹ"),
        ("ñ, ü=y ß", "año über straße é", "AÑO YBER STRAẞE E"),
    ],
)
def test_conventions(alphabet, text, folded):
    assert alphabet_named(alphabet).folded(text) == folded


def test_a_typed_letter_of_its_own_is_not_its_plain_letter():
    grid, words = ["AÑO", "#.#", "#.#"], ["año", "nos"]
    puzzle = Crossword(grid, words)
    assert (puzzle.fill(), puzzle.slots["1A"]) == (None, "AÑO")
    assert Crossword(grid, [*words, "ñus"]).fill().rows == ("AÑO", "#U#", "#S#")
    folding = Crossword(grid, words, alphabet="english")
    assert folding.fill().rows[0] == "ANO"
    assert folding.notices[0].startswith("the grid: Ñ was read as N; --alphabet")
    assert str(Crossword(["Å.."], ["åsö"]).fill()) == "ÅSÖ"


def test_a_typed_accent_is_dropped_with_a_notice():
    puzzle = Crossword(["É.."], ["ete"])
    assert (str(puzzle.fill()), "É was read as E" in puzzle.notices[0]) == ("ETE", True)
    with pytest.raises(InputError, match="row 1, column 2: 'ä' is written AE"):
        Crossword(["bär"], ["bär"], alphabet="german")


def test_folding_a_list_gets_a_notice_only_where_it_matters():
    plain = [a + b + "x" for a in "abcdefghijklmn" for b in "abcdefghijklmn"]
    assert Crossword("1x3", ["née", *plain]).notices == []
    assert "Å was read as A" in Crossword("1x3", ["får", "sår", "bär", *plain]).notices[0]
    assert Crossword("1x3", ["får"], alphabet="english").notices == []
    assert str(Crossword("1x4", ["bär", "öl"], banned=["oel"], alphabet="german").fill()) == "BAER"
