import itertools
import pickle
import random
import re

import pytest

from tupelo import InputError, TimeLimitError
from tupelo.crossword import Crossword, dense, floors

from samples import DATA, needs_data

GRIDS = [["...", "...", "..."], ["..#", "...", "#.."], ["...", ".#.", "..."], ["A..", ".#.", "BBA"]]


def entries(rows):
    lines = [*rows, *map("".join, zip(*rows, strict=True))]
    return [run for line in lines for run in re.findall("[^#]{2,}", line)]


def is_fill(rows, pattern, words, repeats=False):
    found, given = entries(rows), entries(pattern)
    fits = all(map(re.fullmatch, [row.replace(".", "[^#.]") for row in pattern], rows))
    listed = all(word in words or word == own for word, own in zip(found, given, strict=True))
    return fits and listed and (repeats or len(set(found)) == len(found))


def brute_force(pattern, words, repeats=False):
    options = [
        ["".join(r) for r in itertools.product(*["ABC" if c == "." else c for c in row])]
        for row in pattern
    ]
    options = [
        [row for row in rows if row in words or row in pattern or "#" in row] for rows in options
    ]
    return sorted(
        rows for rows in itertools.product(*options) if is_fill(rows, pattern, words, repeats)
    )


def scored_words(seed):
    rng = random.Random(seed)
    every = ["".join(word) for n in (2, 3) for word in itertools.product("ABC", repeat=n)]
    return {word: rng.randrange(100) for word in rng.sample(every, 20)}


def lines(words):
    return [f"{word};{score}" for word, score in words.items()]


@pytest.fixture(params=[0, 2], ids=["filler", "tuned"])
def either_engine(request, monkeypatch):
    monkeypatch.setattr(dense, "LEAST_DENSITY", request.param)


@pytest.mark.parametrize("repeats", [False, True])
@pytest.mark.parametrize("pattern", GRIDS)
def test_all_fills_are_those_of_brute_force(pattern, repeats, either_engine):
    for seed in range(2):
        words = scored_words(seed)
        found = Crossword(pattern, lines(words), repeats=repeats).fills()
        assert sorted(fill.rows for fill in found) == brute_force(pattern, words, repeats)


@pytest.mark.parametrize("pattern", GRIDS)
def test_improving_reaches_the_best_and_candidates_are_marked_truly(pattern):
    words = scored_words(7)
    puzzle, fills = Crossword(pattern, lines(words)), brute_force(pattern, words)
    best = max(sum(words.get(word, 50) for word in entries(rows)) for rows in fills)
    fill = puzzle.fill(improve=True, time_limit=60)
    assert fill.rows in fills
    assert sum(entry.score for entry in fill.entries) == best
    fitting = sorted(
        (w for w in words if re.fullmatch(entries(pattern)[0], w)), key=lambda w: (-words[w], w)
    )
    leading = {entries(rows)[0] for rows in fills}
    found = puzzle.candidates("1 across", time_limit=None)
    assert [(each.word, each.fills) for each in found] == [(w, w in leading) for w in fitting]


def floor(rows, words):
    return min(words[word] for word in entries(rows))


@pytest.mark.parametrize("pattern", GRIDS[:3])
def test_the_default_fill_has_the_highest_floor(pattern, monkeypatch):
    monkeypatch.setattr(floors, "_TRIES", 9)
    for seed in range(4):
        words = scored_words(seed)
        fill = Crossword(pattern, lines(words)).fill()
        best = max((floor(rows, words) for rows in brute_force(pattern, words)), default=None)
        assert (fill and fill.worst[0].score) == best


def test_improving_keeps_a_good_fill_good():
    words = ["ab;100", "cd;100", "ac;100", "bd;5", "ef;51", "gh;51", "eg;51", "fh;51"]
    assert Crossword("2x2", words).fill(improve=True, time_limit=60).score == 51


def test_the_usual_score_gets_a_long_try(monkeypatch):
    monkeypatch.setattr(floors, "QUICK", -1)
    words = {word: 50 if n > 30 else 49 for word, n in scored_words(1).items()}
    for seed in range(5):
        assert floor(Crossword(GRIDS[2], lines(words)).fill(seed=seed).rows, words) == 50


def test_a_slot_that_only_poor_words_fit_holds_no_other_down():
    words = ["qat;10", "qua;5", "cat;60", *(f"{a}{b}x;49" for a in "abcdefgh" for b in "abcdefgh")]
    assert str(Crossword(["Q..#..."], words).fill()) == "QAT#CAT"
    dead_end = Crossword(["Q..#...", "##.####"], [*words, "quz;30", "to;50"])
    assert dead_end.fill().rows[0] == "QAT#CAT"


@pytest.mark.parametrize(
    ("first", "second", "clash"),
    [
        *[
            (a, b, True)
            for a, b in map(str.split, ["ire ires", "ires ired", "spa spas", "ax axes"])
        ],
        *[(a, b, True) for a, b in map(str.split, ["try tried", "bake baking", "hop hopped"])],
        *[(a, b, True) for a, b in map(str.split, ["tie tying", "use user", "house hothouse"])],
        *[(a, b, False) for a, b in map(str.split, ["pas pass", "red re", "pan panes"])],
        ("baseball", "oddball", False),
    ],
)
def test_what_distinct_stems_refuses(first, second, clash, either_engine):
    for pattern in "." * len(first), first:
        grid, words = [f"{pattern}#{'.' * len(second)}"], [first, second]
        puzzle = Crossword(grid, words, distinct_stems=True)
        assert (puzzle.fill() is None, not list(puzzle.fills())) == (clash, clash)
    assert Crossword(grid, words).fill()


def test_stems_in_every_task(either_engine):
    words = ["ant;60", "ants;60", "bees;50", "rant;55"]
    puzzle = Crossword(["...#...."], words, distinct_stems=True)
    assert str(puzzle.fill(improve=True, time_limit=60)) == "ANT#RANT"
    assert [each.fills for each in puzzle.candidates("2A")] == [False, True, True]
    assert list(map(str, Crossword(["...#...."], words, max_shared=2).fills())) == ["ANT#BEES"]
    assert Crossword(["ANT#ANTS#...."], words, distinct_stems=True).fill()
    assert Crossword(["...#ANTS"], words, distinct_stems=True).blame() == ["1A"]


@pytest.mark.parametrize("region", ["1A", "r2c2:r3c3", ["1 down", "r3c3"]])
def test_a_region_is_filled_in_every_way_that_leaves_the_rest_fillable(region):
    words, puzzle = scored_words(1), Crossword(GRIDS[0], lines(scored_words(1)), region=region)
    fill = puzzle.fill(improve=True, time_limit=60)
    shown = [x != "." for x in "".join(fill.rows)]
    assert sum(shown) == (3 if region == "1A" else 4)
    expected = {
        "".join(x if kept else "." for x, kept in zip("".join(rows), shown, strict=True))
        for rows in brute_force(GRIDS[0], words)
    }
    assert "".join(fill.rows) in expected
    assert sorted("".join(each.rows) for each in puzzle.fills()) == sorted(expected)
    assert [each.word for each in fill.entries] == [w for w in entries(fill.rows) if "." not in w]


def test_the_rest_must_be_fillable():
    assert Crossword(["...#Q.."], ["cat"], region="1A").fill() is None


def test_refilling():
    grid, words = ["CAT#ZED", "O#O####", "WEE####"], ["cat", "cot", "cow", "toe", "wee", "woe"]

    def refilled(**options):
        return Crossword(grid, words, refill=True, **options)

    assert refilled(region="1A").fill().rows == ("COT#ZED", *grid[1:])
    assert refilled(region="r1c1:r3c7", keep="1D").slots == {
        "1A": "C..",
        "3A": "ZED",
        "4A": "W..",
        "1D": "COW",
        "2D": "...",
    }
    assert "kept 3A ZED" in refilled().notices[0]
    assert refilled(region="3A").fill().rows[0] in ("CAT#COT", "CAT#WOE")
    assert refilled(region="r2c1").fill().rows == tuple(grid)
    assert "a refill clears it" in Crossword(["CAT#..."], words, region="1A").notices[0]


def test_a_refill_is_no_worse_and_no_mirror_image(monkeypatch):
    words = ["ab", "cd", "ac", "bd", "ef", "gh", "eg", "fh"]
    for seed in range(4):
        assert Crossword(["AB", "CD"], words, refill=True).fill(seed=seed).rows[0][0] == "E"
    monkeypatch.setattr(floors, "_TRIES", 0)
    scored = ["at;61", *(f"{a}{b};60" for a in "bcdefgh" for b in "uvwxyz"), "zoo;100"]
    assert str(Crossword(["AT"], scored, refill=True).fill()) == "AT"


def test_fills_stay_plain_data():
    fills = Crossword(GRIDS[2], lines(scored_words(1))).fills(limit=3)
    first = next(fills)
    assert len(list(fills)) == 2
    fills.close()
    assert type(first)(**vars(first)) == first == pickle.loads(pickle.dumps(first))


def test_a_rebus_is_part_of_both_its_entries(either_engine):
    words = ["heartache", "heartbeat", "heartens", "cats", "sweetheart"]
    puzzle = Crossword(["[heart]....", ".####", ".####", ".####"], words)
    assert [each.word for each in puzzle.fill().entries][1:] == ["HEARTENS"]
    assert sorted(each.rows[0] for each in puzzle.fills()) == ["[HEART]ACHE", "[HEART]BEAT"]
    assert [each.word for each in puzzle.candidates("1D")] == ["HEARTENS"]
    assert "digit or sign that is in 1A" in Crossword(["[4].."], ["for"]).notices[0]


def test_candidates_on_threads_and_as_they_are_settled():
    pattern, words = ["...#...", ".#...#.", "...#..."], list(scored_words(3))[:15]
    puzzle, heard = Crossword(pattern, words), []
    found = puzzle.candidates("1A", time_limit=None, threads=2, on_verdict=heard.append)
    assert set(heard) == set(found)
    assert {each.fills for each in found} == {True, False}
    for each in found:
        fill = Crossword([each.word + "#...", *pattern[1:]], words).fill()
        assert each.fills == (fill is not None)


def test_scores_raise_the_first_fill():
    gain = 0
    for seed in range(10):
        words = scored_words(seed)
        for sign, given in (1, lines(words)), (-1, list(words)):
            gain += sign * sum(map(words.get, entries(Crossword(GRIDS[2], given).fill().rows)))
    assert gain / 40 > 10


def test_seeds_give_other_fills():
    puzzle = Crossword(GRIDS[2], list(scored_words(0)))
    assert len({puzzle.fill(seed=seed) for seed in range(8)}) > 4
    assert puzzle.fill(seed=3) == puzzle.fill(seed=3)


def test_lists_scores_and_bans():
    def words(*lists, **options):
        return [(c.word, c.score) for c in Crossword(["..."], *lists, **options).candidates("1A")]

    assert words(["cat;10", "dog;60"], ["cat;70", "dog", "eel"]) == [
        ("CAT", 70),
        ("DOG", 60),
        ("EEL", 50),
    ]
    assert words(["cat;10", "dog;60", "eel;61"], min_score=60, banned=["Eel"]) == [("DOG", 60)]
    assert words(["кот", "Ёрш"], banned=[]) == [("ЁРШ", None), ("КОТ", None)]  # noqa: RUF001


def test_blame():
    words = ["cat", "cow", "tea", "dog"]
    assert Crossword(["Q..", ".##", ".##"], words).blame() in (["1A"], ["1D"])
    corner = Crossword(["..G#...", ".######", "W######"], words)
    assert (corner.fill(), corner.blame()) == (None, ["1A", "1D"])
    assert Crossword(["..."], words).blame() == []
    assert Crossword(["..."], words, banned=words).blame() == ["1A"]


def test_refusals():
    puzzle = Crossword("2x2", ["ab"])
    with pytest.raises(InputError, match="needs a time limit"):
        puzzle.fill(improve=True)
    with pytest.raises(InputError, match="no slot '9A'"):
        puzzle.candidates("9A")
    with pytest.raises(TimeLimitError):
        puzzle.fill(time_limit=0)
    with pytest.raises(TimeLimitError):
        next(puzzle.fills(time_limit=0))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"region": "r1c1:r3c1"}, "not within the grid"),
        ({"region": "a1:b2"}, "not a rectangle"),
        ({"region": "7A"}, "no slot '7A'"),
        ({"region": ""}, "needs a slot"),
        ({"keep": "1A"}, "only a refill"),
        ({"max_shared": 1}, "2 letters or more"),
        ({"repeats": True, "distinct_stems": True}, "cannot both"),
        ({"alphabet": "spansh"}, "did you mean 'spanish'"),
        ({"alphabet": "Ñ=1"}, "neither letters nor a rule"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        Crossword("2x2", ["ab"], **options)


@needs_data
@pytest.mark.parametrize("name", ["15.03", "23.05"])
def test_public_grids(name):
    grid, words = DATA / "crossword/grids" / f"{name}.txt", DATA / "crossword/linux.words"
    listed = set(words.read_text().upper().split())
    assert is_fill(Crossword(grid, words).fill().rows, grid.read_text().split(), listed)
