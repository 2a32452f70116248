"""What the algorithms cost: the plain variants' counts, and Propositions 3.2 and 5.3."""

import itertools

import pytest

import tupelo
from tupelo import generators
from tupelo.solving.paper.algorithms import ALGORITHMS, ORDERS

from naive import connected_tables
from samples import parity, visits, work

pytestmark = pytest.mark.xdist_group("paper")  # one process, for the sake of the caches


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_plain_variant_visits_the_same_nodes(algorithm, encoded_once):
    for seed in range(30):
        problem, order = connected_tables(seed).problem, ORDERS[seed % 2]
        assert visits(problem, f"{algorithm}-plain", order) == visits(problem, algorithm, order)


@pytest.mark.parametrize("filter", ["GAC-2001", "HAC"])
def test_a_plain_search_for_support_scans_the_table_as_appendix_a_counts(filter):
    problem = tupelo.Problem()
    problem.allow([problem.variable(name, range(3)) for name in "xy"], [(0, 2), (1, 1), (2, 0)])
    assert tupelo.propagate(problem, filter).stats.checks == 6
    assert tupelo.propagate(problem, f"{filter}-plain").stats.checks == (1 + 2 + 3) + (3 + 2 + 1)


@pytest.mark.parametrize("algorithm", ["MAC-2001", "MAC-PW-AC", "MAC-2001d", "MAC-PW-ACd"])
def test_taking_the_smallest_domain_first_saves_checks(algorithm):
    problem = generators.model_b(20, 6, 3, 2.5, 28)
    assert work(problem, f"{algorithm}-plain").checks > 1.1 * work(problem, algorithm).checks


@pytest.mark.parametrize("i", [2, 3, 4, 5])
@pytest.mark.parametrize("variant", ["", "-plain"])
def test_proposition_3_2(i, variant):
    """Neither cost outgrows the other, while both grow a hundredfold."""
    costs = []
    for d in 3, 6, 12:
        problem = generators.model_b(7, d, 3, 25)
        direct, hidden = (work(problem, f"{letter}FC{i}{variant}") for letter in "nh")
        assert direct.nodes == hidden.nodes
        assert hidden.checks <= direct.checks < 2 * hidden.checks
        costs.append(hidden.checks)
    assert costs[-1] > 100 * costs[0]


def two_loose_tables(k):
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(2)) for i in range(k + 1)]
    for scope in names[:-1], names[1:]:
        problem.allow(scope, list(itertools.product(range(2), repeat=k)))
    return problem


@pytest.mark.parametrize("algorithm", ["MAC-PW-ACd", "MAC-PW-ACd-plain"])
def test_proposition_5_3(algorithm, encoded_once):
    problems = [connected_tables(seed).problem for seed in range(40)] + [parity(2), parity(3)]
    for problem in problems:
        double, hidden = work(problem, algorithm), work(problem, "MHAC-2001")
        assert double.nodes <= hidden.nodes
        # A node updates each counter of a row at most once, and the set-up does so too.
        sizes = [len(set(each.scope)) for each in problem.constraints]
        e, k, d = len(sizes), max(sizes), max(map(len, problem.variables.values()))
        assert double.checks <= (double.nodes + 2) * e * (e - 1 + 2 * k) * d**k


def test_proposition_5_3_fails_with_a_generic_filter():
    def factor(filter, k):
        checks = tupelo.propagate(two_loose_tables(k), filter, encoding="double").stats.checks
        return checks / (2 * k * 2**k)

    assert all(factor("PW-AC", k) < 2 for k in (4, 8, 12))
    assert all(factor("AC-2001", k) > 2**k / (4 * k) for k in (4, 8, 12))
