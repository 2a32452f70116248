"""The paper's worked examples."""

import itertools

import pytest

import tupelo
from tupelo.encodings.csp import PaperCsp
from tupelo.encodings.piecewise import decompositions, edges
from tupelo.solving.paper.algorithms import ALGORITHMS

from oracle import as_rows
from samples import section_2_2


def tables(domains, *constraints):
    problem = tupelo.Problem()
    for name, size in domains.items():
        problem.variable(name, range(size))
    for scope, rows in constraints:
        problem.allow(scope.split(), rows)
    return problem


def dual_edges(problem):
    csp = PaperCsp(problem, "dual", lambda: None)
    return decompositions(csp, edges(csp, False, lambda *_: True, lambda: None), lambda: None)


def test_section_2_2_dual_variables_and_their_compatible_pairs():
    csp = PaperCsp(section_2_2(), "dual", lambda: None)
    c3, c4 = (list(map(tuple, each.rows.T.tolist())) for each in csp.constraints[2:])
    assert c3 == [(0, 1, 0), (1, 0, 0), (1, 1, 0), (1, 1, 1)]
    assert c4 == [(0, 0, 0), (0, 1, 1), (1, 0, 1)]
    *_, (of_c3, of_c4) = dual_edges(section_2_2())
    compatible = [
        (a, b)
        for (i, a), (j, b) in itertools.product(enumerate(c3), enumerate(c4))
        if of_c3.group_of[i] == of_c4.group_of[j]
    ]
    assert compatible == [((1, 0, 0), (0, 0, 0)), ((1, 1, 1), (0, 1, 1))]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_section_2_2_solutions(algorithm):
    found = as_rows(tupelo.solutions(section_2_2(), algorithm=algorithm))
    assert found == [(0, 0, 0, 1, 1, 1), (1, 0, 1, 1, 0, 0)]


def test_example_4_1_groups_follow_the_shared_variable():
    every = list(itertools.product(range(3), repeat=3))
    scopes = ["x1 x2 x3", "x1 x4 x5", "x6 x7 x3"]
    problem = tables({f"x{i}": 3 for i in range(1, 8)}, *((scope, every) for scope in scopes))
    (for_v2, of_v2), (for_v3, _) = dual_edges(problem)
    assert for_v2.groups == for_v3.groups == 3
    assert list(for_v2.group_of) == list(of_v2.group_of) == [t[0] for t in every]
    assert list(for_v3.group_of) == [t[2] for t in every]


def test_example_4_2_the_dual_prunes_where_the_hidden_cannot():
    c1 = [(0, 0, 0), (0, 1, 0), (0, 0, 1), (1, 0, 2), (1, 1, 1)]
    c2 = [(0, 0, 0)] + [(a, x3, b) for a, b in [(0, 1), (1, 0), (1, 1)] for x3 in (1, 2)]
    c3 = [(0, 1, 0), (1, 0, 1), (1, 1, 0)]
    domains = {"x0": 2, "x1": 2, "x2": 2, "x3": 3, "x4": 2, "x5": 2}
    problem = tables(domains, ("x0 x1 x3", c1), ("x2 x3 x4", c2), ("x2 x4 x5", c3))
    for filter in ("HAC", "GAC-2001"):
        assert tupelo.propagate(problem, filter).tables == [sorted(c1), sorted(c2), c3]
    generic, piecewise = (tupelo.propagate(problem, filter) for filter in ("AC-2001", "PW-AC"))
    assert generic.tables == piecewise.tables == [c1[2:], sorted(c2[1:]), c3]
    # One update for each tuple and decomposition to begin with; then just 2 + 1 + 1 more.
    assert piecewise.stats.checks == (5 + 2 * 7 + 3) + 4
    assert generic.stats.checks > piecewise.stats.checks + 2 * 6


def test_example_5_1_sgac_but_not_arc_consistent_in_the_double_encoding():
    every = list(itertools.product(range(2), repeat=4))
    even, odd = ([t for t in every if sum(t) % 2 == parity] for parity in (0, 1))
    problem = tables(dict.fromkeys("abcd", 2), ("a b c d", even), ("a b c d", odd))
    assert tupelo.propagate(problem, "SGAC").domains == {name: [0, 1] for name in "abcd"}
    assert not tupelo.propagate(problem, "PW-AC", encoding="double").consistent
    assert tupelo.propagate(problem, "PW-AC", encoding="double", ties="none").consistent


@pytest.mark.parametrize("i", [2, 3, 4, 5])
def test_proposition_5_1_example(i):
    problem = tables(
        {f"x{n}": 2 for n in range(1, 6)},
        ("x1 x2 x3 x4", [(0, 0, 1, 0), (0, 1, 0, 1), (1, 1, 0, 1)]),
        ("x1 x2 x3 x5", [(0, 0, 0, 0), (0, 1, 1, 1), (1, 0, 0, 0)]),
    )
    hidden, double = (tupelo.solve(problem, algorithm=f"{e}FC{i}", order="lex") for e in "hd")
    # Each value of x1 fails at once in the double encoding. In the hidden, x1 = 0 needs x2 too.
    assert (double.stats.nodes, hidden.stats.nodes) == (2, 4)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_example_6_1_the_t_shirt(algorithm):
    shirt = tupelo.Problem()
    shirt.variable("size", ["small", "medium", "large"])
    shirt.variable("print", ["MIB", "STW"])
    shirt.variable("color", ["black", "white", "red"])
    shirt.forbid(["size", "print"], [("small", "STW")])
    shirt.allow(["print", "color"], [("MIB", "black"), ("STW", "white"), ("STW", "red")])
    assert tupelo.count(shirt, algorithm=algorithm) == 7


def test_appendix_a_hac_sees_the_wipe_out_first():
    c1 = [(x1, 1 - x1, x3) for x1 in range(2) for x3 in range(10)]
    c2 = [(x1, 0, x4) for x1 in range(2) for x4 in range(2)]
    domains = {"x1": 2, "x2": 2, "x3": 10, "x4": 2}
    problem = tables(domains, ("x1 x2 x3", c1), ("x1 x2 x4", c2), ("x1", [0]))
    hac, gac = (tupelo.propagate(problem, filter) for filter in ("HAC", "GAC-2001"))
    assert not hac.consistent
    assert not gac.consistent
    assert gac.stats.checks >= hac.stats.checks + 10  # the values of x3, at the least
