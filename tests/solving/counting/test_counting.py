import functools
import itertools
import random

import pytest

import tupelo
from tupelo.solving.counting import counters

from components import by_components
from oracle import Twin
from samples import DATA, mixed, needs_data, random_tables, shared_awkward

pytestmark = pytest.mark.xdist_group("counting")  # one process, for the sake of the caches
made, shared_mixed = functools.cache(random_tables), functools.cache(mixed)


@pytest.mark.usefixtures("kernels")
@pytest.mark.parametrize("pieces", [0, 12])
def test_counting_by_components_agrees_with_brute_force(pieces):
    twins = [shared_awkward(seed) for seed in range(150)]
    twins += [made(seed, (3,) * 9, 3, 6, 300, stars=seed % 2) for seed in range(20)]
    twins += [made(seed, (300, 3, 70, 2), 2, 3, 2000) for seed in range(4)]
    for twin in twins:
        assert by_components(twin.problem, pieces) == len(twin.solutions())


@pytest.mark.usefixtures("lowering")
def test_counting_by_components_with_arithmetic():
    for seed in range(60):
        twin = shared_mixed(seed)
        assert by_components(twin.problem, seed % 3) == len(twin.solutions())


def test_a_cache_that_keeps_overflowing_changes_no_count(monkeypatch):
    monkeypatch.setattr(counters, "MEMORY", 1000)
    for seed in range(10):
        twin = random_tables(seed, [3] * 10, 2, 10, 2000)
        assert by_components(twin.problem) == len(twin.solutions())


@functools.cache
def chain(length):
    """No two neighbours are both 1, which the Fibonacci numbers count."""
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(2)) for i in range(length)]
    for pair in itertools.pairwise(names):
        problem.forbid(pair, [(1, 1)])
    a, b = 1, 2
    for _ in range(length):
        a, b = b, a + b
    return problem, a


@pytest.mark.parametrize("length", [90, 93, 200, 3000])
def test_counts_past_a_machine_word(length, encoding):
    problem, expected = chain(length)
    assert tupelo.count(problem, encoding=encoding) == expected


def test_enumeration_goes_on_alone_if_the_counter_runs_out_of_memory(monkeypatch):
    monkeypatch.setattr(counters, "MEMORY", 10)
    problem, expected = chain(29)
    assert tupelo.count(problem) == expected


def test_long_intervals_are_counted_in_runs():
    problem = tupelo.Problem()
    names = [problem.variable(name, range(10**9)) for name in "xy"]
    switch = problem.variable("s", range(2))
    problem.linear({names[0]: 1, switch: 10**8}, "<=", 5 * 10**8)
    problem.linear({names[1]: 1, switch: -7}, ">=", 0)
    assert tupelo.count(problem) == (5 * 10**8 + 1) * 10**9 + (4 * 10**8 + 1) * (10**9 - 7)


def test_a_long_chain_takes_far_less_than_quadratic_work():
    problem, expected = chain(3000)
    assert by_components(problem, most_checks=10_000_000) == expected


def test_wide_scopes_and_dense_cores():
    rng, twin = random.Random(0), Twin()
    names = [twin.variable(f"x{i}", range(2)) for i in range(70)]
    rows = {tuple(rng.randrange(2) for _ in names) for _ in range(50)}
    twin.allow(names, sorted(rows))
    twin.variable("y", range(3))
    twin.forbid(["x0", "y"], [(0, 0)])
    assert by_components(twin.problem) == sum(2 + row[0] for row in rows)


@needs_data
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("br4cp-small", 172_056),
        ("br4cp-medium", 278_744),
        ("Renault-medium", 69_686),
        ("megane-renault_ext", 2_197_478_404_860_800),
        # Counters that use floating point give 24566537954855758069760, one unit off in its last
        # place. An exact count by a separate program agrees with this one.
        ("br4cp-big", 24_566_537_954_855_761_920_000),
    ],
)
def test_real_files(name, expected):
    assert tupelo.count(tupelo.read(DATA / "renault" / f"{name}.xml.xz")) == expected
