"""Solutions that are copied from an earlier subproblem must be those that a search would find."""

import functools
import itertools
import random

import pytest

import tupelo
from tupelo.coding import tabulation
from tupelo.coding.coder import code
from tupelo.solving.options import Options
from tupelo.solving.run import Run
from tupelo.solving.tuned.factory import SearchFactory

from oracle import Twin, as_rows


def add_rule(twin, rng):
    scope = rng.sample(list(twin.domains), rng.randint(3, 6))
    total, kind = rng.randint(4, 9), rng.randrange(6)
    if kind == 0:
        twin.problem.all_different(scope[:3])
        twin.rules.append((scope[:3], lambda *values: len(set(values)) == 3))
    elif kind == 1:
        twin.problem.linear(scope, "==", total)
        twin.rules.append((scope, lambda *values: sum(values) == total))
    elif kind == 2:
        twin.problem.element(scope[0], [*scope[2:], 1], scope[1])
        twin.rules.append((scope, lambda i, x, *items: (*items, 1)[i : i + 1] == (x,)))
    elif kind == 3:
        twin.require(scope, lambda *values: (values[0] * sum(values) + total) % 3)
    else:
        scope = scope[: rng.randint(2, 4)]
        rows = list(itertools.product(range(4), repeat=len(scope)))
        if kind == 4:
            twin.allow(scope, rng.sample(rows, len(rows) * 2 // 3))
        else:
            twin.forbid(scope, rng.sample(rows, 4))


@functools.cache
def loose(seed):
    rng, twin = random.Random(seed), Twin()
    names = [twin.variable(f"x{n}", range(rng.choice([1, 3, 4, 4, 4]))) for n in range(8)]
    twin.problem.linear(names, "<=", 14)
    twin.rules.append((names, lambda *values: sum(values) <= 14))
    for _ in range(rng.randint(2, 4)):
        add_rule(twin, rng)
    return twin


def nodes_to_list(problem):
    run = Run(problem, Options())
    list(run.solutions())
    return run.result().stats.nodes


@pytest.mark.parametrize("options", [{}, {"encoding": "double"}, {"threads": 2}], ids=str)
def test_every_solution_comes_once(options, monkeypatch):
    monkeypatch.setattr(tabulation, "MOST_PREDICATE_CALLS", 100)
    for twin in map(loose, range(40)):
        assert as_rows(tupelo.solutions(twin.problem, **options)) == twin.solutions()


def test_an_engine_may_take_one_subproblem_after_another():
    """As a thread does. A variable pruned at the root and fixed in one is open in the next."""
    twin = Twin()
    names = [twin.variable(f"x{n}", range(3)) for n in range(11)]
    for name in names:
        twin.forbid([name], [(2,)])
    twin.problem.linear(names, "<=", 5)
    twin.rules.append((names, lambda *values: sum(values) <= 5))
    variables, network = code(twin.problem, poll := lambda: None)
    giver, taker = (SearchFactory(network, 0, frozenset()).engine(0, poll) for _ in "ab")
    found = giver.solutions(1, len(names), 0).tolist()
    for subproblem in reversed(giver.split_all()):
        taker.resume(subproblem)
        while not taker.exhausted:
            found += taker.solutions(500, len(names), 10**9).tolist()
    assert as_rows(map(variables.decode, found)) == twin.solutions()


def test_those_problems_use_them(monkeypatch):
    problems = [loose(seed).problem for seed in range(40)]
    usual = list(map(nodes_to_list, problems))
    monkeypatch.setenv("TUPELO_WITHOUT", "goods")
    assert sum(map(int.__ne__, usual, map(nodes_to_list, problems))) > 15


def test_permutations_take_fewer_nodes_than_there_are():
    problem = tupelo.Problem()
    problem.all_different([problem.variable(f"x{n}", range(8)) for n in range(8)])
    assert as_rows(tupelo.solutions(problem)) == list(itertools.permutations(range(8)))
    assert nodes_to_list(problem) < 40320 // 4
