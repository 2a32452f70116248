"""Random formulas, through tables and through every propagator, against the model's checker."""

import functools
import itertools
import random

import pytest
from random_trees import term, truth

import tupelo
from tupelo import Status
from tupelo.coding.formulas import posting
from tupelo.model.automaton import Automaton, Regular
from tupelo.model.evaluation import UndefinedError
from tupelo.model.formula import Formula, Objective
from tupelo.solving.options import Options
from tupelo.solving.run import Run

from oracle import as_rows

pytestmark = pytest.mark.xdist_group("formulas")  # one process, for the sake of the caches

DOMAINS = [range(2), range(4), range(-3, 3), [5, -2, 0, 3], range(6, 0, -2), [1]]


@functools.cache
def random_problem(seed):
    rng = random.Random(seed)
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", rng.choice(DOMAINS)) for i in range(4)]
    for _ in range(rng.randint(1, 2)):
        problem.add(Formula.of(truth(rng, names, rng.randint(1, 3))))
    problem.objective = Objective(term(rng, names, 2), maximize=rng.random() < 0.5)
    return problem


@functools.cache
def brute_force(problem):
    every = itertools.product(*problem.variables.values())
    return list(
        filter(problem.check, (dict(zip(problem.variables, v, strict=True)) for v in every))
    )


def assert_optimizes(problem, solutions, **options):
    values = []
    for solution in solutions:
        try:
            values.append(problem.objective.value(solution))
        except UndefinedError:
            continue
    reported = []
    result = tupelo.solve(problem, on_solution=lambda r: reported.append(r.objective), **options)
    best = (max if problem.objective.maximize else min)(values, default=None)
    assert result.status is (Status.OPTIMUM if values else Status.UNSATISFIABLE)
    assert result.objective == best == (reported or [None])[-1]
    assert reported == sorted(set(reported), reverse=not problem.objective.maximize)


@pytest.mark.parametrize("block", range(4))
def test_random_formulas(block, lowering):
    satisfiable = 0
    for seed in range(100 * block, 100 * block + 100):
        problem = random_problem(seed)
        expected = brute_force(problem)
        satisfiable += bool(expected)
        options = {"encoding": ["auto", "double", "dual"][seed % 3], "seed": seed % 2}
        assert as_rows(tupelo.solutions(problem, **options)) == as_rows(expected), seed
        assert_optimizes(problem, expected, **options)
    assert satisfiable > 30


def test_the_learner_on_random_formulas(lowering, learner_alone):
    for problem in map(random_problem, range(150)):
        expected = brute_force(problem)
        assert as_rows(tupelo.solutions(problem)) == as_rows(expected)
        assert_optimizes(problem, expected)


def test_tabulation_by_partial_rows(monkeypatch):
    monkeypatch.setattr(posting, "MOST_CUBE", 0)
    monkeypatch.setattr(posting, "_LOOSEST", 1)
    for problem in map(random_problem, range(400, 500)):
        assert as_rows(tupelo.solutions(problem)) == as_rows(brute_force(problem))


@pytest.mark.parametrize("algorithm", ["MGAC-2001", "hFC3", "MAC-PW-AC", "MAC-hybrid"])
def test_the_papers_algorithms_take_formulas_and_objectives(algorithm):
    for problem in map(random_problem, range(500, 540)):
        expected = brute_force(problem)
        assert as_rows(tupelo.solutions(problem, algorithm=algorithm)) == as_rows(expected)
        assert_optimizes(problem, expected, algorithm=algorithm)


def test_all_different_is_arc_consistent():
    for seed in range(150):
        rng = random.Random(seed)
        problem = tupelo.Problem()
        pool = rng.choice([range(7), range(0, 700, 100)])
        names = [problem.variable(f"x{i}", rng.sample(pool, rng.randint(2, 4))) for i in range(6)]
        problem.all_different(names)
        expected = [v for v in itertools.product(*problem.variables.values()) if len(set(v)) == 6]
        assert as_rows(tupelo.solutions(problem)) == sorted(expected, key=repr)
        # With no failure, each decision splits off at least one solution.
        search = Run(problem, Options())
        assert max(search.count() - 1, 0) == search.result().stats.nodes


def test_automata(encoding):
    for seed in range(80):
        rng = random.Random(seed)
        problem = tupelo.Problem()
        names = [problem.variable(f"x{i}", rng.choice(["ab", "cab", "bc"])) for i in range(4)]
        moves = [(rng.randrange(3), rng.choice("abcd"), rng.randrange(3)) for _ in range(12)]
        automaton = Automaton(moves, 0, rng.sample(range(3), 2))
        for _ in range(2):
            problem.add(Regular(tuple(rng.choices(names, k=rng.randint(0, 5))), automaton))
        assert as_rows(tupelo.solutions(problem, encoding=encoding)) == as_rows(
            brute_force(problem)
        )


def test_orders_of_long_lists_are_counted_without_listing():
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(2)) for i in range(80)]
    problem.add(Formula.of(("lex_lt", ("list", *names[:40]), ("list", *names[40:]))))
    assert tupelo.count(problem) == tupelo.Configurator(problem).count() == 2**79 - 2**39
