"""Cells that stand for several values, and values that only look as if they did."""

import random

import pytest
from sheets import catalogue, doubts, products

import tupelo
from tupelo import InputError
from tupelo.formats import limits

SIZES = "size,rim / S,a / M,b / L,c / extra large,d"
WIDTHS = "width,rim / 5,a / 10,b / 12.5,c / 20,d / 21,e"


def quoted(cell):
    return '"' + cell.replace('"', '""') + '"'


def rims(problem):
    return "".join(sorted(s["rim"] for s in tupelo.solutions(problem) if s["model"] == "A"))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["S, M", "S,M", "s; m", "S/M", "S\nM", "S,\nM", "S or M", "{S, M}", '"S","M"'], "ab"),
        (["S\nextra large", "S, extra large", "S|extra large"], "ad"),
        (["S, M or L", "S, M|L", "not extra large"], "abc"),
        (["<>L", "!= L", "≠L", "!L", "not L", "NOT(L)", "all but L", "except L"], "abd"),
        (["not S, M", "<>S, <>M", "not(S, M)", "not S|M", "<>S|<>M", "not S/M"], "cd"),
        (["any", "ANY", "All", "don't care", "(any)", "beliebig"], "abcd"),
    ],
)
def test_lists_negations_and_any(cells, expected, tmp_path):
    for cell in cells:
        rest = "B,S|M|L|extra large"
        problem = catalogue(tmp_path, a=f"model,size / A,{quoted(cell)} / {rest}", b=SIZES)
        assert (cell, rims(problem), doubts(problem)) == (cell, expected, "")
        assert set(problem.variables["size"]) == {"S", "M", "L", "extra large"}


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["10-20", "10 \N{EN DASH} 20", "10..20", "[10..20]", "10 to 20", "6-20 mm"], "bcd"),
        ([">=10, <=20", ">5 and <21", "<21, >5", "]5..21[", "(5..21)"], "bcd"),
        ([">= 20", "≥20", ">12.5", "20+", "20 or more", "(12,5..99]"], "de"),
        (["<10", "<=5", "up to 9.9", "-3-5"], "a"),
        (["<10, >20", "5, 21", "not 10-20", "not([10..20])"], "ae"),
        (["5, 12-20"], "acd"),
    ],
)
def test_ranges(cells, expected, tmp_path):
    for cell in cells:
        problem = catalogue(tmp_path, a=f"model,width / A,{quoted(cell)} / B,>0", b=WIDTHS)
        assert (cell, rims(problem), doubts(problem)) == (cell, expected, "")


@pytest.mark.parametrize("most_cells", [10**6, -1])
@pytest.mark.parametrize("marked", [False, True])
def test_notation_against_brute_force(marked, most_cells, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SPELT_OUT_CELLS", most_cells)
    every = range(1, 6)
    cells = {"any": every, "2-4": (2, 3, 4), ">3": (4, 5), "<>2": (1, 3, 4, 5), "1, 5": (1, 5)}
    cells |= {"3": (3,), "*": every, "not 1..4": (5,), "2|>=5": (2, 5), "not 1..5": ()}
    for seed in range(30):
        rng, files = random.Random(seed), dict.fromkeys("xyz")
        files = {n: f"{n} [notation] / 1..5" if marked else f"{n} / 1|2|3|4|5" for n in "xyz"}
        expected = {(x, y, z) for x in every for y in every for z in every}
        for name, scope, size in ("t1", (0, 1), 4), ("t2", (1, 2), 4), ("t3-forbidden", (0, 2), 2):
            rows = [rng.choices(list(cells), k=2) for _ in range(size)]
            lines = [["xyz"[c] + " [notation]" * marked for c in scope], *rows]
            files[name] = " / ".join(",".join(map(quoted, line)) for line in lines)
            i, j = scope
            hit = {p for p in expected for a, b in rows if p[i] in cells[a] and p[j] in cells[b]}
            expected = expected - hit if "forbidden" in name else hit
        problem = catalogue(tmp_path, **files)
        assert {(s["x"], s["y"], s["z"]) for s in tupelo.solutions(problem)} == expected


@pytest.mark.parametrize(
    "labels",
    [
        ["3-5", "4", "6-8"],
        ["S/M", "S", "M"],
        ["painted", "not painted"],
        ["all", "road"],
        ["<5", ">5"],
    ],
)
def test_labels_that_the_tables_agree_on_stay_labels(labels, tmp_path):
    files = {n: " / ".join([f"kind,{n}", *(f"{v},{n}{v}!" for v in labels)]) for n in "ab"}
    problem = catalogue(tmp_path, **files)
    assert (list(map(str, problem.variables["kind"])), doubts(problem)) == (labels, "")
    assert tupelo.count(problem) == len(labels)


def test_a_label_that_one_table_lacks_stays_a_label(tmp_path):
    problem = catalogue(tmp_path, a="age,toy / 3-5,p / 4,q / 6-8,r", b="age,box / 4,s / 6-8,t")
    assert products(problem) == {"4 q s", "6-8 r t"}
    assert "a.csv, cell A2: the age '3-5' is in no product" in doubts(problem)


@pytest.mark.parametrize("cell", ["S, M", "any", "<>L", "not L", "L/XL", "-"])
def test_what_could_be_either_is_a_label_with_a_doubt_until_it_is_marked(cell, tmp_path):
    rows = f"A,{quoted(cell)} / B,L / C,S"
    problem = catalogue(tmp_path, a=f"model,size / {rows}")
    assert cell in problem.variables["size"]
    assert f"a.csv, cell B2: {cell!r} was read as one value" in doubts(problem)
    assert "[notation]" in doubts(problem)
    kept = catalogue(tmp_path, a=f"model,size [keep] / {rows}")
    assert (products(kept), kept.notices) == (products(problem), [])
    marked = catalogue(tmp_path, a=f"model,size [notation] / {rows}")
    assert (cell in marked.variables["size"], marked.notices) == (False, [])


@pytest.mark.parametrize(
    ("cell", "expected", "doubt"),
    [
        ("-", "abcde", "'-' was read as any value"),
        ("5,10", "ab", "was read as two values"),
        ("5, 10, 11", "ab", "the width 11 is in no product"),
        ("30-40", "", "'30-40' fits no value of width"),
        ("5 10", "", "write 5|10"),
        ("about 10", "", "'about 10' is in no product"),
        ("10 mm", "", "did you mean 10?"),
    ],
)
def test_guesses_and_failures_are_told(cell, expected, doubt, tmp_path):
    problem = catalogue(tmp_path, a=f"model,width / A,{quoted(cell)} / B,>0", b=WIDTHS)
    assert rims(problem) == expected
    assert "a.csv, cell B2: " in doubts(problem)
    assert doubt in doubts(problem)


def test_ranges_do_not_compare_different_units(tmp_path):
    lengths = "length,rim / 90 cm,a / 2 m,b"
    assert "[notation]" in doubts(catalogue(tmp_path, a="model,length / A,>1 m", b=lengths))
    with pytest.raises(InputError, match="cell B2: '>1 m' cannot be applied"):
        catalogue(tmp_path, a="model,length [notation] / A,>1 m", b=lengths)
