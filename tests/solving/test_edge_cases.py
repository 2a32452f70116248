"""Inputs on which other solvers have crashed or answered wrongly."""

import itertools
import random

import numpy as np
import pytest

import tupelo
from tupelo import ANY, Status
from tupelo.coding.coder import code
from tupelo.presolve import expansion, forced_encoding

from oracle import Twin, assert_agrees


def three_variables(size=3):
    twin = Twin()
    for name in "xyz":
        twin.variable(name, range(size))
    return twin


CASES = {
    "no allowed row": ("allow", "xy", [], 0),
    "no forbidden row": ("forbid", "xyz", [], 27),
    "one allowed row": ("allow", "xyz", [(2, 0, 1)], 1),
    "one forbidden row": ("forbid", "xyz", [(2, 0, 1)], 26),
    "a variable twice": ("allow", "xyx", [(0, 1, 0), (0, 2, 1), (ANY, 0, 2), (ANY, 2, ANY)], 15),
    "a variable twice, forbidden": ("forbid", "xx", [(0, 1), (1, 1), (ANY, 2)], 9),
    "repeated rows": ("allow", "xyz", [(0, 1, 2)] * 3 + [(1, 1, 1)] * 2, 2),
    "repeated forbidden rows": ("forbid", "xyz", [(0, 1, 2)] * 40, 26),
    "overlapping rows": ("allow", "xyz", [(0, ANY, ANY), (ANY, 0, ANY), (0, 0, 0)], 15),
    "values outside": ("allow", "xyz", [(0, 1, 3), (-1, 1, 1), ("a", 0, 0), (2, 2, 2)], 1),
    "only values outside": ("allow", "xy", [(5, 5)], 0),
    "forbidden values outside": ("forbid", "xyz", [(ANY, ANY, 3), (-1, ANY, ANY)], 27),
    "forbidden wildcards": ("forbid", "xyz", [(0, ANY, ANY), (ANY, 0, ANY), (0, 0, 0)], 12),
    "everything forbidden": ("forbid", "xyz", [(ANY, ANY, ANY)], 0),
    "everything allowed": ("allow", "xyz", [(ANY, ANY, ANY)], 27),
    "variables in no constraint": ("allow", "y", [(1,)], 9),
    "an empty scope that holds": ("allow", "", [()], 27),
    "an empty scope that fails": ("forbid", "", [()], 0),
}


@pytest.mark.parametrize("name", CASES)
def test_one_table(name, encoding):
    kind, scope, rows, count = CASES[name]
    twin = three_variables()
    getattr(twin, kind)(list(scope), rows)
    assert len(twin.solutions()) == count
    assert_agrees(twin, encoding=encoding)


@pytest.mark.parametrize("size", [63, 64, 65, 128, 129])
def test_domains_around_a_word(size, encoding, kernels, coded_once):
    twin = Twin()
    for name, values in {"x": range(size), "y": range(size), "z": range(2)}.items():
        twin.variable(name, values)
    last = size - 1
    twin.allow(["x", "y", "z"], [(last, ANY, 0), (ANY, last, 1), (0, 0, 0)])
    twin.forbid(["x", "y"], [(last, last), (1, ANY)])
    assert_agrees(twin, encoding=encoding)


def test_no_variables_have_one_solution(encoding):
    assert tupelo.solve(tupelo.Problem(), encoding=encoding).solution == {}
    assert_agrees(Twin(), [()], encoding=encoding)


@pytest.mark.parametrize("constrained", [False, True])
def test_an_empty_domain(constrained, encoding):
    twin = three_variables()
    twin.variable("none", [])
    twin.forbid(["none" if constrained else "y", "x"], [(0, 0)])
    assert_agrees(twin, [], encoding=encoding)


def test_memory_follows_values_and_not_their_range(encoding):
    problem = tupelo.Problem()
    problem.variable("far", [-(10**18), 0, 10**30])
    problem.variable("long", range(10**15))
    problem.allow(["far", "long"], [(10**30, 10**14), (0, 3), (0, -1), (1, 1)])
    found = {tuple(each.values()) for each in tupelo.solutions(problem, encoding=encoding)}
    assert found == {(10**30, 10**14), (0, 3)}


def test_free_variables_multiply_exactly_and_enumerate_lazily():
    problem = tupelo.Problem()
    for name in "abc":
        problem.variable(name, range(10**15))
    assert tupelo.count(problem) == 10**45
    assert [each["c"] for each in itertools.islice(tupelo.solutions(problem), 3)] == [0, 1, 2]


def test_a_huge_constrained_domain_is_refused():
    problem = tupelo.Problem()
    problem.variable("x", range(10**12))
    problem.require(["x"], lambda x: x == 5)
    with pytest.raises(tupelo.UnsupportedError, match="'x' has 1,000,000,000,000 values"):
        tupelo.solve(problem)


@pytest.mark.parametrize("kind", ["allow", "forbid"])
def test_a_wide_table_is_not_expanded(kind, encoding):
    rng = random.Random(0)
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(20)) for i in range(12)]
    rows = [[ANY if rng.random() < 0.7 else rng.randrange(2) for _ in names] for _ in range(100)]
    rows = [row for row in rows if row.count(ANY) < 10]
    getattr(problem, kind)(names, rows)
    assert tupelo.solve(problem, encoding=encoding).status is Status.SATISFIABLE
    for name in names:
        problem.allow(name, [0, 1])
    matched = sum(
        any(all(cell is ANY or cell == v for cell, v in zip(row, t, strict=True)) for row in rows)
        for t in itertools.product([0, 1], repeat=12)
    )
    expected = matched if kind == "allow" else 2**12 - matched
    assert tupelo.count(problem, encoding=encoding) == expected


def test_a_predicate_over_many_combinations(encoding):
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(20)) for i in range(12)]
    problem.require(names, lambda *values: sum(values) == 25)
    assert sum(tupelo.solve(problem, encoding=encoding).solution.values()) == 25


@pytest.mark.parametrize("width", [2, 12])
def test_a_predicate_that_raises_is_heard(width):
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(20)) for i in range(width)]
    problem.require(names, lambda *values: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        tupelo.solve(problem)


def test_a_solution_that_the_model_rejects_is_never_returned():
    answers = iter([True, False])
    problem = tupelo.Problem()
    problem.variable("x", [0])
    problem.require(["x"], lambda _: next(answers))
    with pytest.raises(RuntimeError, match="breaks a constraint"):
        tupelo.solve(problem)


def test_a_deep_search():
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(3)) for i in range(30_000)]
    problem.forbid(names[:2], [(v, v) for v in range(3)])
    (first,) = problem.constraints
    for pair in itertools.pairwise(names[1:]):
        problem.add(type(first)(pair, first.relation, allowed=False))
    result = tupelo.solve(problem)
    assert result.status is Status.SATISFIABLE
    assert result.stats.nodes > 10_000


def test_a_table_of_more_columns_than_an_array_has_axes(encoding):
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(2) if i < 2 else [0]) for i in range(1100)]
    problem.allow(names, np.eye(1100, dtype=int))
    problem.forbid(names, np.eye(1100, dtype=int)[[1, 1]])
    problem.require(names, lambda *values: sum(values) == 1)
    assert tupelo.count(problem, encoding=encoding) == 1


def test_an_encoding_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(forced_encoding, "MOST_FACTOR_CELLS", 5)
    twin = three_variables()
    twin.allow(["x", "y", "z"], [(0, 1, ANY)])
    with pytest.raises(tupelo.UnsupportedError, match="dual encoding of this problem is too large"):
        tupelo.solve(twin.problem, encoding="dual")


def test_forbidden_wildcards_stay_as_written():
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(2)) for i in range(20)]
    problem.forbid(names, [[0] * 3 + [ANY] * 17, [ANY] * 17 + [1] * 3])
    _, network = code(problem, lambda: None)
    expansion.complement_dense(network, lambda: None)
    assert [tables.columns.shape for tables in network.tables] == [(20, 2)]


@pytest.mark.parametrize("values", [range(9, -9, -3), range(2**63 - 4, 2**63 + 4), range(5, 6)])
def test_ranges_of_any_step_and_size(values):
    twin = Twin()
    twin.variable("x", values)
    twin.allow(["x"], [(n,) for n in (-(2**63), -9, -6, 0, 1, 5, 9, 12, 2**63 - 1)])
    assert_agrees(twin)
