import tupelo
from tupelo.solving.tuned.backtracking import MOST_STEPS, Backtracking

from oracle import assert_agrees
from samples import awkward


def test_it_finds_a_solution_or_leaves_the_problem_to_the_engine():
    solved = 0
    for twin in map(awkward, range(150)):
        assert_agrees(twin)
        if Backtracking.suits(twin.problem):
            found = Backtracking(twin.problem, lambda: None).solution()
            assert found is None or tuple(found.values()) in twin.solutions()
            solved += found is not None
    assert solved > 20


def test_it_gives_up_soon():
    problem = tupelo.Problem()
    problem.require([problem.variable("x", range(5000))], lambda x: x == 4999)
    search = Backtracking(problem, lambda: None)
    assert search.solution() is None
    assert search.nodes + search.checks == MOST_STEPS
    assert tupelo.solve(problem).solution == {"x": 4999}
