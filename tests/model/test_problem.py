import itertools
import pickle

import numpy as np
import pandas as pd
import pytest

import tupelo
from tupelo import ANY, InputError

from oracle import as_rows
from samples import awkward

ROWS = [(1, "red"), (2, "blue"), (300, "red")]


def two_variables():
    problem = tupelo.Problem()
    problem.variable("n", [1, 2, 300])
    problem.variable("color", ["red", "blue"])
    return problem


@pytest.mark.parametrize("seed", range(60))
def test_the_checker_agrees_with_brute_force(seed):
    twin = awkward(seed)
    assert as_rows(filter(twin.problem.check, twin.assignments())) == twin.solutions()


def test_the_checker_wants_every_variable_inside_its_domain():
    problem = two_variables()
    assert problem.check({"n": 1, "color": "red"})
    assert not problem.check({"n": 1})
    assert not problem.check({"n": 4, "color": "red"})


def test_the_checker_knows_the_ends_and_the_gaps_of_ranges():
    domains = [range(3), range(1, 4), range(0, 5, 2), range(2, -1, -1), range(0), (0, 2)]
    for first, second in itertools.product(domains, repeat=2):
        problem = tupelo.Problem()
        problem.variable("x", first)
        problem.variable("y", second)
        for x, y in itertools.product(range(-1, 6), repeat=2):
            assert problem.check({"x": x, "y": y}) == (x in first and y in second)


@pytest.mark.parametrize(
    "rows",
    [
        ROWS,
        set(ROWS),
        iter(ROWS),
        [list(row) for row in ROWS],
        np.array(ROWS, object),
        np.array(ROWS, [("n", int), ("color", "U4")]),
        pd.DataFrame(ROWS),
        pd.DataFrame(ROWS, columns=["number", "color"]),
        pd.DataFrame(ROWS, columns=["n", "color"]).assign(price=1)[["color", "price", "n"]],
        pd.DataFrame(ROWS, columns=["n", "color"]).astype({"n": "Int64", "color": "category"}),
        pd.DataFrame(ROWS, columns=["n", "color"]).astype({"n": float}),
        pd.DataFrame([(1, "red"), (2, "blue"), (300, "red"), (None, "red")]),
    ],
    ids=lambda rows: type(rows).__name__,
)
def test_every_form_of_rows(rows):
    problem = two_variables()
    problem.allow(["n", "color"], rows)
    assert as_rows(tupelo.solutions(problem)) == ROWS


@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.int16, np.int64, np.uint64])
@pytest.mark.parametrize("spread", ["close", "far"])
@pytest.mark.parametrize("shape", [(-1,), (-1, 1)])
def test_integer_arrays_at_the_ends_of_their_type(kind, spread, shape):
    low, high = int(np.iinfo(kind).min), int(np.iinfo(kind).max)
    values = [high - i for i in range(200)] if spread == "close" else [low, 1, high]
    problem = tupelo.Problem()
    problem.variable("x", [*values, "other"])
    problem.allow(["x"], np.array(values[::-1] * 2, kind).reshape(shape))
    assert sorted(each["x"] for each in tupelo.solutions(problem)) == sorted(values)


DAYS = np.array(["2024-01-01", "2024-01-02"], "M8[D]")
DATES = {
    "days": DAYS,
    "nanoseconds": DAYS.astype("M8[ns]"),
    "scalars": list(DAYS.astype("M8[ns]")),
    "dates": DAYS.tolist(),
    "series": pd.Series(DAYS.astype("M8[ns]")),
}


@pytest.mark.parametrize("rows", DATES)
@pytest.mark.parametrize("values", DATES)
def test_a_date_matches_in_any_spelling(values, rows):
    problem = tupelo.Problem()
    problem.variable("day", DATES[values])
    problem.allow("day", DATES[rows][:1])
    assert tupelo.count(problem) == 1
    assert str(tupelo.solve(problem).solution["day"]).startswith("2024-01-01")


@pytest.mark.parametrize("other", DATES)
def test_formulas_take_a_date_in_any_spelling(other):
    problem = tupelo.Problem()
    problem.variable("x", DATES["dates"])
    problem.variable("y", DATES[other])
    problem.all_different(["x", "y"], except_values=list(DATES["series"][:1]))
    assert tupelo.count(problem) == 3
    assert tupelo.count(problem, algorithm="nFC0") == 3


@pytest.mark.parametrize("unit", ["D", "ns"])
def test_durations_are_values_but_not_numbers(unit):
    problem = tupelo.Problem()
    problem.variable("x", np.array([1, 2], f"m8[{unit}]"))
    problem.variable("n", [1, 2])
    problem.all_different(["x", "n"])
    assert tupelo.count(problem) == 4
    with pytest.raises(InputError, match="used as a number"):
        problem.linear(["x"], "<=", 3)


def test_wildcards_in_arrays_and_frames():
    for rows in (np.array([(ANY, "red")], object), pd.DataFrame([(ANY, "red")])):
        problem = two_variables()
        problem.forbid(["n", "color"], rows)
        assert {each["color"] for each in tupelo.solutions(problem)} == {"blue"}


def test_one_variable_needs_no_brackets():
    problem = two_variables()
    problem.allow("color", ["red"])
    problem.forbid("n", np.array([1, 2]))
    assert list(tupelo.solutions(problem)) == [{"n": 300, "color": "red"}]


def test_tables_with_the_same_rows_share_storage():
    problem = tupelo.Problem()
    for name in "abc":
        problem.variable(name, range(9))
    rows = [(1, 5), (7, 2)]
    problem.allow(["a", "b"], rows)
    problem.allow(["b", "c"], np.array(rows, np.uint8))
    problem.forbid(["a", "c"], pd.DataFrame(rows))
    assert len({id(table.relation) for table in problem.constraints}) == 1


def test_rows_are_copied():
    problem = two_variables()
    rows = np.array([[1]])
    problem.allow(["n"], rows)
    rows[0] = 2
    assert tupelo.solve(problem).solution["n"] == 1


def test_a_solution_holds_the_values_as_declared():
    problem = tupelo.Problem()
    for name, values in {"i": [0, 1], "b": [False, True], "f": [0.0, 1.0]}.items():
        problem.variable(name, values)
    problem.allow(["i", "b", "f"], [(1, 1, 1)])
    assert list(map(repr, tupelo.solve(problem).solution.values())) == ["1", "True", "1.0"]


def test_repeated_values_count_once():
    problem = tupelo.Problem()
    problem.variable("x", ["a", "b", "a"])
    assert list(problem.variables["x"]) == ["a", "b"]


def test_a_problem_survives_pickling():
    problem = two_variables()
    problem.allow(["n", "color"], [(ANY, "red"), (2, "blue")])
    assert tupelo.count(pickle.loads(pickle.dumps(problem))) == 4


@pytest.mark.parametrize(
    ("mistake", "complaint"),
    [
        (lambda p: p.variable("n", [1]), "'n' is declared twice"),
        (lambda p: p.variable(3, [1]), "must be a string"),
        (lambda p: p.variable("x", 3), "variable 'x': the values must be a collection"),
        (lambda p: p.variable("x", [[1]]), "hashable"),
        (lambda p: p.variable("x", [ANY]), "cannot be a value"),
        (lambda p: p.allow(["colour"], []), "unknown variable 'colour'; did you mean 'color'"),
        (lambda p: p.allow({"n", "color"}, []), "a scope must be a list"),
        (lambda p: p.allow(["n", "color"], [(1, "red"), (1,)]), "on n, color: row 2 .* not 2"),
        (lambda p: p.allow(["n", "color"], (1, "red")), "row 1 is 1, not a sequence"),
        (lambda p: p.allow(["n", "color"], [(1, ["red"])]), "not hashable"),
        (lambda p: p.allow(["n", "color"], np.zeros((2, 3))), r"shape \(2, 3\)"),
        (lambda p: p.allow(["n", "color"], None), "not a NoneType"),
        (lambda p: p.allow(["n", "color"], pd.DataFrame(columns=["color", "m"])), "do not match"),
        (lambda p: p.require(["n"], "n > 1"), "must be a function"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(mistake, complaint):
    problem = two_variables()
    with pytest.raises(InputError, match=complaint):
        mistake(problem)
    assert tupelo.count(problem) == 6


def test_equal_rows_are_kept_once_even_before_they_are_read():
    problem = tupelo.Problem()
    names = [problem.variable(name, [1, "red"]) for name in "ab"]
    problem.allow(names, ROWS)
    problem.forbid(names[::-1], ROWS)
    (_, first, _), (_, second, _) = problem._stored._parts[0]
    assert first is second
    assert problem.constraints[0].relation is problem.constraints[1].relation
