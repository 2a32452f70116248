"""Moving costs, neighbourhoods and the bound, against brute force."""

import itertools

import pytest
from tangles import tangle, vertex_cover, weighted

import tupelo
from tupelo.cli import reports
from tupelo.coding.coder import code
from tupelo.presolve.costs import cost_bound
from tupelo.solving.tuned import portfolio, solver
from tupelo.solving.tuned.factory import ImproverFactory, SearchFactory
from tupelo.solving.tuned.optimization import OptimizingPortfolio
from tupelo.solving.tuned.portfolio import Member

from oracle import assert_optimizes
from samples import pigeons

pytestmark = pytest.mark.xdist_group("learning")  # one process makes the tangles once


def never_stop():
    pass


def coded(problem):
    return code(problem, never_stop, problem.objective)


def test_costs_move_and_no_better_solution_is_lost(monkeypatch):
    moved = []

    def with_costs(network, poll):
        moved.append(bound := cost_bound(network))
        network.primitives += [bound] if bound else []

    monkeypatch.setattr(solver, "simplify", with_costs)
    for problem, values in [*map(weighted, range(80)), *map(vertex_cover, range(10))]:
        assert_optimizes(problem, values)
    for twin, values in map(tangle, range(30)):
        assert_optimizes(twin.problem, values)
    assert sum(map(bool, moved)) > 100


def test_moving_costs_bounds_an_assignment():
    """Each term alone may be 0, but five workers must take five jobs, which costs 35."""
    problem, cells = tupelo.Problem(), list(itertools.product(range(5), repeat=2))
    x = {(i, j): problem.variable(f"x{i}{j}", range(2)) for i, j in cells}
    for k in range(5):
        problem.linear([x[k, j] for j in range(5)], "==", 1)
        problem.linear([x[i, k] for i in range(5)], "==", 1)
    problem.minimize({x[i, j]: (i + 1) * (j + 1) for i, j in cells})
    _, network = coded(problem)
    network.primitives.append(cost_bound(network))
    engine = SearchFactory(network, 0, frozenset()).engine(0, never_stop)
    assert engine.seek(10**6)
    assert 30 <= network.integers[network.objective.variable][engine.bound] <= 35


def test_the_whole_portfolio(short_turns):
    for problem, values in [*map(weighted, range(40)), *map(vertex_cover, range(10))]:
        assert_optimizes(problem, values)


@pytest.mark.parametrize("seed", range(5))
def test_neighbourhoods_lead_to_the_optimum_by_true_solutions(seed):
    problem, values = vertex_cover(seed)
    variables, network = coded(problem)
    first = SearchFactory(network, 1, frozenset()).engine(0, never_stop)
    (codes,) = first.solutions(1, len(network.sizes), 0)
    improver = ImproverFactory(network, 0, frozenset()).engine(0, never_stop)
    assert not improver.seek(1000)  # it has nothing to start from
    improver.beat(codes)
    seen = [problem.objective.value(variables.decode(codes[: len(variables.names)].tolist()))]
    while improver.seek(10**6):
        solution = variables.decode(improver.solutions(1, len(variables.names), 0)[0].tolist())
        assert problem.check(solution)
        seen.append(problem.objective.value(solution))
    assert seen == sorted(set(seen), reverse=True)
    assert seen[0] > seen[-1] == min(values)


def test_an_unproved_optimum_comes_with_its_bound_and_gap():
    """One pigeon must stay out, at a cost of 7, but no search can show that in time."""
    problem, hard = tupelo.Problem(), pigeons(20)
    names = [problem.variable(name, range(21)) for name in hard.variables]
    for constraint in hard.constraints:
        problem.add(constraint)
    outside = [problem.variable(f"out{i}", range(2)) for i in range(21)]
    for pair in zip(names, outside, strict=True):
        problem.allow(pair, [(hole, int(hole == 20)) for hole in range(21)])
    problem.minimize({**dict.fromkeys(outside, 7), problem.variable("fee", [3]): 1})

    def stop_at_the_best(result):
        if result.objective == 10:
            raise KeyboardInterrupt

    with pytest.raises(tupelo.Interrupted) as stop:
        tupelo.solve(problem, on_solution=stop_at_the_best)
    result = stop.value.result
    assert (result.status, result.objective, result.bound, result.gap) == ("SATISFIABLE", 10, 3, 7)
    assert reports.standing(result) == "best 10  bound 3  gap 7"


def test_a_learner_may_overflow_in_the_turn_in_which_it_has_improved(monkeypatch):
    class Overflowing:
        """It fails as soon as it has delivered a solution."""

        def __init__(self, search):
            self.search, self.delivered = search, False

        def __getattr__(self, name):
            return getattr(self.search, name)

        def solutions(self, *arguments):
            self.delivered = True
            return self.search.solutions(*arguments)

        def seek(self, budget):
            if self.delivered:
                overflows.append(self)
                raise MemoryError
            return self.search.seek(budget)

    def learner(self, network, recruit=solver.TunedSolver.learner):
        return Member(Overflowing(recruit(self, network).search))

    overflows = []
    monkeypatch.setattr(solver.TunedSolver, "learner", learner)
    monkeypatch.setattr(portfolio, "TURN", 200)
    monkeypatch.setattr(portfolio, "_CHECKS_PER_CELL", 0)
    for seed in range(10):
        assert_optimizes(*vertex_cover(seed))
    assert overflows


def test_a_stop_in_mid_turn_keeps_what_the_turn_has_found(monkeypatch):
    def take(self, search, width, take=OptimizingPortfolio._take):
        take(self, search, width)
        taken.append(self._best)
        if len(taken) == 3:
            raise KeyboardInterrupt

    taken, seen, problem = [], [], tupelo.Problem()
    names = [problem.variable(f"x{i}", range(9)) for i in range(9)]
    problem.all_different(names)
    problem.minimize(dict(zip(names, range(9), strict=True)))
    monkeypatch.setattr(OptimizingPortfolio, "_take", take)
    with pytest.raises(tupelo.Interrupted) as stop:
        tupelo.solve(problem, on_solution=seen.append)
    assert list(stop.value.result.solution.values()) == taken[2][:9].tolist()
    assert len(seen) == 2


def test_results_hold_plain_dictionaries():
    problem, seen = tupelo.Problem(), []
    x, y = (problem.variable(name, range(9)) for name in "xy")
    problem.allow([y, x], [(1, 2), (5, 3)])
    problem.maximize(y)
    seen.append(tupelo.solve(problem, on_solution=seen.append))
    assert {type(each.solution) for each in seen} == {dict}
    assert list(seen[-1].solution.items()) == [("x", 3), ("y", 5)]


def test_a_callback_may_keep_and_change_its_solution():
    problem = tupelo.Problem()
    problem.minimize(problem.variable("x", range(3, 9)))
    result = tupelo.solve(problem, on_solution=lambda each: each.solution.clear())
    assert result.solution == {"x": 3}
