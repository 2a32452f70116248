"""The learner, with all that it derives verified, against brute force."""

import pytest
from tangles import tangle

import tupelo
from tupelo import Status
from tupelo.generators import model_b
from tupelo.model.formula import Formula
from tupelo.solving.parallel import work_stealing
from tupelo.solving.parallel.work_stealing import WorkStealing
from tupelo.solving.tuned import loading, portfolio
from tupelo.solving.tuned.factory import ImproverFactory, LearnerFactory, SearchFactory

from oracle import as_rows, assert_optimizes
from samples import pigeons, random_tables, shared_awkward

pytestmark = pytest.mark.xdist_group("learning")  # one process makes the tangles once

TANGLES = range(60)


def assert_lists(twin, **options):
    assert as_rows(tupelo.solutions(twin.problem, **options)) == twin.solutions()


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


@pytest.mark.parametrize("overflow", ["never", "searching", "loading"])
def test_tangles_with_members_side_by_side(overflow, short_turns, coded_once, monkeypatch):
    def seek_beside(self, other, budget, original=WorkStealing.seek_beside):
        original(self, other, budget)
        factories.update(type(each._factory) for each in (self, other))

    def work(self, *arguments, original=WorkStealing._work):
        if overflow == "searching" and isinstance(self._factory, LearnerFactory) and self.checks:
            raise MemoryError
        original(self, *arguments)

    def engine(self, number, poll):
        if overflow == "loading" and number:
            raise MemoryError
        return SearchFactory.engine(self, number, poll)

    factories = set()
    monkeypatch.setattr(LearnerFactory, "engine", engine)
    monkeypatch.setattr(WorkStealing, "seek_beside", seek_beside)
    monkeypatch.setattr(WorkStealing, "_work", work)
    monkeypatch.setattr(work_stealing, "_ALONE", 0)
    monkeypatch.setattr(work_stealing, "_SLICE", 30)
    monkeypatch.setattr(portfolio, "TURN", 300)
    for seed in TANGLES[:30]:
        twin, values = tangle(seed)
        assert_optimizes(twin.problem, values, threads=2 + seed % 3)
    assert factories == {SearchFactory, LearnerFactory, ImproverFactory}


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


def test_a_learner_whose_history_grows_too_long_leaves_the_portfolio(short_turns):
    """Under b = 0, x and y push each other's bounds along one step at a time."""
    problem = tupelo.Problem()
    b, x, y = (problem.variable(n, range(k)) for n, k in {"b": 2, "x": 10**5, "y": 10**5}.items())
    problem.add(Formula.of(("or", ("eq", b, 1), ("lt", x, y))))
    problem.add(Formula.of(("or", ("eq", b, 1), ("lt", y, x))))
    problem.minimize({b: 10, x: 1})
    assert_optimizes(problem, [10])
