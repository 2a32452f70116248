"""The filler, and the propagator for distinct stems, against brute force."""

import functools
import itertools
import random

import numpy as np
import pytest

import tupelo
from tupelo._core import portable
from tupelo.model.stems import DistinctStems, Ending, Stems
from tupelo.solving import filling
from tupelo.solving.filling import Filling, WordTable
from tupelo.solving.parallel import work_stealing
from tupelo.solving.questions import Asker, Questions

SHAPES = [
    [(0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6), (1, 4, 7), (2, 5, 8)],
    [(0, 1), (2, 3, 4), (5, 6), (0, 2), (1, 3, 5), (4, 6)],
    [(0, 1, 2, 3), (1, 4, 5), (6, 7)],
    [tuple(range(10)), tuple(range(10, 20)), (0, 10), (4, 14), (9, 19, 20)],
]
SAME = Ending((), (), 0)
RULES = [
    Stems((), 0, ()),
    Stems((SAME,), 0, ((0, 1),)),
    Stems((SAME, Ending((2,), (), 2), Ending((1, 1), (0,), 2)), 0, ((0, 0, 2), (0, 0))),
    Stems((), 3, ()),
]


def sample(shape, seed):
    rng = random.Random(seed)
    letters = [0, 1, 2] if seed % 2 else [0, 2, 31]
    return {
        n: sorted({tuple(rng.choices(letters, k=n)) for _ in range(5 * n if n < 4 else 5)})
        for n in sorted(set(map(len, shape)))
    }


@functools.cache
def clash(u, v, stems):
    def roots(word):
        found = [(word[: len(word) - len(e.letters)], e) for e in stems.endings]
        found = [(head + e.replacement, e) for head, e in found if head + e.letters == word]
        return {root for root, e in found if len(root) >= e.shortest}

    runs = [{w[i : i + stems.run] for i in range(len(w) - stems.run + 1)} for w in (u, v)]
    return bool(roots(u) & roots(v) or (stems.run and runs[0] & runs[1]))


def brute_force(shape, words, stems):
    found = [({}, stems.given)]
    for scope in shape:
        found = [
            (cells | dict(zip(scope, word, strict=True)), (*others, word))
            for cells, others in found
            for word in words[len(scope)]
            if all(cells.get(x, a) == a for x, a in zip(scope, word, strict=True))
            and not any(clash(word, other, stems) for other in others)
        ]
    return sorted(tuple(cells[x] for x in sorted(cells)) for cells, _ in found)


def listed(shape, words, stems, parts=((),), threads=1):
    tables = [
        WordTable(np.array(own), np.ones(len(own)), [s for s in shape if len(s) == n])
        for n, own in words.items()
    ]
    batches = Filling(tables, parts, stems, threads, lambda: None).batches()
    return sorted(tuple(row) for batch in batches for row in batch.tolist())


def problem_of(shape, words, stems):
    problem = tupelo.Problem()
    for x in sorted(set().union(*shape)):
        problem.variable(f"x{x}", range(32))
    scopes = [tuple(f"x{x}" for x in scope) for scope in shape]
    for scope in scopes:
        problem.allow(scope, words[len(scope)])
    problem.add(DistinctStems(scopes, stems))
    return problem


CASES = [(shape, stems) for shape in SHAPES for stems in RULES]


@functools.cache
def case(seed):
    shape, stems = CASES[seed]
    words = sample(shape, seed)
    return shape, words, stems, brute_force(shape, words, stems)


@pytest.mark.parametrize("cache", [1 << 16, 256])
def test_the_filler_lists_every_fill_once(cache, kernels, monkeypatch):
    monkeypatch.setattr(filling, "CACHE_BYTES", cache)
    total = 0
    for shape, words, stems, expected in map(case, range(len(CASES))):
        assert listed(shape, words, stems) == expected
        parts = [[(1, 0)], [(1, 2), (0, 0)], [(1, 5)]]
        wanted = [row for row in expected if row[1] == 0 or row[:2] == (0, 2)]
        assert listed(shape, words, stems, parts) == wanted
        total += len(expected)
    assert total > 500


def test_threads_share_a_listing(monkeypatch):
    monkeypatch.setattr(work_stealing, "_ALONE", 0)
    monkeypatch.setattr(work_stealing, "_SLICE", 50)
    monkeypatch.setattr(filling, "CACHE_BYTES", 4096)
    for shape, words, stems, expected in map(case, range(1, 8)):
        assert listed(shape, words, stems, threads=3) == expected


@pytest.mark.parametrize("learning", [False, True])
def test_distinct_stems_keeps_exactly_the_fills(learning, request):
    if learning:
        request.getfixturevalue("learner_alone")
    for shape, words, stems, expected in map(case, range(len(CASES))):
        problem = problem_of(shape, words, stems)
        assert sorted(tuple(each.values()) for each in tupelo.solutions(problem)) == expected
        if not learning:
            assert tupelo.count(problem) == len(expected)
            for row in brute_force(shape, words, RULES[0])[::20]:
                assert problem.check(dict(zip(problem.variables, row, strict=True))) == (
                    row in expected
                )


def test_distinct_stems_propagates():
    words, shape = {2: [(0, 1)], 3: [(0, 1, 2), (0, 1, 0)]}, [(0, 1), (2, 3, 4)]
    result = tupelo.solve(problem_of(shape, words, RULES[2]._replace(given=())))
    assert (result.solution["x4"], result.stats.nodes) == (0, 0)


def test_one_engine_answers_many_questions():
    shape, words, stems, expected = case(1)
    asker = Asker(Questions(problem_of(shape, words, stems), lambda: None))
    verdicts = set()
    for a, b, c, d in itertools.product(range(3), repeat=4):
        answer = asker.ask([(0, a), (4, b), (7, c)], 1e9, [(8, d)])
        fitting = [row for row in expected if (row[0], row[4], row[7]) == (a, b, c) and row[8] != d]
        assert answer.possible == bool(fitting)
        assert not fitting or tuple(answer.values) in fitting
        verdicts.add(answer.possible)
        assert asker.ask([], 0).possible is None
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("letters", "scopes"),
    [
        ([[0, 32]], [[0, 1]]),
        ([[0, 1]], [[0, 4]]),
        ([[0, 1]], [[0, 0]]),
        ([[0, 1]], [[0, 1], [1, 0]]),
        ([[0, 1]], [[0, 1], [0, 2], [0, 3]]),
        ([[0, 1]], [[0, 1, 2]]),
    ],
)
def test_the_filler_refuses_what_is_no_grid(letters, scopes):
    arrays = np.array(letters, np.uint8), np.ones(1, np.float32), np.array(scopes, np.uint32)
    with pytest.raises(ValueError, match=r"wrong words|do not cross"):
        portable.Filler(4, 10).add_words(*arrays)
