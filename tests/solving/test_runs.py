"""Limits, interruption, repeatability and the strength of the encodings."""

import gc
import itertools
import signal
import threading
import weakref

import pytest

import tupelo
from tupelo import Status
from tupelo._core import portable
from tupelo.solving import run
from tupelo.solving.tuned import loading

from samples import parity, pigeons, random_tables


def test_factor_variables_prune_what_the_hidden_encoding_cannot():
    hidden, double = (tupelo.solve(parity(3), encoding=name) for name in ("hidden", "double"))
    assert hidden.status is double.status is Status.UNSATISFIABLE
    assert 20 * double.stats.nodes < hidden.stats.nodes


def test_a_time_limit_gives_unknown():
    result = tupelo.solve(pigeons(20), time_limit=0.1)
    assert (result.status, result.solution) == (Status.UNKNOWN, None)
    assert result.stats.seconds >= 0.1


@pytest.mark.parametrize("ask", [tupelo.count, lambda *a, **k: list(tupelo.solutions(*a, **k))])
def test_a_time_limit_never_passes_a_part_for_the_whole(ask):
    with pytest.raises(tupelo.TimeLimitError) as stop:
        ask(pigeons(20), time_limit=0.05)
    assert stop.value.result.status is Status.UNKNOWN


def test_ctrl_c_reaches_the_core_while_other_threads_run():
    problem = pigeons(20)

    def press_ctrl_c(stats, _):
        if stats.nodes and not timer.ident:
            timer.start()

    timer = threading.Timer(0.01, signal.raise_signal, [signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(tupelo.Interrupted) as stop:
            run.Run(problem, run.Options(), press_ctrl_c).solve()
    finally:
        signal.signal(signal.SIGINT, previous)
    assert stop.value.result.status is Status.UNKNOWN
    assert stop.value.result.stats.nodes > 0


def test_solutions_are_lazy():
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(10)) for i in range(100)]
    problem.forbid(names, [[0] * 100])
    found = list(itertools.islice(tupelo.solutions(problem), 50))
    assert len({tuple(each.values()) for each in found}) == 50


def test_a_seed_repeats_its_run_on_every_build(monkeypatch):
    problem = random_tables(3, [8] * 14, 3, 25, expected=10_000).problem

    def outcome(seed):
        result = tupelo.solve(problem, seed=seed)
        return tuple(result.solution.values()), result.stats.nodes, result.stats.checks

    first = [outcome(seed) for seed in range(4)]
    monkeypatch.setattr(loading, "kernels", portable)
    assert [outcome(seed) for seed in range(4)] == first
    assert len(set(first)) > 1


def test_a_finished_run_is_freed_without_the_collector():
    search = run.Run(pigeons(3), run.Options())
    alive = weakref.ref(search)
    gc.disable()
    try:
        search.solve()
        del search
        assert alive() is None
    finally:
        gc.enable()


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"encoding": "duel"}, "did you mean 'dual'"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"time_limit": "5"}, "time limit"),
        ({"seed": 1.5}, "seed"),
    ],
)
def test_bad_options_are_refused_at_the_call(options, complaint):
    with pytest.raises(tupelo.InputError, match=complaint):
        tupelo.solutions(tupelo.Problem(), **options)
