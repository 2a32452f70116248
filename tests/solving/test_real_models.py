"""The modelling methods beyond tables, against rules written out in plain Python."""

import functools
import operator
import random

import pytest

import tupelo
from tupelo import ANY, Status

from oracle import Twin, assert_agrees
from samples import pigeons

COMPARE = {"<": "lt", "<=": "le", "==": "eq", "!=": "ne", ">=": "ge", ">": "gt"}
MEASURES = {"sum": sum, "minimum": min, "maximum": max, "distinct": lambda v: len(set(v))}
SEEDS = range(40)


def integers(rng, count=5):
    twin = Twin()
    pools = [range(4), range(-2, 2), [7, 0, 3], [0, 1], range(-9000, 9000, 6000)]
    return twin, [twin.variable(f"x{i}", rng.choice(pools)) for i in range(count)]


def all_different(rng):
    twin = Twin()
    pool = rng.choice([["a", "b", "c", None, 0], [0, 1.0, 2, 10**30, "x"], range(5)])
    names = [twin.variable(f"x{i}", rng.sample(pool, rng.randint(1, 4))) for i in range(5)]
    scope, exempt = rng.choices(names, k=rng.randint(0, 4)), rng.sample(pool, rng.randint(0, 1))
    twin.problem.all_different(scope, except_values=exempt)
    twin.rules.append((scope, lambda *vs: all(vs.count(v) == 1 or v in exempt for v in vs)))
    return twin


def different_lists(rng):
    twin = Twin()
    names = [twin.variable(f"x{i}", rng.choice(["ab", "cb"])) for i in range(6)]
    lists = [rng.choices(names, k=rng.choice([2, 2, 3])) for _ in range(4)]
    twin.problem.all_different(lists)
    spelt = lambda *v: {tuple(v[names.index(n)] for n in each) for each in lists}  # noqa: E731
    twin.rules.append((names, lambda *values: len(spelt(*values)) == len(lists)))
    return twin


def linear(rng):
    twin, (total, *names) = integers(rng)
    weights, sign = [rng.randint(-3, 3) for _ in names], rng.choice(list(COMPARE))
    bound = rng.choice([total, rng.randint(-4, 8)])
    twin.problem.linear(dict(zip(names, weights, strict=True)), sign, bound)

    def rule(t, *values):
        left = sum(map(operator.mul, weights, values))
        return getattr(operator, COMPARE[sign])(left, t if bound == total else bound)

    twin.rules.append(([total, *names], rule))
    return twin


def element(rng):
    twin, names = integers(rng)
    index, result, *items = rng.choices([*names, *names, 0, 1, 3], k=rng.randint(2, 6))
    twin.problem.element(index, items, result)

    def rule(*values):
        known = dict(zip(names, values, strict=True))
        i, r, *listed = (known.get(each, each) for each in (index, result, *items))
        return 0 <= i < len(listed) and listed[i] == r

    twin.rules.append((names, rule))
    return twin


def conditional(rng):
    twin, names = integers(rng)
    scope, kind = rng.sample(names, 2), rng.choice(["allow", "forbid"])
    rows = [[rng.choice([*twin.domains[name], ANY]) for name in scope] for _ in range(3)]
    when = {n: rng.sample(twin.domains[n], rng.randint(1, 2)) for n in rng.sample(names, 2)}
    given = {name: values if values[1:] else values[0] for name, values in when.items()}
    getattr(twin.problem, kind)(scope, rows, when=given)

    def rule(a, b, *tested):
        matched = any(p in (a, ANY) and q in (b, ANY) for p, q in rows)
        applies = all(map(operator.contains, when.values(), tested))
        return not applies or matched == (kind == "allow")

    twin.rules.append(([*scope, *when], rule))
    return twin


@functools.cache
def sample(kind, seed):
    return kind(random.Random(seed))


@pytest.mark.xdist_group("real models")
@pytest.mark.parametrize("algorithm", ["auto", "MGAC-2001", "MAC-PW-ACd"])
@pytest.mark.parametrize("kind", [all_different, different_lists, linear, element, conditional])
def test_constraints(kind, algorithm, coded_once):
    for seed in SEEDS:
        assert_agrees(sample(kind, seed), algorithm=algorithm)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize(("sense", "best"), [("minimize", min), ("maximize", max)])
def test_objectives(sense, best, measure):
    for seed in SEEDS:
        rng = random.Random(seed)
        twin = rng.choice([linear, element, conditional])(rng)
        weights = [rng.randint(-2, 3) for _ in range(4)]
        getattr(twin.problem, sense)(dict(zip(twin.domains, weights, strict=False)), measure)
        values = [MEASURES[measure](list(map(operator.mul, weights, s))) for s in twin.solutions()]
        result = tupelo.solve(twin.problem)
        assert result.objective == best(values, default=None)
        assert result.status is (Status.OPTIMUM if values else Status.UNSATISFIABLE)
        assert tupelo.count(twin.problem) == len(values)


@pytest.mark.parametrize("size", [10**6, 10**15])
def test_large_integer_domains(size):
    problem = tupelo.Problem()
    x, y, z = (problem.variable(name, range(size)) for name in "xyz")
    problem.linear({x: 3, y: 5, z: 1}, "==", size)
    problem.linear([x], "<", y)
    problem.all_different([x, y, z])
    problem.maximize(x)
    result = tupelo.solve(problem)
    assert (result.status, result.objective) == (Status.OPTIMUM, size // 8 - 1)
    assert result.stats.nodes < 20_000


def test_a_million_values_with_a_table_and_a_lookup():
    problem = tupelo.Problem()
    index, cost, spare = (problem.variable(name, range(10**6)) for name in "ics")
    problem.element(index, [(i * 7919) % 10**6 for i in range(5000)], cost)
    problem.forbid([spare, index], [(ANY, 0), (0, ANY)])
    problem.minimize([cost, spare])
    assert tupelo.solve(problem).objective == min((i * 7919) % 10**6 for i in range(1, 5000)) + 1


def test_a_cycle_of_inequalities_over_a_million_values():
    problem = tupelo.Problem()
    x, y = (problem.variable(name, range(10**6)) for name in "xy")
    problem.linear(x, "<", y)
    problem.linear(y, "<", x)
    assert tupelo.solve(problem).status is Status.UNSATISFIABLE


@pytest.mark.parametrize("size", [3, 10**6])
def test_arithmetic_never_overflows_silently(size):
    problem = tupelo.Problem()
    names = [problem.variable(name, range(2**40, 2**40 + size)) for name in "xy"]
    problem.linear(dict.fromkeys(names, 2**30), ">=", 0)
    with pytest.raises(tupelo.UnsupportedError, match=r"Formula\(x, y\): .* 2\*\*60"):
        tupelo.solve(problem)


def test_the_best_so_far_survives_a_stop():
    problem = tupelo.Problem()
    names = [problem.variable(name, range(25)) for name in pigeons(20).variables]
    for constraint in pigeons(20).constraints:
        problem.require(constraint.scope, operator.ne)
    problem.minimize(names, "maximum")

    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(tupelo.Interrupted) as stop:
        tupelo.solve(problem, on_solution=interrupt)
    best = stop.value.result
    assert best.status is Status.SATISFIABLE
    assert best.objective == max(best.solution.values())


@pytest.mark.parametrize(
    ("mistake", "complaint"),
    [
        (lambda p: p.linear(["n", "color"], "<=", 3), "'color' is used as a number"),
        (lambda p: p.linear({"n": 0.5}, "<=", 3), "0.5 is not an integer"),
        (lambda p: p.linear(["n"], "=<", 3), "the comparison must be"),
        (lambda p: p.element("n", ["red"], "color"), "unknown variable 'red'"),
        (lambda p: p.all_different(["n", ["color"]]), "names, or else lists"),
        (lambda p: p.minimize("color"), "used as a number"),
        (lambda p: p.maximize("n", "mean"), "the measure must be"),
        (lambda p: p.allow("n", [1], when={"color": "pink"}), "'pink' is not a value of 'color'"),
    ],
)
def test_mistakes(mistake, complaint):
    problem = tupelo.Problem()
    problem.variable("n", range(3))
    problem.variable("color", ["red", "blue"])
    with pytest.raises(tupelo.InputError, match=complaint):
        mistake(problem)
