"""Problems that the tests make, and the way to the real inputs where those are present."""

import functools
import itertools
import math
import operator
import random
from pathlib import Path

import pytest

import tupelo
from tupelo import ANY
from tupelo.solving.options import Options
from tupelo.solving.run import Run

from oracle import Twin

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="no ../shared/data beside the checkout")


def _arbitrary_rule(salt):
    holds = functools.cache(lambda text: random.Random(f"{salt}{text}").random() < 0.7)
    return lambda *values: holds(str(values))


def awkward(seed):
    """A small problem with every kind of constraint, and all that trips solvers up."""
    rng = random.Random(seed)
    twin = Twin()
    pools = [range(4), range(-3, 9, 4), ["a", "b", "c"], [10**12, 0, None, (1, 2)], [7]]
    names = [twin.variable(f"x{i}", rng.choice(pools)) for i in range(rng.randint(1, 6))]
    for _ in range(rng.randint(0, 6)):
        arity = rng.randint(1, 4)
        repeats = arity > len(names) or rng.random() < 0.2
        scope = rng.choices(names, k=arity) if repeats else rng.sample(names, arity)
        kind = rng.choice(["allow", "allow", "forbid", "require"])
        if kind == "require":
            twin.require(scope, _arbitrary_rule(rng.random()))
            continue
        stars = rng.choice([0, 0, 0.25])
        pools_here = [[*twin.domains[name] * 4, "outside"] for name in scope]
        size = math.prod(len(twin.domains[name]) for name in scope)
        length = rng.randint(size // 2 + 1, 2 * size) if kind == "allow" else rng.randint(0, 5)
        rows = [
            tuple(ANY if rng.random() < stars else rng.choice(pool) for pool in pools_here)
            for _ in range(length)
        ]
        getattr(twin, kind)(scope, rows)
    return twin


shared_awkward = functools.cache(awkward)
"""The same, made and solved once, for the tests that do not change it."""


def random_tables(seed, sizes, arity, tables, expected=20, stars=0.0):
    """Random tables, just tight enough to leave about `expected` solutions."""
    rng = random.Random(seed)
    twin = Twin()
    names = [twin.variable(f"x{i}", range(size)) for i, size in enumerate(sizes)]
    looseness = (expected / math.prod(sizes)) ** (1 / tables)
    for t in range(tables):
        # The first tables form a chain, which keeps brute force's partial solutions few.
        chain = t + arity <= len(names)
        scope = names[t : t + arity] if chain else rng.sample(names, arity)
        domains = [twin.domains[name] for name in scope]
        length = round(looseness * math.prod(map(len, domains)))
        if looseness > 0.3:
            rows = rng.sample(list(itertools.product(*domains)), length)
        else:
            rows = [tuple(map(rng.choice, domains)) for _ in range(length)]
        for _ in range(round(stars)):
            row = [rng.choice(domain) for domain in domains]
            row[rng.randrange(arity)] = ANY
            rows.append(tuple(row))
        twin.allow(scope, rows)
    return twin


def section_2_2():
    """The example of the paper's section 2.2."""
    problem = tupelo.Problem()
    for i in range(1, 7):
        problem.variable(f"x{i}", [0, 1])
    problem.require(["x1", "x2", "x6"], lambda x1, x2, x6: x1 + x2 + x6 == 1)
    problem.require(["x1", "x3", "x4"], lambda x1, x3, x4: x1 - x3 + x4 == 1)
    problem.require(["x4", "x5", "x6"], lambda x4, x5, x6: x4 + x5 - x6 >= 1)
    problem.require(["x2", "x5", "x6"], lambda x2, x5, x6: x2 + x5 - x6 == 0)
    return problem


def pigeons(holes, shift=1):
    """One pigeon too many: unsatisfiable, and beyond any search from 15 holes on.

    Each numbers the holes in its own way, or with no shift they would be seen to be a clique of ≠.
    """
    problem = tupelo.Problem()
    names = [problem.variable(f"p{i}", range(holes)) for i in range(holes + 1)]
    for (i, p), (j, q) in itertools.combinations(enumerate(names), 2):
        problem.forbid([p, q], [(a, (a + shift * (j - i)) % holes) for a in range(holes)])
    return problem


def parity(n):
    """The cycle of Proposition 5.2."""
    problem = tupelo.Problem()
    names = [problem.variable(f"x{i}", range(n)) for i in range(4 * n + 2)]
    for i in range(0, len(names), 2):
        scope = [names[(i + j) % len(names)] for j in range(4)]
        problem.require(scope, lambda a, b, c, d: (a + b) % 2 != (c + d) % 2)
    return problem


def visits(problem, algorithm, order="lex"):
    return work(problem, algorithm, order).nodes


def work(problem, algorithm, order="lex"):
    """The statistics of a search for all solutions."""
    search = Run(problem, Options(algorithm=algorithm, order=order))
    search.count()
    return search.result().stats


def mixed(seed):
    """A small problem of sums, all-differents, elements and tables that soon falls apart."""
    rng, twin = random.Random(seed), Twin()
    names = [twin.variable(f"x{i}", range(-1, rng.randint(1, 4))) for i in range(7)]
    for _ in range(rng.randint(1, 4)):
        scope, kind = rng.sample(names, rng.randint(3, 4)), rng.randrange(5)
        if kind == 0:
            weights, total = [rng.randint(-2, 3) for _ in scope], rng.randint(-1, 4)
            sign, holds = rng.choice(
                [("<=", operator.le), ("==", operator.eq), ("!=", operator.ne)]
            )
            twin.problem.linear(dict(zip(scope, weights, strict=True)), sign, total)
            twin.rules.append(
                (scope, lambda *v, w=weights, t=total, h=holds: h(sum(map(operator.mul, v, w)), t))
            )
        elif kind == 1:
            twin.problem.all_different(scope)
            twin.rules.append((scope, lambda *v: len(set(v)) == len(v)))
        elif kind == 2:
            twin.problem.element(scope[0], [scope[1], 1, 0], scope[2])
            twin.rules.append((scope[:3], lambda i, a, r: 0 <= i < 3 and [a, 1, 0][i] == r))
        elif kind == 3:
            twin.problem.all_different([scope[:2], scope[-2:]])
            twin.rules.append((scope, lambda *v: v[:2] != v[-2:]))
        else:
            twin.forbid(scope, [[rng.randint(-1, 1) for _ in scope] for _ in range(8)])
    return twin


def loose_web(seed):
    """Few tables over many variables: some overlap, some dangle, and some stand apart."""
    rng = random.Random(seed)
    twin = Twin()
    names = [twin.variable(f"x{i}", range(rng.randint(2, 3))) for i in range(9)]
    for _ in range(rng.randint(4, 9)):
        start = rng.choice([0, 0, 2, 5])
        scope = rng.sample(names[start : start + 4], rng.randint(1, 4))
        rows = list(itertools.product(*map(twin.domains.get, scope)))
        rows = rng.choices(rows, k=len(rows)) + rng.sample(rows, 1)
        twin.allow(scope, rows) if rng.random() < 0.85 else twin.forbid(scope, rows[:1])
    if rng.random() < 0.3:
        twin.problem.linear(names[:2], "<=", 1)
        twin.rules.append((names[:2], lambda a, b: a + b <= 1))
    return twin


@functools.cache
def presolve_cases():
    """Problems that presolve has work to do on, each with its solutions."""
    twins = [*map(loose_web, range(120)), *map(shared_awkward, range(60))]
    return [(twin, twin.solutions()) for twin in twins]
