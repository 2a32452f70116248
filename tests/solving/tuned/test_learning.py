"""The learner, with all that it derives verified, against brute force."""

import itertools
import random

import pytest

import tupelo
from tupelo import Status
from tupelo.generators import model_b
from tupelo.model.formula import Formula
from tupelo.solving.parallel import work_stealing
from tupelo.solving.tuned import loading

from oracle import as_rows
from samples import pigeons, random_tables, shared_awkward
from tangles import tangle

pytestmark = pytest.mark.xdist_group("learning")  # one process makes the tangles once

TANGLES = range(60)


def assert_lists(twin, **options):
    assert as_rows(tupelo.solutions(twin.problem, **options)) == twin.solutions()


def assert_optimizes(problem, values, **options):
    """The optimum is right, and so is every bound on the way to it."""
    seen = []
    result = tupelo.solve(problem, on_solution=seen.append, **options)
    sign = -1 if problem.objective.maximize else 1
    best = min(values, key=sign.__mul__, default=None)
    assert result.status is (Status.OPTIMUM if values else Status.UNSATISFIABLE)
    assert (result.objective, result.bound, result.gap) == (best, best, 0 if values else None)
    for each in seen:
        assert each.bound is None or sign * each.bound <= sign * best
        assert each.bound is None or each.gap == abs(each.objective - each.bound)


def test_tangles(learner_alone, lowering, coded_once):
    assert 20 < sum(bool(tangle(seed)[1]) for seed in TANGLES) < len(TANGLES)
    for seed in TANGLES:
        twin, values = tangle(seed)
        assert_lists(twin, seed=seed % 2)
        assert_optimizes(twin.problem, values, seed=seed % 2)


def test_tangles_in_a_portfolio(short_turns, coded_once, monkeypatch):
    monkeypatch.setenv("TUPELO_CHECK", "1")
    for twin, values in map(tangle, TANGLES):
        assert_lists(twin)
        assert tupelo.count(twin.problem) == len(values)
        assert_optimizes(twin.problem, values)


def test_tangles_on_threads(learner_alone, coded_once, monkeypatch):
    monkeypatch.setattr(work_stealing, "_ALONE", 0)
    monkeypatch.setattr(work_stealing, "_SLICE", 300)
    for twin, values in map(tangle, TANGLES[:25]):
        assert_optimizes(twin.problem, values, threads=3)


def test_awkward_problems(learner_alone, encoding):
    for twin in map(shared_awkward, range(80)):
        assert_lists(twin, encoding=encoding)


@pytest.mark.parametrize("thin", [0, 2**30], ids=["bitsets", "lists"])
@pytest.mark.parametrize(
    "shape", [([5] * 7, 3, 12), ([4] * 7, 5, 6), ([70, 90, 5, 65], 3, 5), ([130, 64, 70, 3], 2, 6)]
)
def test_every_kind_of_table_explains(shape, thin, learner_alone, monkeypatch):
    monkeypatch.setattr(loading, "_thin", lambda *_: thin)
    twin = random_tables(1, *shape, stars=2)
    assert twin.solutions()
    for encoding in ("hidden", "double"):
        assert_lists(twin, encoding=encoding)


def test_long_searches_through_restarts_and_reductions(learner_alone, monkeypatch):
    monkeypatch.delenv("TUPELO_CHECK")  # it would search anew for each of thousands of clauses
    assert tupelo.solve(pigeons(8)).status is Status.UNSATISFIABLE
    problem = model_b(14, 6, 3, 12, 62, seed=1)
    expected = as_rows(tupelo.solutions(problem, algorithm="MGAC-2001"))
    assert expected
    assert as_rows(tupelo.solutions(problem)) == expected


def vertex_cover(seed):
    """Its cost has many cores, and enough terms for neighbourhoods."""
    rng, problem = random.Random(seed), tupelo.Problem()
    names = [problem.variable(f"x{i}", range(2)) for i in range(13)]
    edges = rng.sample(list(itertools.combinations(range(13), 2)), 26)
    for i, j in edges:
        problem.forbid([names[i], names[j]], [(0, 0)])
    weights = rng.choices([1, 2, 3, 50, 70], k=13)
    problem.minimize(dict(zip(names, weights, strict=True)))
    covers = (s for s in range(1 << 13) if all(s >> i & 1 or s >> j & 1 for i, j in edges))
    return problem, [sum(w for i, w in enumerate(weights) if s >> i & 1) for s in covers]


def test_cores_and_neighbourhoods(learner_alone):
    for seed in range(20):
        assert_optimizes(*vertex_cover(seed))


def test_a_learner_whose_history_grows_too_long_leaves_the_portfolio(short_turns):
    """Under b = 0, x and y push each other's bounds along one step at a time."""
    problem = tupelo.Problem()
    b, x, y = (problem.variable(n, range(k)) for n, k in {"b": 2, "x": 10**5, "y": 10**5}.items())
    problem.add(Formula.of(("or", ("eq", b, 1), ("lt", x, y))))
    problem.add(Formula.of(("or", ("eq", b, 1), ("lt", y, x))))
    problem.minimize({b: 10, x: 1})
    assert_optimizes(problem, [10])
