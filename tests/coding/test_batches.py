"""Small tables that are coded and loaded in bulk, against brute force."""

import itertools
import random

import pytest

import tupelo
from tupelo import ANY
from tupelo.coding import batches, coder
from tupelo.solving.tuned import loading

from oracle import Twin, assert_agrees
from samples import awkward

DOMAINS = [range(2), range(3), range(-2, 3), [7, 300, 1], ["a", "b", 1.5, None], range(0, 99, 30)]


@pytest.fixture(autouse=True)
def always(monkeypatch):
    monkeypatch.setattr(coder, "FEWEST_BATCHED", 0)
    monkeypatch.setattr(batches, "_FAMILIES_PER_BATCH", 3)


def small_tables(seed):
    """Of every arity and density, with wildcards, strangers, repeated rows and shared rows."""
    rng, twin = random.Random(seed), Twin()
    domains = rng.sample(DOMAINS, rng.randint(1, 3))
    names = [twin.variable(f"v{i}", rng.choice(domains)) for i in range(5)]
    if seed % 4 == 0:
        names.append(twin.variable("long", range(rng.choice([70, 600]))))
    kept = {name: rng.choice(twin.domains[name]) for name in names}
    for _ in range(rng.randint(2, 6)):
        scope = rng.sample(names, rng.randint(1, 5))
        cells = [[*twin.domains[x][:9] * 4, *[ANY] * (seed % 3), "stranger"] for x in scope]
        rows = [tuple(map(rng.choice, cells)) for _ in range(rng.choice([1, 2, 6, 40]))]
        if rng.random() < 0.5:
            twin.allow(scope, [*rows, tuple(map(kept.get, scope))])
        else:
            twin.forbid(scope, rows := rows[:12])
            if rng.random() < 0.3:
                twin.forbid(rng.choices(names, k=len(scope)), rows)
    return twin


@pytest.mark.usefixtures("kernels")
@pytest.mark.parametrize(("without", "crowd"), [("", 99), ("cubes,thinning", 99), ("", 0)])
def test_batches_keep_every_solution(without, crowd, monkeypatch):
    monkeypatch.setattr(loading, "_CROWD", crowd)
    monkeypatch.setenv("TUPELO_WITHOUT", without)
    twins = [*map(small_tables, range(1, 70)), *map(awkward, range(30))]
    assert sum(bool(coder.code(t.problem, lambda: None)[1].batches) for t in twins) > 50
    assert sum(bool(twin.solutions()) for twin in twins) > 40
    for twin in twins:
        assert_agrees(twin, encoding="hidden")  # the others would unpack the batches


@pytest.mark.parametrize(
    "options", [{}, {"encoding": "dual"}, {"encoding": "hidden", "threads": 2}]
)
@pytest.mark.usefixtures("short_turns")
def test_batches_are_unpacked_and_shared_whole(options):
    for seed in range(101, 124, 2):
        assert_agrees(small_tables(seed), **options)


@pytest.mark.usefixtures("learner_alone")
def test_the_learner_can_explain_a_batch(monkeypatch):
    monkeypatch.setenv("TUPELO_WITHOUT", "cliques,joins")
    for seed in range(201, 230, 2):
        assert_agrees(small_tables(seed), encoding="hidden")


@pytest.mark.parametrize("arity", [2, 3, 5])
@pytest.mark.parametrize("encoding", ["auto", "hidden", "double"])
def test_a_table_that_forbids_everything_refutes(arity, encoding):
    twin = Twin()
    names = [twin.variable(f"v{i}", range(2)) for i in range(arity)]
    twin.forbid(names, list(itertools.product(range(2), repeat=arity)))
    assert_agrees(twin, [], encoding=encoding)


def test_a_long_chain_needs_no_backtracking(monkeypatch):
    """It has enough variables for the ranking to need several rounds."""
    monkeypatch.undo()
    rng, problem = random.Random(0), tupelo.Problem()
    names = [problem.variable(f"v{i}", range(4)) for i in range(5000)]
    for pair in itertools.pairwise(names):
        problem.forbid(pair, [(a, rng.randrange(4)) for a in range(3)])
    result = tupelo.solve(problem)
    assert result.status is tupelo.Status.SATISFIABLE
    assert result.stats.nodes <= len(names)


@pytest.mark.parametrize("per_lookup", [0, 99], ids=["looked up", "joined"])
def test_each_variable_may_have_integers_of_its_own(per_lookup, monkeypatch):
    monkeypatch.setattr(batches, "_VALUES_PER_LOOKUP", per_lookup)
    for seed in range(30):
        rng, twin = random.Random(seed), Twin()
        pool = [-3, 0, 1, 2, 5, 200, 10**12][: rng.randint(5, 7)]
        names = [twin.variable(f"v{i}", rng.sample(pool, 4)) for i in range(5)]
        for rule in twin.allow, twin.allow, twin.forbid:
            cells = [*pool, *[ANY] * (seed % 2), 7]
            rule(rng.sample(names, 2), [rng.choices(cells, k=2) for _ in range(9)])
        assert_agrees(twin, encoding="hidden")
