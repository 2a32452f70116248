"""What presolve finds among ≠ tables, all-differents and elements, against brute force."""

import itertools
import random

import pytest

import tupelo
from tupelo.coding.coder import code
from tupelo.coding.formulas import posting
from tupelo.coding.formulas.primitives import Channel, HallSets
from tupelo.presolve.learning import for_learning
from tupelo.presolve.simplification import simplify

from oracle import Twin, as_rows
from samples import pigeons


def found(problem, kind):
    _, network = code(problem, lambda: None)
    simplify(network, lambda: None)
    return any(isinstance(p, kind) for p in for_learning(network, (), lambda: None).primitives)


def colouring(seed):
    rng, twin = random.Random(seed), Twin()
    pools = rng.choice([["rgby"], [range(4)], [range(4), range(4), range(1, 5), [3, 2, 1, 0]]])
    names = [twin.variable(f"x{i}", rng.choice(pools)) for i in range(7)]
    for pair in rng.sample(list(itertools.combinations(names, 2)), 16):
        rows = list(itertools.product(*map(twin.domains.get, pair)))
        clashes = [(a, b) for a, b in rows if a == b or rng.random() < 0.05][rng.random() < 0.1 :]
        if rng.random() < 0.5:
            twin.forbid(pair, clashes)
        else:
            twin.allow(pair, [row for row in rows if row not in clashes])
    return twin


def permutation(seed):
    rng, twin = random.Random(seed), Twin()
    pool = rng.choice([range(6), range(-5, 25, 5), range(7)])
    names = [twin.variable(f"x{i}", rng.sample(pool, rng.randint(3, 6))) for i in range(6)]
    twin.problem.all_different(names)
    twin.rules.append((names, lambda *values: len(set(values)) == 6))
    for pair in itertools.pairwise(names):
        twin.forbid(pair, [rng.choices(pool, k=2) for _ in range(8)])
    return twin


def inverses(seed):
    rng, twin = random.Random(seed), Twin()
    xs, ys = ([twin.variable(f"{side}{i}", range(4)) for i in range(4)] for side in "xy")
    wanted = [0, 1, 2, 3] if seed % 3 else [1, 0, 2, 3]
    for own, other in (xs, ys), (ys, xs):
        for i, x in zip(wanted, own, strict=True):
            twin.problem.element(x, other, i)
            twin.rules.append(([x, *other], lambda at, *items, i=i: items[at] == i))
    twin.forbid([xs[0], ys[1]], [rng.choices(range(4), k=2) for _ in range(4)])
    return twin


@pytest.mark.parametrize(
    ("make", "kind", "seeds"),
    [(colouring, HallSets, 30), (permutation, Channel, 30), (inverses, Channel, 4)],
)
def test_no_solution_is_gained_or_lost(make, kind, seeds, learner_alone, monkeypatch):
    monkeypatch.setattr(posting.Poster, "_tabulate", lambda *_: None)
    twins = list(map(make, range(seeds)))
    assert any(twin.solutions() and found(twin.problem, kind) for twin in twins)
    for twin in twins:
        assert as_rows(tupelo.solutions(twin.problem)) == twin.solutions()


def test_a_clique_refutes_too_many_pigeons():
    assert tupelo.solve(pigeons(30, shift=0), time_limit=100).status == "UNSATISFIABLE"
