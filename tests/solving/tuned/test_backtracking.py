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
    problem.require([problem.variable("x", range(64))], lambda x: x == 63)
    search = Backtracking(problem, lambda: None)
    assert search.solution() is None
    assert search.nodes + search.checks == MOST_STEPS
    assert tupelo.solve(problem).solution == {"x": 63}


def test_a_predicate_sees_only_what_tables_leave_of_a_large_domain():
    problem = tupelo.Problem()
    problem.allow([problem.variable("x", range(1000))], [20, 600])
    problem.require(["x"], lambda x: 100 // x == 0)
    assert tupelo.solve(problem).solution == {"x": 600}
