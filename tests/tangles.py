"""Problems of every kind of constraint, large enough for a search to fail often and learn."""

import functools
import itertools
import random

import tupelo
from tupelo import ANY
from tupelo.model.formula import Formula

from oracle import Twin


def _rows(rng, twin, scope, share):
    every = list(itertools.product(*map(twin.domains.get, scope)))
    rows = rng.sample(every, round(share * len(every)))
    return [*rows, (ANY, *rng.choice(every)[1:])]


def _tree(rng, names):
    a, b, c, d, e, f = rng.sample(names, 6)
    n, m = rng.sample(range(4), 2)
    marks = [("list", *[("eq", x, value) for x in (a, b, c, d)]) for value in (n, m)]
    return rng.choice(
        [
            ("ne", a, b, c),
            ("eq", ("add", ("le", ("add", a, n), b), ("eq", c, ("add", d, 1)), ("eq", b, e)), 1),
            ("ne", a, b, c, d),
            ("ne_except", ("set", n), a, b, c, d),
            ("ne_lists", ("list", a, b), ("list", c, d), ("list", e, f)),
            (
                rng.choice(["lex_lt", "lex_le"]),
                ("list", a, b, c),
                ("list", d, e, rng.choice([a, f])),
            ),
            ("lex_le", *marks),
            ("le", ("add", ("mul", 2, a), b, c), ("add", d, ("mul", 3, e))),
            ("eq", ("add", a, b, c), ("add", d, e, n - 1)),
            ("le", ("add", ("lt", a, b), ("le", c, d), ("eq", e, n), ("ne", f, a)), 2),
            ("eq", ("add", *[("eq", x, n) for x in (a, b, c, d, e)]), 1),
            ("ne", ("add", a, b, c), ("add", d, n)),
            ("or", ("lt", a, b), ("eq", c, d), ("eq", e, n)),
            ("eq", (rng.choice(["min", "max"]), a, b, c), d),
            ("eq", ("element", a, b, c, n, d, e), f),
            ("le", ("mul", a, b), ("add", c, d, e)),
            ("le", ("nvalues", a, b, c, d), 3),
        ]
    )


@functools.cache
def tangle(seed):
    """It has an objective too. Returns the twin, and the objective's value in each solution."""
    rng, twin = random.Random(seed), Twin()
    pools = rng.choice([[range(4)], [range(4), range(-1, 3), [0, 1, 3, 4]]])
    names = [twin.variable(f"x{i}", rng.choice(pools)) for i in range(9)]
    for _ in range(rng.randint(2, 4)):
        # Early ones among the first variables, which keeps brute force's partial solutions few.
        scope = rng.sample(names[:5], rng.randint(2, 3))
        twin.allow(scope, _rows(rng, twin, scope, 0.5))
    for _ in range(rng.randint(1, 3)):
        scope = rng.sample(names[3:], 3)
        twin.forbid(scope, _rows(rng, twin, scope, 0.3))
    for i in range(rng.randint(5, 9)):
        twin.problem.add(formula := Formula.of(_tree(rng, names[: 6 + i])))
        twin.rules.append((formula.scope, lambda *values, f=formula: f.holds(values)))
    weights = [rng.choice([-7, -2, -1, 1, 1, 3, 20]) for _ in names]
    rng.choice([twin.problem.minimize, twin.problem.maximize])(
        dict(zip(names, weights, strict=True))
    )
    return twin, [sum(map(int.__mul__, row, weights)) for row in twin.solutions()]


@functools.cache
def vertex_cover(seed):
    """Its cost has many cores."""
    rng, problem = random.Random(seed), tupelo.Problem()
    names = [problem.variable(f"x{i}", range(2)) for i in range(13)]
    edges = rng.sample(list(itertools.combinations(range(13), 2)), 26)
    for i, j in edges:
        problem.forbid([names[i], names[j]], [(0, 0)])
    weights = rng.choices([1, 2, 3, 50, 70], k=13)
    problem.minimize(dict(zip(names, weights, strict=True)))
    covers = (s for s in range(1 << 13) if all(s >> i & 1 or s >> j & 1 for i, j in edges))
    return problem, [sum(w for i, w in enumerate(weights) if s >> i & 1) for s in covers]


@functools.cache
def weighted(seed):
    """Tables of costs, sums of literals, and clauses: all that costs can move through."""
    rng, twin = random.Random(seed), Twin()
    names = [twin.variable(f"x{i}", range(rng.choice([2, 2, 3, 4]))) for i in range(7)]
    for _ in range(rng.randint(0, 3)):
        marks = [("mul", rng.randint(-3, 5), ("eq", x, rng.randrange(2))) for x in names]
        op = rng.choice(["le", "ge", "eq"])
        twin.problem.add(formula := Formula.of((op, ("add", *marks[2:]), rng.randint(0, 4))))
        twin.rules.append((formula.scope, lambda *values, f=formula: f.holds(values)))
    for _ in range(rng.randint(0, 4)):
        twin.forbid(rng.sample(names, 3), [[*rng.choices([0, 1, 1, ANY], k=2), 0]])
    weights = {x: rng.randint(-4, 4) for x in names}
    for i in range(rng.randint(2, 5)):
        scope, costs = (
            rng.sample(names, rng.randint(1, 3)),
            rng.choice([range(6), [0, 10, 70]] if i else [range(70)]),
        )
        rows = itertools.product(*map(twin.domains.get, scope))
        cost = twin.variable(f"c{i}", costs)
        twin.allow(
            [*scope, cost], [(*row, rng.choice(costs)) for row in rows if rng.random() < 0.9]
        )
        weights[cost] = rng.choice([1, 1, 3, -2, 10**5])
    rng.choice([twin.problem.minimize, twin.problem.maximize])(weights)
    return twin.problem, [sum(map(int.__mul__, row, weights.values())) for row in twin.solutions()]
