"""Solutions as arrays and frames are those of `solutions`, in the same order."""

import datetime
import itertools

import numpy as np
import pandas as pd
import pytest

import tupelo

from samples import awkward, mixed, random_tables


def rows_of(batch):
    return list(zip(*(column.tolist() for column in batch.values()), strict=True))


@pytest.mark.parametrize("size", [1, 7, None])
def test_batches_hold_every_solution_once(size):
    twins = [*map(awkward, range(40)), *map(mixed, range(10)), random_tables(0, [4] * 6, 3, 2, 900)]
    for twin in twins:
        batches = list(tupelo.solution_arrays(twin.problem, batch_size=size))
        assert all(list(batch) == list(twin.domains) for batch in batches)
        lists = list(map(rows_of, batches))
        assert all(len(rows) == size for rows in lists[:-1])
        rows = list(itertools.chain(*lists))
        assert rows == [tuple(each.values()) for each in tupelo.solutions(twin.problem)]
        assert sorted(rows, key=repr) == (twin.solutions() if twin.domains else [])


@pytest.mark.parametrize(
    "options", [{"threads": 2}, {"algorithm": "MAC-PW-AC"}, {"encoding": "dual"}]
)
def test_any_search_can_fill_them(options):
    twin = random_tables(1, [4] * 6, 3, 3, 300)
    frame = tupelo.solution_frame(twin.problem, **options)
    assert sorted(frame.itertuples(index=False, name=None), key=repr) == twin.solutions()


@pytest.mark.parametrize(
    ("values", "array", "column"),
    [
        (range(9, -9, -5), "int64", "int64"),
        (range(-(2**63), 2**63, 2**62), "int64", "int64"),
        (range(2**70, 2**70 + 2), "object", "object"),
        ([5, 2**40], "int64", "int64"),
        ([True, False], "bool", "bool"),
        ([0.5, 2.0], "float64", "float64"),
        (["b", "a"], "object", "category"),
        ([(1, 2), (3, 4)], "object", "category"),
        ([datetime.date(2020, 1, 2)], "object", "category"),
        ([2**60 + 1, 0.5], "object", "category"),
        ([True, 2], "object", "category"),
        ([None, "a"], "object", "object"),
    ],
)
@pytest.mark.parametrize("free", [True, False])
def test_values_come_back_as_they_were_declared(values, array, column, free):
    problem = tupelo.Problem()
    problem.variable("v", values)
    if not free:
        problem.require(["v"], lambda v: True)
    (batch,), frame = tupelo.solution_arrays(problem), tupelo.solution_frame(problem)
    assert (batch["v"].dtype, frame["v"].dtype) == (array, column)
    assert repr(batch["v"].tolist()) == repr(frame["v"].tolist()) == repr(list(values))


def test_a_limit_cuts_an_endless_list_short():
    problem = tupelo.Problem()
    for name in "abc":
        problem.variable(name, range(10**18))
    assert tupelo.solution_frame(problem, limit=3).to_numpy().tolist() == [
        [0, 0, n] for n in range(3)
    ]
    assert tupelo.solution_frame(problem, limit=0).shape == (0, 3)


def test_a_frame_of_no_solutions_has_its_columns():
    problem = tupelo.Problem()
    problem.allow([problem.variable("a", range(3)), problem.variable("b", "xy")], [])
    expected = pd.DataFrame({"a": np.empty(0, np.int64), "b": pd.Categorical([], ["x", "y"])})
    pd.testing.assert_frame_equal(tupelo.solution_frame(problem), expected, check_categorical=False)


def test_wrong_sizes_and_a_time_limit_raise():
    problem = random_tables(0, [4] * 6, 3, 2, 900).problem
    with pytest.raises(tupelo.InputError, match="batch_size must be"):
        tupelo.solution_arrays(problem, batch_size=0)
    with pytest.raises(tupelo.InputError, match="limit must be"):
        tupelo.solution_frame(problem, limit=1.5)
    with pytest.raises(tupelo.TimeLimitError):
        tupelo.solution_frame(problem, time_limit=0)


def test_narrowing_leaves_a_columns_type_as_declared():
    problem = tupelo.Problem()
    problem.allow([problem.variable("x", ["none", *range(100)])], [7, 2])
    column = tupelo.solution_frame(problem)["x"]
    assert (sorted(column), list(column.cat.categories)) == ([2, 7], ["none", *range(100)])


def test_a_configurators_frame_is_the_one_that_pandas_makes_of_its_products():
    problem = tupelo.Problem()
    day = datetime.datetime(2020, 1, 2)
    for n, values in enumerate(
        [["a", "b"], [1, 2.5], [1, "x"], [None, 3], [(1, 2)], [day], [True]]
    ):
        problem.variable(f"v{n}", values)
    problem.forbid(["v2"], ["x"])
    for choices in {}, {"v0": "b"}, {"v2": "x"}:
        now = tupelo.Configurator(problem).given(choices)
        expected = pd.DataFrame(now.products(), columns=list(problem.variables))
        pd.testing.assert_frame_equal(now.to_frame(), expected)
