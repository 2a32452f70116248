"""The portfolio of reformulations that `auto` runs, against brute force."""

import functools
import random

import pytest

import tupelo
from tupelo import Status
from tupelo.solving.tuned import techniques
from tupelo.solving.tuned.survey import survey

from oracle import assert_agrees
from samples import loose_web, parity, pigeons, presolve_cases, random_tables

pytestmark = pytest.mark.xdist_group("presolve")  # one process makes the cases once

long_rows = functools.cache(lambda: random_tables(0, [5] * 7, 5, 6))


def test_portfolios_with_short_turns(short_turns, coded_once):
    for twin, expected in presolve_cases():
        assert_agrees(twin, expected)
    for seed in range(10):
        assert_agrees(random_tables(seed, [4] * 8, 4, 9, expected=1))


def test_a_portfolio_for_the_optimum(short_turns):
    for seed in range(60):
        twin = loose_web(seed)
        weights = random.Random(seed).choices(range(-5, 6), k=9)
        twin.problem.maximize(dict(zip(twin.domains, weights, strict=True)))
        values = [sum(w * v for w, v in zip(weights, s, strict=True)) for s in twin.solutions()]
        result = tupelo.solve(twin.problem)
        assert result.objective == max(values, default=None)
        assert result.status is (Status.OPTIMUM if values else Status.UNSATISFIABLE)


@pytest.mark.parametrize("technique", techniques.TECHNIQUES)
def test_no_technique_is_needed_for_a_right_answer(technique, short_turns, coded_once, monkeypatch):
    monkeypatch.setenv("TUPELO_WITHOUT", technique)
    for twin, expected in presolve_cases()[:20]:
        assert_agrees(twin, expected)
    assert_agrees(long_rows())


@pytest.mark.parametrize("ask", [tupelo.solve, tupelo.count])
def test_auto_is_not_trapped_by_the_parity_cycle(ask):
    """The hidden encoding alone would take hours."""
    answer = ask(parity(8), time_limit=100)
    assert answer == 0 or answer.status is Status.UNSATISFIABLE


def test_a_survey():
    facts = survey(parity(3))
    assert (facts["variables"], facts["arities"], facts["overlaps"]) == (14, {"4": 7}, {"2": 7})
    assert [step["form"] for step in facts["plan"]] == ["hidden", "joined", "learning"]
    assert [step["form"] for step in survey(pigeons(4))["plan"]] == ["hidden", "learning"]
