"""The search for joins, paused after each table that it rewrites, against brute force."""

from tupelo.presolve import joins
from tupelo.solving.tuned import portfolio, solver

from oracle import assert_agrees
from samples import random_tables


def test_the_members_work_between_slices(short_turns, monkeypatch):
    def reformulations(self, network, offer=solver.TunedSolver.reformulations):
        for each in offer(self, network):
            offered.append(each and each.name)
            yield each

    def next_member(self, choose=portfolio.Portfolio._next):
        offered.clear()
        member = choose(self)
        taken.extend(offered)
        return member

    offered, taken = [], []
    monkeypatch.setenv("TUPELO_WITHOUT", "learning")
    monkeypatch.setattr(joins, "_SLICE", 1)
    monkeypatch.setattr(portfolio, "_SLICE_OF_SEEKING", 0)
    monkeypatch.setattr(solver.TunedSolver, "reformulations", reformulations)
    monkeypatch.setattr(portfolio.Portfolio, "_next", next_member)
    for seed in range(20):
        assert_agrees(random_tables(seed, [4] * 7, 3, 10, expected=2))
    assert taken.count(None) > 20
    assert taken.count("joined") > 5
