"""Each filter against a naive fixpoint of its definition, and Appendix A's propositions."""

import itertools
import random

import pytest

import tupelo
from tupelo.solving.paper.algorithms import FILTERS, with_plain

from naive import State, connected_tables
from oracle import Twin
from samples import shared_awkward

pytestmark = pytest.mark.xdist_group("paper")  # one process, for the sake of the caches

SEEDS = range(120)


def assert_leaves(result, state):
    assert result.consistent == state.consistent
    if state.consistent:
        assert result.domains == {name: sorted(left) for name, left in state.domains.items()}
        assert result.tables == [sorted(rows) for rows in state.rows]
    else:
        assert not any(result.domains.values())


@pytest.mark.parametrize(
    ("filter", "encoding", "pairwise"),
    [
        ("GAC-2001", None, False),
        ("HAC", None, False),
        ("AC-2001", "hidden", False),
        ("AC-2001", "dual", True),
        ("AC-2001", "double", True),
        ("PW-AC", "dual", True),
        ("PW-AC", "double", True),
    ],
)
@pytest.mark.parametrize("variant", ["", "-plain"])
def test_arc_consistency(filter, variant, encoding, pairwise, encoded_once):
    outcomes = set()
    for twin in map(connected_tables, SEEDS):
        result = tupelo.propagate(twin.problem, filter + variant, encoding=encoding)
        assert_leaves(result, State(twin).fixpoint(tied=lambda *_: pairwise))
        outcomes.add(result.consistent)
    assert outcomes == {True, False}


def test_singleton_consistency(encoded_once):
    for twin in map(connected_tables, SEEDS):
        assert_leaves(tupelo.propagate(twin.problem, "SGAC"), State(twin).singleton())


@pytest.mark.parametrize("filter", with_plain(["AC-2001", "PW-AC"]))
def test_the_choice_of_ties(filter, encoded_once):
    for seed in range(40):
        twin = connected_tables(seed)
        pairs = random.Random(seed).sample(list(itertools.combinations(range(6), 2)), 5)
        for ties, tied in [
            ("none", lambda *_: False),
            ("overlapping", lambda *_: True),  # the other edges add nothing
            (pairs, lambda *pair, pairs=pairs: tuple(sorted(pair)) in pairs),
        ]:
            result = tupelo.propagate(twin.problem, filter, encoding="double", ties=ties)
            assert_leaves(result, State(twin).fixpoint(tied=tied))


@pytest.mark.parametrize("filter", ["GAC-2001", "SGAC"])
def test_gac_2001_on_predicates(filter, encoded_once):
    for tables in map(connected_tables, SEEDS):
        twin = Twin()
        for name, values in tables.domains.items():
            twin.variable(name, values)
        for scope, rule in tables.rules:
            twin.require(scope, rule)
        result = tupelo.propagate(twin.problem, filter)
        assert result.domains == tupelo.propagate(tables.problem, filter).domains
        assert not any(result.tables)


@pytest.mark.parametrize("filter", with_plain(FILTERS))
def test_no_filter_loses_a_solution_of_an_awkward_problem(filter, encoded_once):
    for twin in map(shared_awkward, SEEDS):
        result = tupelo.propagate(twin.problem, filter)
        for values in twin.solutions():
            solution = dict(zip(twin.domains, values, strict=True))
            assert all(value in result.domains[name] for name, value in solution.items())
            for (scope, _), rows in zip(twin.rules, result.tables, strict=True):
                assert rows is None or tuple(map(solution.get, scope)) in rows


@pytest.mark.parametrize("variant", ["", "-plain"])
def test_propositions_8_1_and_8_2(variant, encoded_once):
    saved = 0
    for twin in map(connected_tables, range(300)):
        hac, gac = (
            tupelo.propagate(twin.problem, filter + variant) for filter in ("HAC", "GAC-2001")
        )
        if gac.consistent:
            assert hac.stats.checks == gac.stats.checks
        else:
            assert hac.stats.checks <= gac.stats.checks
            saved += gac.stats.checks - hac.stats.checks
    assert saved


def test_the_work_stays_within_the_bounds_of_sections_3_1_1_and_4_1_1():
    for twin in map(connected_tables, SEEDS):
        state, d = State(twin), 3
        sizes = [(len(s), len(rows)) for s, rows in zip(state.scopes, state.rows, strict=True)]
        # Each tuple is passed once for each position, and each value is tested once a revision.
        bound = sum(k * rows + k * d * (k * d + 1) for k, rows in sizes)
        assert tupelo.propagate(twin.problem, "HAC").stats.checks <= bound
        # Each tuple is counted in, and at most once out, for each neighbour.
        bound = 2 * (len(sizes) - 1) * sum(rows for _, rows in sizes)
        assert tupelo.propagate(twin.problem, "PW-AC").stats.checks <= bound


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"filter": "PWAC"}, "did you mean 'PW-AC'"),
        ({"filter": "HAC", "encoding": "dual"}, "unknown encoding for HAC 'dual'; use hidden"),
        ({"filter": "PW-AC", "ties": "none"}, "only in the double encoding"),
        ({"filter": "PW-AC", "encoding": "double", "ties": [(0, 9)]}, "not a pair of positions"),
    ],
)
def test_mistakes(arguments, complaint):
    with pytest.raises(tupelo.InputError, match=complaint):
        tupelo.propagate(connected_tables(0).problem, **arguments)
