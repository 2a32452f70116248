import concurrent.futures
import pickle
import random
import threading

import pytest

import tupelo
import tupelo.generators
from tupelo.coding.coder import code
from tupelo.solving.counting.counters import CounterFactory
from tupelo.solving.parallel import cluster, work_stealing
from tupelo.solving.parallel.search import advance
from tupelo.solving.parallel.threads import Threads
from tupelo.solving.tuned import portfolio
from tupelo.solving.tuned.factory import SearchFactory

from oracle import as_rows, assert_agrees
from samples import mixed, pigeons, random_tables, shared_awkward


@pytest.fixture
def eager(monkeypatch):
    """Threads start at once and trade work after every few steps, as they do in a long search."""
    monkeypatch.setattr(work_stealing, "_ALONE", 0)
    monkeypatch.setattr(work_stealing, "_SLICE", 30)
    monkeypatch.setattr(portfolio, "TURN", 600)


@pytest.mark.usefixtures("eager", "coded_once")
@pytest.mark.parametrize("threads", [2, 5])
def test_threads_agree_with_brute_force(threads):
    for seed in range(threads, 24, 2):
        for twin in (
            shared_awkward(seed),
            mixed(seed),
            random_tables(seed, [4] * 9, 3, 12, seed * 4 + 0.5),
        ):
            assert_agrees(twin, threads=threads, seed=seed % 3)


@pytest.mark.usefixtures("eager", "coded_once")
def test_threads_in_each_encoding(encoding):
    for seed in range(4):
        assert_agrees(random_tables(seed, [4] * 8, 3, 9, 60), threads=3, encoding=encoding)


@pytest.mark.usefixtures("eager", "lowering")
def test_threads_find_the_optimum():
    for seed in range(20):
        twin, rng = (
            mixed(seed) if seed % 2 else random_tables(seed, [4] * 8, 3, 8, 300),
            random.Random(seed),
        )
        weights = {name: rng.randint(-9, 9) for name in twin.domains}
        totals = [sum(map(int.__mul__, row, weights.values())) for row in twin.solutions()]
        twin.problem.maximize(weights)
        seen = []
        result = tupelo.solve(twin.problem, threads=3, on_solution=seen.append)
        assert result.objective == max(totals, default=None)
        assert result.status == ("OPTIMUM" if totals else "UNSATISFIABLE")
        assert (values := [each.objective for each in seen]) == sorted(set(values))


@pytest.mark.usefixtures("eager")
def test_a_refutation_through_many_restarts_loses_no_solution():
    problem = pigeons(7)
    assert tupelo.solve(problem, threads=3).status == "UNSATISFIABLE"
    problem = tupelo.generators.model_b(14, 6, 3, 12, 62, seed=1)
    expected = as_rows(tupelo.solutions(problem, algorithm="MGAC-2001"))
    assert expected
    assert as_rows(tupelo.solutions(problem, threads=3)) == expected
    assert tupelo.count(problem, threads=3) == len(expected)


def engines_of(problem, count):
    _, network = code(problem, _never_stop, problem.objective, problem.preferences)
    factory = SearchFactory(network, 0, frozenset())
    return [factory.engine(number, _never_stop) for number in range(count)]


def _never_stop():
    pass


def test_an_engine_does_not_repeat_what_a_teammate_has_refuted():
    problem = tupelo.generators.model_b(24, 6, 3, 8.4, 75, seed=1)
    first, second = engines_of(problem, 2)
    _, alone = engines_of(problem, 2)
    for engine in first, second, alone:
        engine.exhaust(1 << 40)
        assert (engine.exhausted, engine.found) == (True, 0)
    assert second.nodes < alone.nodes / 2


def test_teammates_that_take_turns_share_the_work_of_a_refutation():
    problem = tupelo.generators.model_b(28, 6, 3, 6.4, 75, seed=1)
    (alone,), team = engines_of(problem, 1), engines_of(problem, 3)
    alone.exhaust(1 << 40)
    while not any(engine.exhaust(5_000) for engine in team):
        pass
    assert [engine.found for engine in [alone, *team]] == [0] * 4
    assert sum(engine.nodes for engine in team) < 1.4 * alone.nodes


@pytest.mark.parametrize("seed", range(2))
def test_teammates_that_take_turns_each_find_every_solution(seed):
    problem = tupelo.generators.model_b(24, 6, 3, 7, 75, seed=seed)
    expected = sum(1 for _ in tupelo.solutions(problem, algorithm="MGAC-2001"))
    assert expected
    engines = engines_of(problem, 3)
    while sum(engine.exhaust(20_000) for engine in engines) < len(engines):
        pass
    assert [engine.found for engine in engines] == [expected] * 3


def test_a_teammate_does_not_give_way_on_a_preferred_value():
    problem = tupelo.Problem()
    for name in "abcdefgh":
        problem.prefer([problem.variable(name, range(2))], [(0,), (1,)], [1, 1000])
    first, second = engines_of(problem, 2)
    while first.nodes < 2:
        assert not first.seek(1)
    assert advance(second, 1 << 20, 1, 8, None).tolist() == [[1] * 8]


def test_teammates_that_take_turns_each_prove_the_optimum():
    for seed in range(6):
        twin, rng = random_tables(seed, [4] * 9, 3, 8, 400), random.Random(seed)
        weights = {name: rng.randint(-9, 9) * 10 ** (seed % 2 * 9) + 1 for name in twin.domains}
        twin.problem.maximize(weights)
        _, network = code(twin.problem, _never_stop, twin.problem.objective)
        factory, width = SearchFactory(network, 0, frozenset()), len(network.sizes)
        engines, totals = [factory.engine(number, _never_stop) for number in range(3)], []
        while not any(engine.exhausted for engine in engines):
            rows = advance(rng.choice(engines), 200, 1, width, None)
            if rows is not None:
                x = network.objective.variable
                totals.append(network.integers[x].values[rows[0, x]])
        assert max(totals) == max(
            sum(map(int.__mul__, row, weights.values())) for row in twin.solutions()
        )


@pytest.mark.parametrize("counting", [False, True])
def test_a_clusters_tasks_cover_the_space_once_even_if_some_are_repeated(counting, monkeypatch):
    monkeypatch.setattr(cluster, "_SLICE", 200)
    for seed in range(15):
        twin = random_tables(seed, [4] * 9, 3, 9, 400)
        _, network = code(twin.problem, lambda: None)
        factory = (
            CounterFactory(network, frozenset())
            if counting
            else SearchFactory(network, 0, frozenset())
        )
        pickled = pickle.dumps(factory)
        pools, rng = [cluster.EnginePool(pickled) for _ in range(3)], random.Random(seed)
        queue, found, tasks = [(1.0, [], [])], 0, 0
        while task := cluster.next_task(queue, 3, 0, 0):
            for _ in range(rng.choice([1, 1, 2])):
                report = rng.choice(pools).perform(task._replace(seconds=0))
            queue += report.left
            found, tasks = found + report.found, tasks + 1
        assert found == len(twin.solutions())
        assert tasks > 3


def test_a_time_limit_stops_every_thread():
    before = threading.active_count()
    assert tupelo.solve(pigeons(16), threads=3, time_limit=0.3).status == "UNKNOWN"
    with pytest.raises(tupelo.TimeLimitError):
        tupelo.count(pigeons(16), threads="all", time_limit=0.3)
    assert threading.active_count() == before


@pytest.mark.usefixtures("eager")
def test_a_predicates_error_on_a_thread_reaches_the_caller():
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(10)) for i in range(7)]
    problem.require(names, lambda *values: 1 / (sum(values) - 15) > 1)
    with pytest.raises(ZeroDivisionError):
        tupelo.count(problem, threads=2)


def test_a_failing_job_stops_the_others_in_mid_slice():
    def endless():
        while True:
            threads.poll()

    threads = Threads(2, _never_stop)
    with pytest.raises(ZeroDivisionError):
        threads.run([endless, lambda: 1 / 0], halt=_never_stop)


def test_independent_solves_of_one_problem_from_several_threads():
    twin = random_tables(3, [5] * 9, 3, 10, 500)
    configurator, expected = tupelo.Configurator(twin.problem), twin.solutions()

    def job(seed):
        assert as_rows(tupelo.solutions(twin.problem, seed=seed)) == expected
        assert tuple(configurator.sample(seed=seed)[0].values()) in expected
        return tupelo.count(twin.problem), configurator.count()

    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        assert set(pool.map(job, range(12))) == {(len(expected),) * 2}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"threads": 0}, "from 1 to 1024"),
        ({"threads": "many"}, "'all'"),
        ({"threads": 1.5}, "'all'"),
        ({"threads": 2, "algorithm": "nFC1"}, "one thread"),
        ({"threads": 2, "scheduler": "somewhere"}, "not both"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(tupelo.InputError, match=message):
        tupelo.solve(pigeons(2), **options)
