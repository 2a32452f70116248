"""The search by components on its own, and problems with the kinds of rule that it reads itself."""

import itertools
import math
import operator
import random

from tupelo import ANY
from tupelo.coding.coder import code
from tupelo.model.formula import Formula
from tupelo.solving.counting.counters import CounterFactory

from oracle import Twin


def poll():
    pass


def by_components(problem, pieces=0, stages=1, most_checks=math.inf):
    """The count by components alone, which `count` leaves to enumeration on small problems."""
    variables, network = code(problem, poll, chains=True)
    if network.refuted:
        return 0
    factory = CounterFactory(network, frozenset(), len(variables.names))
    for _ in range(stages):
        factory.plan(poll)
    counter, queue = factory.engine(0, poll), []
    while not counter.exhaust(100 if pieces else 100_000) or queue:
        assert counter.checks < most_checks
        if counter.exhausted:
            counter.resume(queue.pop())
        elif pieces and (other := counter.split()):
            queue.append(other)
            pieces -= 1
    return counter.found * math.prod(map(len, variables.free.values()))


def post(problem, tree):
    """Add a formula over the names of variables."""
    problem.add(Formula.of(tree))


def rulebook(seed):
    """A small catalogue, with every way of stating a rule."""
    rng, twin = random.Random(seed), Twin()
    sizes = [rng.choice([2, 2, 2, 3, 4]) for _ in range(rng.randint(5, 8))]
    if seed % 4 == 0:
        sizes = [*sizes[:4], rng.choice([64, 65, 130])]
        rng.shuffle(sizes)
    names = [twin.variable(f"x{i}", range(size)) for i, size in enumerate(sizes)]
    kinds = rng.sample(_KINDS, rng.randint(1, 4))
    for _ in range(rng.randint(1, 9)):
        rng.choice(kinds)(rng, twin, rng.sample(names, rng.choice([2, 2, 3, 3, 4, len(names)])))
    return twin


def _some(rng, twin, name):
    values = twin.domains[name]
    return sorted(rng.sample(values, rng.randint(1, len(values) - 1)))


def _rows(rng, twin, scope, length, stars):
    cells = [twin.domains[name] for name in scope]
    return [
        tuple(ANY if rng.random() < stars else rng.choice(each) for each in cells)
        for _ in range(length)
    ]


def _excludes(rng, twin, scope):
    twin.forbid(scope, _rows(rng, twin, scope, len(scope) - 1, rng.choice([0, 0.1])))


def _wildcards(rng, twin, scope):
    twin.allow(scope, _rows(rng, twin, scope, rng.randint(3, 12), rng.choice([0.3, 0.6])))


def _products(rng, twin, scope):
    boxes = [[_some(rng, twin, name) for name in scope] for _ in range(rng.randint(2, 6))]
    twin.allow(scope, [row for box in boxes for row in itertools.product(*box)])


def _dense(rng, twin, scope):
    rows = itertools.product(*map(twin.domains.get, scope))
    rng.choice([twin.allow, twin.forbid])(scope, [row for row in rows if rng.random() < 0.6])


def _conditional(rng, twin, scope):
    cut, alone = rng.randrange(1, len(scope)), Twin()
    when = {name: _some(rng, twin, name) for name in scope[:cut]}
    rows, kind = _rows(rng, twin, scope[cut:], 3, 0.2), rng.choice(["allow", "forbid"])
    getattr(twin.problem, kind)(scope[cut:], rows, when=when)
    for name in scope[cut:]:
        alone.variable(name, twin.domains[name])
    getattr(alone, kind)(scope[cut:], rows)
    holds = alone.rules[0][1]
    twin.rules.append(
        (scope, lambda *v: holds(*v[cut:]) or not all(map(operator.contains, when.values(), v)))
    )


def _formula(rng, twin, scope):
    def made(depth):
        if depth == 0 or rng.random() < 0.3:
            i = rng.randrange(len(scope))
            values = _some(rng, twin, scope[i])
            return ("in", scope[i], ("set", *values)), lambda v: v[i] in values
        trees, tests = zip(*(made(depth - 1) for _ in range(rng.randint(2, 3))), strict=True)
        op = rng.choice(["and", "or", "or", "imp", "le"])
        if op == "imp":
            return (op, *trees[:2]), lambda v: not tests[0](v) or tests[1](v)
        if op == "le":
            return (op, ("add", *trees), 1), lambda v: sum(test(v) for test in tests) <= 1
        return (op, *trees), lambda v: (all if op == "and" else any)(test(v) for test in tests)

    tree, holds = made(3)
    post(twin.problem, tree)
    twin.rules.append((scope, lambda *v: holds(v)))


def _sum(rng, twin, scope):
    weights = [rng.choice([-2, -1, 1, 1, 1, 3]) for _ in scope]
    total = sum(w * rng.choice(twin.domains[name]) for w, name in zip(weights, scope, strict=True))
    sign = rng.choice(["le", "ge", "eq", "ne"])
    tree = sign, ("add", *[("mul", w, name) for w, name in zip(weights, scope, strict=True)]), total
    always = rng.random() < 0.5
    post(twin.problem, tree if always else ("imp", ("ne", scope[0], 0), tree))

    def holds(*v):
        compares = getattr(operator, sign)(sum(map(operator.mul, weights, v)), total)
        return compares or not (always or v[0])

    twin.rules.append((scope, holds))


def _extreme(rng, twin, scope):
    pick, result = rng.choice([min, max]), rng.randrange(len(scope))
    items = [i for i in range(len(scope)) if i != result or rng.random() < 0.2]
    post(twin.problem, ("eq", (pick.__name__, *[scope[i] for i in items * 2]), scope[result]))
    twin.rules.append((scope, lambda *v: pick(v[i] for i in items) == v[result]))


def _element(rng, twin, scope):
    items = rng.choices(range(len(scope)), k=3)
    twin.problem.element(scope[0], [scope[i] for i in items], scope[1])
    twin.rules.append((scope, lambda *v: v[0] < 3 and v[items[v[0]]] == v[1]))


_KINDS = [
    _excludes,
    _wildcards,
    _products,
    _dense,
    _conditional,
    _formula,
    _sum,
    _extreme,
    _element,
]
