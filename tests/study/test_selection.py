import functools

import pytest

import tupelo
from tupelo.generators import estimate_transition
from tupelo.study.journal import Journal
from tupelo.study.lab import Lab
from tupelo.study.recipes import recipe
from tupelo.study.selection import hard_problems, looseness
from tupelo.study.settings import Settings

CLASS = 14, 4, 3, 10
make = functools.partial(recipe, "model_b", *CLASS)


@pytest.fixture
def lab(tmp_path):
    return Lab("test", Settings(scale="medium"), Journal(tmp_path / "runs", {}), lambda *_: None)


def results(q, count=20, algorithm="MGAC-2001"):
    problems = (make(q).seeded(seed).problem() for seed in range(count))
    return [tupelo.solve(each, algorithm=algorithm) for each in problems]


@pytest.mark.parametrize("checks", [None, 10**9])
def test_the_looseness_is_the_transition_where_that_is_in_reach(lab, checks):
    q, tight = looseness(lab, "", make, estimate_transition(*CLASS), checks)
    soluble = [sum(bool(each.solution) for each in results(q + step)) for step in (-6, 6)]
    assert not tight
    assert soluble[0] < 5 < 15 < soluble[1]


def test_a_limit_on_work_makes_the_class_tight(lab):
    q, tight = looseness(lab, "", make, estimate_transition(*CLASS), 4_000)
    assert tight
    assert not any(each.solution for each in results(q))
    assert 2_000 < sorted(each.stats.checks for each in results(q, 5))[2] < 8_000


def test_a_short_time_limit_makes_no_problem_hard(tmp_path):
    lab = Lab("test", Settings(time_limit=1e-9), Journal(tmp_path / "runs", {}), lambda *_: None)
    assert hard_problems(lab, "", make(58), {"MGAC-2001": 40}, 1, 3) == ([], 3)


def test_a_problem_is_hard_if_any_algorithm_visits_its_nodes(lab):
    nodes = {"MGAC-2001": 40, "MAC-PW-AC": 45}
    visited = {name: [each.stats.nodes for each in results(58, 30, name)] for name in nodes}
    by = [{seed for seed in range(30) if visited[x][seed] >= nodes[x]} for x in nodes]
    assert by[0] - by[1] and by[1] - by[0]  # noqa: PT018
    seeds = sorted(by[0] | by[1])
    expected = [make(58).seeded(seed) for seed in seeds]
    assert hard_problems(lab, "", make(58), nodes, 99, 30) == (expected, 30)
    assert hard_problems(lab, "", make(58), nodes, 3, 30) == (expected[:3], seeds[2] + 1)
