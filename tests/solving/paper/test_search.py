"""The 26 algorithms: their answers, their nodes, and the paper's claims about those."""

import functools

import pytest

import tupelo
from tupelo.encodings import csp
from tupelo.solving.paper.algorithms import ALGORITHMS, ORDERS, with_plain

import naive
from naive import connected_tables
from oracle import assert_agrees
from samples import parity, pigeons, random_tables, shared_awkward, visits

SEEDS = range(40)
FORWARD = [f"{letter}FC{i}" for letter in "nhd" for i in range(6)]
DEFINED_AS = {name: name for name in FORWARD} | {
    "MGAC-2001": "MGAC",
    "MHAC-2001": "MGAC",
    "MAC-2001d": "dMAC",
    "MAC-PW-ACd": "dMAC",
    "MAC-hybrid": "dMAC",
}

pytestmark = pytest.mark.xdist_group("paper")  # one process, for the sake of the caches
several_words = functools.cache(lambda: random_tables(0, [5, 70, 6, 3], 3, 3, stars=1))


@functools.cache
def nodes(seed, algorithm, order="lex"):
    """The nodes that the definition visits, having checked that the core visits as many."""
    visited = naive.nodes(connected_tables(seed), DEFINED_AS[algorithm], order)
    assert visits(connected_tables(seed).problem, algorithm, order) == len(visited)
    return visited


def test_there_are_26():
    assert len(ALGORITHMS) == 26


@pytest.mark.parametrize("algorithm", with_plain(ALGORITHMS))
def test_every_algorithm_finds_brute_forces_solutions(algorithm, encoded_once):
    for seed in SEEDS:
        order = ORDERS[seed % 2]
        assert_agrees(connected_tables(seed), algorithm=algorithm, order=order)
        assert_agrees(shared_awkward(seed), algorithm=algorithm.swapcase(), order=order)


@pytest.mark.parametrize("algorithm", with_plain(ALGORITHMS))
def test_domains_of_several_words(algorithm, kernels, encoded_once):
    assert_agrees(several_words(), algorithm=algorithm)


def test_a_hybrid_with_some_constraints_in_intension(coded_once, monkeypatch):
    monkeypatch.setattr(csp, "MOST_HYBRID_ROWS", 4)
    for seed in range(150):
        assert_agrees(shared_awkward(seed), algorithm="MAC-hybrid")


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize(
    ("first", "second"),
    [
        *((f"nFC{i}", f"hFC{i}") for i in (2, 3, 4, 5)),  # Proposition 3.1
        ("nFC1", "hFC1"),
        ("hFC0", "dFC0"),
        ("hFC1", "dFC1"),
        ("MGAC-2001", "MHAC-2001"),
        ("MAC-2001d", "MAC-PW-ACd"),
        ("MAC-hybrid", "MAC-PW-ACd"),
    ],
)
def test_equivalent_algorithms(first, second, order, encoded_once):
    for seed in SEEDS:
        assert nodes(seed, first, order) == nodes(seed, second, order)


@pytest.mark.parametrize("order", ORDERS)
def test_mac_2001_and_mac_pw_ac_visit_the_same_nodes(order, encoded_once):
    for seed in SEEDS:
        problem = connected_tables(seed).problem
        generic, piecewise = (
            list(tupelo.solutions(problem, algorithm=name, order=order))
            for name in ("MAC-2001", "MAC-PW-AC")
        )
        assert generic == piecewise
        assert visits(problem, "MAC-2001", order) == visits(problem, "MAC-PW-AC", order)


def hierarchy(letter, mac):
    steps = [(1, 0), (2, 1), (3, 2), (5, 3), (4, 2), (5, 4)]
    return [(f"{letter}FC{a}", f"{letter}FC{b}") for a, b in steps] + [(mac, f"{letter}FC5")]


@pytest.mark.parametrize(
    ("stronger", "weaker"),
    [
        *hierarchy("h", "MHAC-2001"),  # Corollary 3.1
        *hierarchy("d", "MAC-PW-ACd"),  # Proposition 5.4
        *((f"dFC{i}", f"hFC{i}") for i in (2, 3, 4, 5)),  # Proposition 5.1
        *((f"dFC{i}", f"nFC{i}") for i in (2, 3, 4, 5)),  # Corollary 5.1
        ("nFC1", "nFC0"),
    ],
)
def test_strictly_stronger_algorithms(stronger, weaker, encoded_once):
    pairs = [(nodes(seed, stronger), nodes(seed, weaker)) for seed in SEEDS]
    assert all(fewer <= more for fewer, more in pairs)
    assert any(fewer < more for fewer, more in pairs)


def test_proposition_5_2():
    sizes = (2, 3, 4, 5)
    assert [visits(parity(n), "MAC-PW-ACd") for n in sizes] == [n + n * n for n in sizes]
    small, larger = (visits(parity(n), "MHAC-2001") for n in (2, 3))
    assert larger > 100 * small


def test_mhac_full_assigns_dual_variables():
    problem = tupelo.Problem()
    names = [problem.variable(name, range(9)) for name in "abcd"]
    problem.allow(names, [(1, 2, 3, 4), (5, 6, 7, 8)])
    assert visits(problem, "MHAC-2001-full", "dom/deg") == 2
    assert visits(problem, "MHAC-2001", "dom/deg") == 8


@pytest.mark.parametrize(
    "algorithm", with_plain(["nFC0", "MHAC-2001", "MAC-2001", "dFC3", "MAC-hybrid"])
)
def test_the_time_limit(algorithm):
    result = tupelo.solve(pigeons(14), algorithm=algorithm, time_limit=0.1)
    assert result.status is tupelo.Status.UNKNOWN


def test_a_constraint_too_large_to_encode_is_named():
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(20)) for i in range(12)]
    problem.forbid(names, [[0] * 12])
    with pytest.raises(tupelo.UnsupportedError, match=r"Table\(x0, .*MAC-hybrid"):
        tupelo.solve(problem, algorithm="MAC-PW-AC")
    for algorithm in ("MGAC-2001", "MAC-hybrid"):
        assert tupelo.solve(problem, algorithm=algorithm).solution["x11"] == 1


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"algorithm": "MGAC2001"}, "did you mean 'MGAC-2001'"),
        ({"order": "lex"}, "for the paper's algorithms"),
        ({"algorithm": "fc+", "encoding": "dual"}, "hFC1 works on the hidden form"),
    ],
)
def test_mistakes(options, complaint):
    with pytest.raises(tupelo.InputError, match=complaint):
        tupelo.solve(tupelo.Problem(), **options)
