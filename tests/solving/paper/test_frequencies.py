"""The frequency constraints, as tables and through their own propagators."""

import functools
import itertools
import random

import pytest

import tupelo
from tupelo import frequencies
from tupelo.coding import coder
from tupelo.encodings import csp
from tupelo.solving.paper.algorithms import with_plain

from naive import State
from oracle import Twin, assert_agrees


@functools.cache
def plan(seed):
    rng = random.Random(seed)
    twin = Twin()
    names = [twin.variable(f"f{i}", rng.sample(range(-4, 10), rng.randint(1, 6))) for i in range(5)]
    for _ in range(2):
        scope = rng.sample(names, rng.randint(2, 4))
        gap, wide = rng.randint(0, 2), scope[-rng.randint(1, 2) :]
        constraint, rule = rng.choice(
            [
                (frequencies.co_channel(scope), lambda *values: len(set(values)) > 1),
                (frequencies.adjacent_channel(scope), apart([1] * len(scope))),
                (frequencies.separation(scope, gap), apart([gap] * len(scope))),
                (
                    frequencies.separation(scope, gap, wide=wide, wide_gap=gap + 2),
                    apart([gap + 2 * (name in wide) for name in scope]),
                ),
            ]
        )
        twin.problem.add(constraint)
        twin.rules.append((scope, rule))
    return twin


def apart(gaps):
    return lambda *values: all(
        abs(a - b) > max(s, t)
        for (a, s), (b, t) in itertools.combinations(zip(values, gaps, strict=True), 2)
    )


@pytest.mark.parametrize("tabulated", [True, False])
@pytest.mark.parametrize(
    "algorithm", ["auto", *with_plain(["MGAC-2001", "nFC0", "nFC1", "nFC4", "MAC-hybrid"])]
)
def test_against_brute_force(algorithm, tabulated, coded_once, monkeypatch):
    if not tabulated:
        monkeypatch.setattr(coder, "MOST_TABULATED_ROWS", 0)
        monkeypatch.setattr(csp, "MOST_HYBRID_ROWS", 0)
    for seed in range(60):
        assert_agrees(plan(seed), algorithm=algorithm)


@pytest.mark.parametrize("filter", with_plain(["GAC-2001", "SGAC"]))
def test_the_propagators_are_arc_consistent(filter):
    for twin in map(plan, range(150)):
        state = State(twin).singleton() if "SGAC" in filter else State(twin).fixpoint()
        left = tupelo.propagate(twin.problem, filter).domains
        expected = {n: values if state.consistent else set() for n, values in state.domains.items()}
        assert {name: set(values) for name, values in left.items()} == expected


def transmitters(count, channels):
    problem = tupelo.Problem()
    return problem, [problem.variable(f"f{i}", range(channels)) for i in range(count)]


@pytest.mark.parametrize(("gap", "rows"), [(3, 7920), (5, 120)])
def test_the_papers_row_counts(gap, rows):
    problem, names = transmitters(4, 20)
    problem.add(frequencies.separation(names, gap))
    assert len(tupelo.propagate(problem, "HAC").tables[0]) == tupelo.count(problem) == rows


@pytest.mark.parametrize("algorithm", ["auto", "MGAC-2001", "MAC-hybrid"])
def test_an_8_ary_constraint_is_never_tabulated(algorithm):
    for channels, status in [(25, "SATISFIABLE"), (14, "UNSATISFIABLE")]:
        problem, names = transmitters(8, channels)
        problem.add(frequencies.adjacent_channel(names))
        result = tupelo.solve(problem, algorithm=algorithm)
        assert (result.status, result.stats.nodes <= 8) == (status, True)


def test_a_separation_of_many_transmitters():
    problem, names = transmitters(20, 60)
    problem.add(frequencies.adjacent_channel(names))
    assert tupelo.solve(problem).status == "SATISFIABLE"
    with pytest.raises(tupelo.UnsupportedError, match="at most 12"):
        tupelo.solve(problem, algorithm="MGAC-2001")


def test_plans_can_be_written(tmp_path):
    for twin in map(plan, range(20)):
        tupelo.write(twin.problem, tmp_path / "plan.xml")
        assert tupelo.count(tupelo.read(tmp_path / "plan.xml")) == len(twin.solutions())


@pytest.mark.parametrize(
    ("mistake", "complaint"),
    [
        (lambda: frequencies.separation(["f0", "f0"], 1), "distinct names"),
        (lambda: frequencies.separation(["f0", "f1"], 1.5), "whole number"),
        (lambda: frequencies.separation(["f0", "f1"], 2, wide=["f0"], wide_gap=1), "at least"),
        (lambda: frequencies.separation(["f0", "f1"], 1, wide=["f2"], wide_gap=2), "some of"),
        (lambda: frequencies.co_channel(["f0", "band"]), "'band' is used as a number"),
    ],
)
def test_mistakes(mistake, complaint):
    problem, _ = transmitters(3, 5)
    problem.variable("band", ["VHF", "UHF"])
    with pytest.raises(tupelo.InputError, match=complaint):
        problem.add(mistake())
