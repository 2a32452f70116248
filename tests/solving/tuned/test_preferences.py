import random

import pytest

import tupelo
from tupelo import ANY

from oracle import assert_agrees
from samples import awkward, random_tables


def test_preferences_change_no_solution_set(encoding):
    for seed in range(40):
        rng = random.Random(seed)
        twin = awkward(seed) if seed % 2 else random_tables(seed, [4] * 7, 3, 7)
        for _ in range(2):
            scope = rng.sample(list(twin.domains), min(2, len(twin.domains)))
            rows = [[rng.choice([*twin.domains[n], ANY, "?"]) for n in scope] for _ in range(5)]
            twin.problem.prefer(scope, rows, [rng.random() for _ in rows])
        assert_agrees(twin, encoding=encoding, seed=seed % 3)


def test_the_heaviest_row_that_is_possible_comes_first():
    problem = tupelo.Problem()
    names = [problem.variable(name, "abc") for name in "xy"]
    problem.forbid(names, ["cc"])
    problem.prefer(names, ["ab", "cc", "bc", "ba"], [1, 10_000, 100, 10])
    problem.prefer([problem.variable("free", range(10**5))], [77_777])
    problem.forbid(["x"], ["c"])
    assert tupelo.solve(problem).solution == {"x": "b", "y": "c", "free": 77_777}


@pytest.mark.parametrize(
    ("scope", "weights", "message"),
    [
        (["x", "x"], [1], "each named once"),
        (["x", "y"], [1, 2], "1 weights"),
        (["x", "y"], [-1], "not negative"),
        (["x", "y"], [float("nan")], "finite"),
        (["x", "y"], ["heavy"], "numbers"),
    ],
)
def test_bad_preferences(scope, weights, message):
    problem = tupelo.Problem()
    for name in "xy":
        problem.variable(name, range(2))
    with pytest.raises(tupelo.InputError, match=message):
        problem.prefer(scope, [(0, 0)], weights)
