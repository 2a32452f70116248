"""The bounds from cores, and from cliques of rival terms, against brute force."""

import itertools
import random

import numpy as np
from tangles import vertex_cover

from tupelo.coding.coder import code
from tupelo.coding.network import Role
from tupelo.presolve.learning import for_learning
from tupelo.solving.tuned.factory import LearnerFactory

from oracle import Twin

FIRST_TURN = 1_000_000
"""Cores begin only after so many checks, by which time a small problem would be solved."""

BALLAST = 5000
"""So many free variables make a single solution cost more than that."""


def never_stop():
    pass


def rivalry(seed, count=7):
    """Many pairs of terms cannot both be at their best. Returns the twin and the weights."""
    rng, twin = random.Random(seed), Twin()
    pools = [range(2), range(2), range(-1, 2), [0, 2, 7]]
    names = [twin.variable(f"x{i}", rng.choice(pools)) for i in range(count)]
    sizes = rng.choice([[1], [2, 3, 4], [1, 2, 5, 9, 10**6]])
    weights = {x: rng.choice([-1, 1]) * rng.choice(sizes) for x in names}
    sign = rng.choice([-1, 1])
    best = {x: min(twin.domains[x], key=(sign * weights[x]).__mul__) for x in names}
    for x, y in itertools.combinations(names, 2):
        if rng.random() < 0.65:
            twin.forbid([x, y], [(best[x], best[y])])
    scope = rng.sample(names, 3)
    twin.forbid(scope, [[rng.choice(twin.domains[x]) for x in scope]])
    (twin.problem.minimize if sign > 0 else twin.problem.maximize)(weights)
    return twin, weights


def bounds_and_costs(problem):
    """Yield what a learner says after each step, from just before its cores begin to the end."""
    _, network = code(problem, never_stop, problem.objective)
    objective, values = network.objective, network.integers[network.objective.variable]
    for _ in range(BALLAST):
        network.add_variable(4, Role.DECISION)  # the checker splits smaller domains first
    network = for_learning(network, (), never_stop)
    engine = LearnerFactory(network, 0, frozenset()).engine(0, never_stop)
    # Cores need a solution to beat. The worst cost will do, as only that is read.
    worst = np.zeros(len(network.sizes), np.int64)
    worst[objective.variable] = 0 if objective.maximize else len(values) - 1
    engine.beat(worst)
    budget = FIRST_TURN
    while True:
        if not engine.seek(budget):
            yield values[engine.bound], None
        elif engine.exhausted:
            return
        else:
            (codes,) = engine.solutions(1, len(network.sizes), 0)
            yield values[engine.bound], values[codes[objective.variable]]
        budget = 1 if budget == FIRST_TURN else FIRST_TURN // 4


def test_no_bound_passes_the_optimum(monkeypatch):
    monkeypatch.setenv("TUPELO_CHECK", "1")
    leaps = 0
    for seed in range(20):
        twin, weights = rivalry(seed)
        sign = -1 if twin.problem.objective.maximize else 1
        best = min(sign * sum(map(int.__mul__, row, weights.values())) for row in twin.solutions())
        bounds, costs = zip(*bounds_and_costs(twin.problem), strict=True)
        assert max(sign * bound for bound in bounds) <= best
        assert min(sign * cost for cost in costs if cost is not None) == best
        leaps += bounds[0] != bounds[1]  # one check is too little for a search to find a core
    assert leaps > 15


def test_cores_of_vertex_covers(monkeypatch):
    monkeypatch.setenv("TUPELO_CHECK", "1")
    for problem, values in map(vertex_cover, range(8)):
        bounds, costs = zip(*bounds_and_costs(problem), strict=True)
        assert bounds[0] < max(bounds) <= min(values)
        assert min(cost for cost in costs if cost is not None) == min(values)
