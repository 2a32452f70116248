"""Generated catalogues: a few hundred attributes, and thousands of requires and excludes rules.

Some products are planted first, and a rule that one of them breaks is drawn again.
"""

import csv
import functools
import itertools
import random
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import tupelo

Terms = dict[int, list[int]]
"""Some attributes, each with some of its values."""


class Rule(NamedTuple):
    """If each attribute of `when` has one of its values, `target` must, or must not, have one."""

    when: Terms
    target: int
    values: list[int]
    requires: bool


class Rulebook(NamedTuple):
    """The number of values of each attribute, and the rules."""

    sizes: list[int]
    rules: list[Rule]

    def excluded(self, rule: Rule) -> Terms:
        """Return the combinations that break a rule."""
        everything = range(self.sizes[rule.target])
        wrong = [a for a in everything if (a in rule.values) != rule.requires]
        return {**rule.when, rule.target: wrong}


class Shape(NamedTuple):
    """What the attributes and rules of a catalogue look like."""

    attributes: int
    rules: int
    reach: int
    """The size of a module or a window, within which most rules stay."""
    modular: bool = False
    boolean: float = 0.5
    """The share of the attributes that are options. The others have 3 to `largest` values."""
    largest: int = 12
    hubs: int = 3
    on_hubs: float = 0.15
    far: int = 10
    """How many rules join attributes from anywhere."""
    binary: float = 0.6
    """The share of the rules on two attributes. The others are on three to five."""
    planted: int = 8


def catalogue(shape: Shape, seed: int) -> Rulebook:
    """Return a catalogue whose attributes are declared in a random order."""
    rng, n = random.Random(seed), shape.attributes
    sizes = [2 if rng.random() < shape.boolean else rng.randint(3, shape.largest) for _ in range(n)]
    sizes[: shape.hubs] = [rng.randint(4, 12) for _ in range(shape.hubs)]
    products = [[rng.randrange(size) for size in sizes] for _ in range(shape.planted)]
    book = Rulebook(sizes, [])
    while len(book.rules) < shape.rules:
        arity = 2 if rng.random() < shape.binary else rng.choice([3, 3, 3, 4, 4, 5])
        start = rng.randrange(shape.hubs, n - shape.reach + 1)
        near = range(start, start + shape.reach)
        if shape.modular:
            start -= (start - shape.hubs) % shape.reach
            near = range(start, min(n, start + shape.reach * (2 if rng.random() < 0.03 else 1)))
        scope = rng.sample(range(n) if len(book.rules) < shape.far else near, arity)
        if shape.hubs and len(book.rules) >= shape.far and rng.random() < shape.on_hubs:
            scope[0] = rng.randrange(shape.hubs)
        _add_if_kept(book, _rule(rng, sizes, scope), products)
    return _shuffled(book, rng)


def feature_model(features: int, cross: int, reach: int, seed: int) -> Rulebook:
    """Return a tree of optional and mandatory features and groups, with rules across it."""
    rng, book = random.Random(seed), Rulebook([2] * features, [])
    products = [[1] + [0] * (features - 1) for _ in range(20)]
    children: list[list[int]] = [[] for _ in range(features)]
    leaves, used = [0], 1
    while used < features:
        parent = leaves.pop(rng.randrange(len(leaves) // 3 + 1))
        group = children[parent] = list(range(used, min(features, used + rng.randint(2, 7))))
        leaves, used = leaves + group, used + len(group)
        kind = rng.choice(["and", "and", "or", "alternative"]) if parent else "and"
        mandatory = [x for x in group if kind == "and" and rng.random() < 0.25]
        book.rules.extend(Rule({x: [1]}, parent, [1], True) for x in group)
        book.rules.extend(Rule({parent: [1]}, x, [1], True) for x in mandatory)
        if kind != "and":
            book.rules.append(
                Rule({parent: [1]} | {x: [0] for x in group[1:]}, group[0], [1], True)
            )
        if kind == "alternative":
            pairs = itertools.combinations(group, 2)
            book.rules.extend(Rule({x: [1]}, y, [1], False) for x, y in pairs)
        for product in (each for each in products if each[parent]):
            some = [x for x in group if kind != "alternative" and rng.random() < 0.5]
            for x in some + (mandatory if kind == "and" else [rng.choice(group)]):
                product[x] = 1
    walk, waiting = [], [0]
    while waiting:
        walk.append(waiting.pop())
        waiting += children[walk[-1]]
    total = len(book.rules) + cross
    while len(book.rules) < total:
        start = rng.randrange(features - reach + 1)
        near = walk if rng.random() < 0.03 else walk[start : start + reach]
        *when, target = rng.sample(near, rng.choice([2, 2, 2, 3, 4]))
        _add_if_kept(book, Rule({x: [1] for x in when}, target, [1], rng.random() < 0.5), products)
    return book


def _rule(rng: random.Random, sizes: list[int], scope: list[int]) -> Rule:
    def few(x: int) -> list[int]:
        if sizes[x] == 2:
            return [int(rng.random() < 0.8)]
        return sorted(rng.sample(range(sizes[x]), rng.choice([1, 1, 1, 2])))

    *when, target = scope
    requires, size = rng.random() < 0.5, sizes[target]
    values = few(target)
    if requires and size > 2:
        values = sorted(rng.sample(range(size), rng.randint(size // 3, size - 1)))
    return Rule({x: few(x) for x in when}, target, values, requires)


def _add_if_kept(book: Rulebook, rule: Rule, products: list[list[int]]) -> None:
    excluded = book.excluded(rule).items()
    if not any(all(product[x] in values for x, values in excluded) for product in products):
        book.rules.append(rule)


def _shuffled(book: Rulebook, rng: random.Random) -> Rulebook:
    order = rng.sample(range(len(book.sizes)), len(book.sizes))
    new = {x: i for i, x in enumerate(order)}
    rules = [
        rule._replace(when={new[x]: v for x, v in rule.when.items()}, target=new[rule.target])
        for rule in rng.sample(book.rules, len(book.rules))
    ]
    return Rulebook([book.sizes[x] for x in order], rules)


SHAPES = {
    "modules-small": Shape(300, 3000, 6, modular=True, hubs=1, far=0, largest=6),
    "modules": Shape(300, 3000, 10, modular=True, hubs=2, far=4, largest=8),
    "modules-large": Shape(600, 5000, 14, modular=True, hubs=2, far=3, boolean=0.7, largest=6),
    "many-hubs": Shape(250, 2500, 7, modular=True, hubs=5, on_hubs=0.4, far=0, planted=4),
    "many-values": Shape(200, 2000, 5, boolean=0, hubs=0, far=0),
    "window-narrow": Shape(300, 2000, 5, hubs=0, far=0, largest=5),
    "window": Shape(300, 2500, 11, hubs=1, far=3, largest=5, planted=5),
    "window-tight": Shape(300, 3000, 30, hubs=2, far=40, largest=5, planted=2),
    "options-narrow": Shape(600, 5000, 10, boolean=1, hubs=0, far=0, planted=3),
    "options": Shape(400, 2000, 22, boolean=1, hubs=1, far=8, planted=5),
    "options-ternary": Shape(300, 1500, 16, boolean=1, binary=0.2, hubs=0, far=2),
    "options-tight": Shape(400, 3000, 40, boolean=1, hubs=0, far=30, planted=4),
    "scattered": Shape(100, 1500, 100, hubs=0, far=0, largest=6, binary=0.7, planted=5),
    "scattered-options": Shape(200, 2000, 200, boolean=1, hubs=0, far=0, planted=4),
    "scattered-ternary": Shape(150, 4000, 150, hubs=0, far=0, largest=4, binary=0.1, planted=2),
}

FAMILIES: dict[str, Callable[[int], Rulebook]] = {
    **{name: functools.partial(catalogue, shape) for name, shape in SHAPES.items()},
    "features": functools.partial(feature_model, 600, 600, 60),
    "features-scattered": functools.partial(feature_model, 400, 150, 400),
}
"""Each takes a seed."""


def as_problem(book: Rulebook) -> tupelo.Problem:
    """State the rules through the Python interface."""
    problem = tupelo.Problem()
    names = [problem.variable(f"a{x}", range(size)) for x, size in enumerate(book.sizes)]
    for when, target, values, requires in book.rules:
        if requires:
            condition = {names[x]: its for x, its in when.items()}
            problem.allow([names[target]], [(a,) for a in values], when=condition)
        else:
            rows = list(itertools.product(*when.values(), values))
            problem.forbid([names[x] for x in (*when, target)], rows)
    return problem


def as_intensions(book: Rulebook) -> Iterator[str]:
    """Yield the lines of an XCSP3 file in which each rule is a formula."""

    def has(x: int, values: list[int]) -> str:
        listed = ",".join(map(str, values))
        return f"in(a{x},set({listed}))" if len(values) > 1 else f"eq(a{x},{listed})"

    yield '<instance format="XCSP3" type="CSP"><variables>'
    yield from (f'<var id="a{x}">0..{size - 1}</var>' for x, size in enumerate(book.sizes))
    yield "</variables><constraints>"
    for x, size in enumerate(book.sizes):  # a variable that nothing mentions would be left out
        yield f"<intension>lt(a{x},{size})</intension>"
    for when, target, values, requires in book.rules:
        terms = list(itertools.starmap(has, when.items()))
        premise = f"and({','.join(terms)})" if len(terms) > 1 else terms[0]
        outcome = has(target, values) if requires else f"not({has(target, values)})"
        yield f"<intension>imp({premise},{outcome})</intension>"
    yield "</constraints></instance>"


def write_sheets(book: Rulebook, folder: Path) -> None:
    """Write a CSV catalogue, with a file for each attribute and each rule."""
    folder.mkdir()
    for x, size in enumerate(book.sizes):
        (folder / f"a{x}.csv").write_text("\n".join([f"a{x}", *map(str, range(size))]))
    for i, rule in enumerate(book.rules):
        excluded = book.excluded(rule)
        with (folder / f"rule{i}-forbidden.csv").open("w", newline="") as file:
            cells = ["|".join(map(str, values)) for values in excluded.values()]
            csv.writer(file).writerows([[f"a{x}" for x in excluded], cells])


def as_cnf(book: Rulebook) -> tuple[int, list[list[int]]]:
    """Return the number of Booleans, and the clauses: one for each rule, and exactly-ones."""
    booleans, clauses, literals = 0, [], []
    for size in book.sizes:
        own = list(range(booleans + 1, booleans + 1 + (size if size > 2 else 1)))
        booleans += len(own)
        literals.append(own if size > 2 else [-own[0], own[0]])
        if size > 2:
            clauses += [own, *([-a, -b] for a, b in itertools.combinations(own, 2))]
    for rule in book.rules:
        # That an attribute has none of some values is one negative literal, or the other values.
        clause = []
        for x, values in book.excluded(rule).items():
            others = [each for a, each in enumerate(literals[x]) if a not in values]
            clause.append([[-literals[x][a]] for a in values] if len(values) <= 2 else [others])
        clauses += [list(itertools.chain(*parts)) for parts in itertools.product(*clause)]
    return booleans, clauses


def as_wcsp(book: Rulebook) -> Iterator[str]:
    """Yield the lines of toulbar2's format."""
    yield f"catalogue {len(book.sizes)} {max(book.sizes)} {len(book.rules)} 1"
    yield " ".join(map(str, book.sizes))
    for excluded in map(book.excluded, book.rules):
        rows = list(itertools.product(*excluded.values()))
        yield " ".join(map(str, [len(excluded), *excluded, 0, len(rows)]))
        yield from (" ".join(map(str, [*row, 1])) for row in rows)
