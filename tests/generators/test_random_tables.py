import collections
import hashlib
import itertools
import statistics

import pytest

import tupelo
from tupelo import InputError
from tupelo import generators as g
from tupelo.cli import main
from tupelo.generators.overlap import overlap_of


def scopes(problem):
    return [[int(name[2:-1]) for name in each.scope] for each in problem.constraints]


def content(problem):
    return [(each.scope, list(each.relation)) for each in problem.constraints]


def connected(problem):
    reached = set(problem.constraints[0].scope)
    for _ in problem.constraints:
        reached.update(*(c.scope for c in problem.constraints if reached & set(c.scope)))
    return reached == set(problem.variables)


@pytest.mark.parametrize(
    ("n", "k", "p", "e"), [(50, 3, 0.3, 58), (30, 3, 1, 40), (30, 3, 5, 203), (20, 4, 1, 48)]
)
def test_model_b_has_the_papers_numbers_of_constraints(n, k, p, e):
    problem = g.model_b(n, 4, k, p, 25)
    assert len({frozenset(scope) for scope in scopes(problem)}) == len(problem.constraints) == e
    assert {len(set(each.relation)) for each in problem.constraints} == {4**k // 4}
    assert {len(set(scope)) for scope in scopes(problem)} == {k}
    assert connected(problem)


@pytest.mark.parametrize(("n", "k", "p", "e"), [(41, 3, 0.19, 20), (6, 3, 100, 20), (3, 3, 100, 1)])
def test_the_sparsest_and_densest_graphs(n, k, p, e):
    problem = g.model_b(n, 2, k, p, 50)
    assert len({frozenset(scope) for scope in scopes(problem)}) == e
    assert connected(problem)


def test_scopes_and_tuples_are_uniform():
    problems = [g.model_b(7, 2, 3, 20, 25, seed=seed) for seed in range(120)]
    constraints = [each for problem in problems for each in problem.constraints]
    by_scope = collections.Counter(each.scope for each in constraints)
    by_row = collections.Counter(row for each in constraints for row in each.relation)
    for counts, kinds in (by_scope, 35), (by_row, 8):
        mean = statistics.mean(counts.values())
        assert len(counts) == kinds
        assert all(abs(count - mean) < 4 * mean**0.5 for count in counts.values())


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: g.model_b(12, 3, 3, 10, 50, seed=seed),
        lambda seed: g.embedded_clique(12, 3, 3, 10, size=6, seed=seed),
        lambda seed: g.embedded_clique(12, 3, 3, 10, size=6, intersecting=True, seed=seed),
        lambda seed: g.model_b(12, 3, 3, 10, 50, overlap=35, seed=seed),
        lambda seed: g.sliding_window(12, 3, 3, 9, window=5, seed=seed),
        lambda seed: g.overlapping(12, 3, 3, 14, seed=seed),
        lambda seed: g.configuration("fx", seed=seed),
        lambda seed: g.frequency_assignment("prob2", tables=True, seed=seed),
    ],
)
def test_a_seed_repeats_its_problem(make):
    assert content(make(1)) == content(make(1)) != content(make(2))
    assert all(connected(make(seed)) for seed in range(3))


def test_a_call_still_gives_the_first_releases_problem():
    problems = (
        g.model_b(12, 3, 3, 10, 50, seed=1),
        g.embedded_clique(12, 3, 3, 10, 50, size=6, seed=1),
    )
    digests = [hashlib.sha256(repr(content(each)).encode()).hexdigest()[:12] for each in problems]
    assert digests == ["2be5538a39ec", "1256dba893da"]


@pytest.mark.parametrize(("n", "k", "p", "e"), [(30, 3, 5, 203), (20, 4, 1, 48)])
def test_a_clique_joins_every_pair_and_has_no_hub(n, k, p, e):
    graph = [frozenset(each) for each in scopes(g.embedded_clique(n, 2, k, p, 50, size=n))]
    assert len(set(graph)) == len(graph) > e
    pairs = {pair for scope in graph for pair in itertools.combinations(sorted(scope), 2)}
    assert len(pairs) == n * (n - 1) // 2
    assert {len(a & b) for a, b in itertools.combinations(graph[e:], 2)} == set(range(k))
    smaller = scopes(g.embedded_clique(n, 2, k, p, 50, size=10))
    assert len({x for scope in smaller[e:] for x in scope}) == 10


def shares(graph):
    return collections.Counter(len({*a} & {*b}) for a, b in itertools.combinations(graph, 2))


@pytest.mark.parametrize(("n", "k", "p", "e"), [(30, 3, 5, 203), (20, 4, 1, 48)])
@pytest.mark.parametrize("size", [10, 20])
def test_every_two_constraints_of_an_intersecting_clique_share_1_to_k_less_1(n, k, p, e, size):
    graph = scopes(g.embedded_clique(n, 2, k, p, 50, size=size, intersecting=True))
    members = {x for scope in graph[e:] for x in scope}
    pairs = {pair for scope in graph for pair in itertools.combinations(scope, 2)}
    assert len(members) == size
    assert pairs >= set(itertools.combinations(sorted(members), 2))
    clique, random = shares(graph[e:]), shares(graph[:e])
    assert set(clique) == set(range(1, k))
    overlapping = [1 - (each[0] + each[1]) / each.total() for each in (clique, random)]
    assert overlapping[0] > 2.5 * overlapping[1]


@pytest.mark.parametrize(("n", "k", "p"), [(30, 3, 1), (20, 4, 1)])
@pytest.mark.parametrize("percent", [30, 45])
def test_the_overlap_is_as_asked_and_changes_no_degree(n, k, p, percent):
    before, after = (g.model_b(n, 2, k, p, 50, overlap=each) for each in (0, percent))
    found = shares(scopes(after))
    overlapping = sum(found[shared] for shared in range(2, k))
    assert not found[k]
    assert percent <= 100 * overlapping / (overlapping + found[1]) < percent + 4
    assert overlap_of(scopes(after)) == pytest.approx(
        (100 * overlapping / found.total(), 100 * overlapping / (overlapping + found[1]))
    )
    degrees = [sorted(itertools.chain(*scopes(each))) for each in (before, after)]
    assert degrees[0] == degrees[1]
    assert [x[1] for x in content(before)] == [x[1] for x in content(after)]
    assert connected(after)


@pytest.mark.parametrize("e", [10, 11, 25, 90])
@pytest.mark.parametrize("window", [4, 7, 31])
def test_scopes_stay_within_the_window(e, window):
    problem = g.sliding_window(31, 2, 4, e, 50, window=window)
    assert len(problem.constraints) == e
    assert all(len(set(s)) == 4 and max(s) - min(s) < window for s in scopes(problem))
    assert connected(problem)


@pytest.mark.parametrize("e", [9, 14, 40])
def test_each_scope_overlaps_an_earlier_one(e):
    problem = g.overlapping(21, 2, 5, e, 50, shared=3)
    graph = list(map(set, scopes(problem)))
    assert [len(scope) for scope in graph] == [5] * e
    assert all(any(len(graph[i] & old) >= 3 for old in graph[:i]) for i in range(1, e))
    assert connected(problem)


def test_the_estimate_expects_one_solution():
    assert 10**30 * (g.estimate_transition(30, 10, 3, 5) / 100) ** 203 == pytest.approx(1)


def test_the_measured_transition_parts_insoluble_from_soluble():
    def make(q, seed):
        return g.model_b(10, 4, 3, 15, q, seed=seed)

    def soluble(q):
        return sum(tupelo.count(make(q, seed)) > 0 for seed in range(100, 120))

    q = g.measure_transition(make, 20, 90, samples=7, steps=6)
    assert soluble(q - 8) < 5
    assert soluble(q + 8) > 15
    with pytest.raises(InputError, match="start lower"):
        g.measure_transition(make, 80, 90, samples=3, steps=2)
    with pytest.raises(InputError, match="end higher"):
        g.measure_transition(make, 5, 10, samples=3, steps=2)
    with pytest.raises(tupelo.TimeLimitError):
        g.measure_transition(make, 20, time_limit=0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("model-b -n 30 -d 5 -k 3 -p 0.1", "4 constraints of arity 3 cannot connect 30"),
        ("model-b -n 3 -d 5 -k 4 -p 10", "k, the arity, can be at most 3"),
        ("model-b -n 9 -d 0 -k 3 -p 10", "d, the domain size, must be"),
        ("model-b -n 9 -d 5 -k 3 -p nan", "percentage from 0 to 100"),
        ("model-b -n 9 -d 5 -k 3 -p 50 -q 101", "percentage from 0 to 100"),
        ("model-b -n 9 -d 5 -k 3 -p 50 --seed -1", "the seed must be"),
        ("model-b -n 90000 -d 2 -k 40 -p 50", "limit of 200,000 constraints"),
        ("model-b -n 20 -d 50 -k 6 -p 1 -q 50", "cells, more than the limit"),
        ("model-b -n 20 -d 5000 -k 10 -p 1", "tuples are more than the limit"),
        ("clique -n 9 -d 2 -k 3 -p 50 --size 2", "from 3 up"),
        ("clique -n 9 -d 2 -k 2 -p 50 --size 4 --intersecting", "intersecting clique, must be"),
        ("model-b -n 12 -d 2 -k 3 -p 10 --overlap 99", "reaches only about"),
        ("model-b -n 12 -d 2 -k 3 -p 10 --overlap -1", "percentage from 0 to 100"),
        ("model-b -n 40 -d 2 -k 3 -p 10 --overlap 20", "at most 500"),
        ("window -n 9 -d 2 -k 3 -e 8 --window 2", "from 3 up"),
        ("overlap -n 30 -d 2 -k 3 -e 20 --shared 2", "reach only 22 of 30"),
        ("parity -n 1000", "at most 60"),
        ("frequency prob6", "unknown topology"),
        ("frequency prob1 --kinds seperation", "did you mean 'separation'"),
        ("configuration --profile car", "unknown profile"),
        ("configuration --profile fx --hard 0", "from 1 up"),
        ("configuration --profile fx --hard 9 --tries 0", "from 1 up"),
        ("configuration --profile fx --hard 1000000 --tries 2", "1,000,000 nodes in 2 tries"),
        ("clique -n 700 -d 2 -k 3 -p 0.01 --size 700", "at most 600"),
        ("crossword 999x999", "at most 200 rows"),
    ],
)
def test_impossible_and_huge_requests_are_refused(arguments, message, tmp_path, capsys):
    assert main(["generate", *arguments.split(), "-o", str(tmp_path / "out.xml")]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_the_command_writes_what_python_gives(tmp_path, capsys):
    path = tmp_path / "out.xml"
    arguments = "generate window -n 8 -d 3 -k 3 -e 9 --window 5 -q measure --seed 4 -o"
    assert main([*arguments.split(), str(path)]) == 0
    q = float(capsys.readouterr().err.split("q = ")[1])
    assert content(tupelo.read(path)) == content(g.sliding_window(8, 3, 3, 9, q, window=5, seed=4))
    assert '<array id="x" size="[8]">' in path.read_text()
