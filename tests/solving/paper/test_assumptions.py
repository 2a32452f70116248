"""The counterexamples of docs/paper.md."""

import tupelo

from samples import visits

EQUAL = [(0, 0), (1, 1)]


def over(**sizes):
    problem = tupelo.Problem()
    for name, size in sizes.items():
        problem.variable(name, range(size))
    return problem


def test_under_dom_deg_the_stronger_algorithm_can_visit_more_nodes():
    problem = over(a=2, b=2, c=3, d=2)
    problem.allow(["b", "c", "d"], [(1, 0, 1), (1, 1, 0)])
    problem.allow(["a", "c", "d"], [(0, 0, 0), (1, 1, 1)])
    assert [visits(problem, name, "dom/deg") for name in ("MHAC-2001", "hFC5")] == [3, 2]


def test_hac_outside_the_look_ahead_set_would_fail_sooner_than_nfc2():
    problem = over(a=2, b=2, c=2)
    problem.allow(["a", "b", "c"], [(0, 0, 0), (1, 1, 1)])
    problem.forbid(["b", "c"], EQUAL)
    assert [visits(problem, name) for name in ("nFC2", "hFC2", "MHAC-2001")] == [4, 4, 2]


def test_one_pass_depends_on_the_order_of_constraints():
    tables = [(["a", "b"], EQUAL), (["a", "b", "c"], [(tupelo.ANY, *pair) for pair in EQUAL])]
    counts = []
    for order in (tables, tables[::-1]):
        problem = over(a=2, c=2, b=2)
        for scope, rows in order:
            problem.allow(scope, rows)
        counts.append(visits(problem, "nFC2"))
    assert counts == [6, 8]
