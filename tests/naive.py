"""The paper's consistencies and searches, straight from their definitions, over Python sets."""

import functools
import itertools
import operator
import random

from oracle import Twin


@functools.cache
def connected_tables(seed, variables=6, tables=6):
    """A random problem of overlapping tables, in which every variable takes part."""
    rng = random.Random(seed)
    twin = Twin()
    names = [twin.variable(f"x{i}", range(rng.randint(2, 3))) for i in range(variables)]
    for t in range(tables):
        others = [name for name in names if name != names[t % variables]]
        scope = [*rng.sample(others, rng.randint(1, 3)), names[t % variables]]
        rows = list(itertools.product(*(twin.domains[name] for name in scope)))
        twin.allow(scope, rng.sample(rows, round(len(rows) * rng.uniform(0.25, 0.85))))
    return twin


# The searches of one problem meet the same sets again and again, hence the caches.
@functools.cache
def select(rows, i, values):
    return frozenset(row for row in rows if row[i] in values)


@functools.cache
def project(rows, i):
    return frozenset(row[i] for row in rows)


@functools.cache
def semijoin(scope, rows, other_scope, other_rows):
    """The rows that agree with some other row on the variables that the scopes share."""
    shared = [name for name in scope if name in other_scope]
    if not shared:
        return rows
    mine, theirs = (operator.itemgetter(*map(s.index, shared)) for s in (scope, other_scope))
    groups = set(map(theirs, other_rows))
    return frozenset(row for row in rows if mine(row) in groups)


class State:
    """The domains of the original and of the dual variables."""

    def __init__(self, twin):
        self.scopes = [tuple(scope) for scope, _ in twin.rules]
        self.domains = {name: frozenset(values) for name, values in twin.domains.items()}
        self.rows = [
            frozenset(row for row in itertools.product(*map(self.domains.get, scope)) if rule(*row))
            for scope, rule in twin.rules
        ]

    def assigned(self, name, value):
        child = object.__new__(State)
        child.scopes, child.rows = self.scopes, list(self.rows)
        child.domains = self.domains | {name: frozenset([value])}
        return child

    @property
    def consistent(self):
        return all(self.domains.values()) and all(self.rows)

    def prune_rows(self, c, names):
        for i, name in enumerate(self.scopes[c]):
            if name in names:
                self.rows[c] = select(self.rows[c], i, self.domains[name])

    def prune_values(self, c):
        for i, name in enumerate(self.scopes[c]):
            self.domains[name] &= project(self.rows[c], i)

    def prune_by(self, c, other):
        self.rows[c] = semijoin(self.scopes[c], self.rows[c], self.scopes[other], self.rows[other])

    def one_pass(self, chosen, tied):
        for c in chosen:
            self.prune_rows(c, self.domains)
            for other in chosen:
                if tied(c, other):
                    self.prune_by(c, other)
            self.prune_values(c)

    def fixpoint(self, chosen=None, tied=lambda c, other: False):
        chosen = range(len(self.rows)) if chosen is None else chosen
        before = None
        while before != (self.domains, self.rows):
            before = dict(self.domains), list(self.rows)
            self.one_pass(chosen, tied)
        return self

    def singleton(self):
        before = None
        while self.fixpoint().consistent and before != self.domains:
            before = dict(self.domains)
            for name, values in before.items():
                kept = (v for v in values if self.assigned(name, v).fixpoint().consistent)
                self.domains[name] = frozenset(kept)
        return self


def look_ahead(state, algorithm, current, past):
    """Apply one of nFC0 to nFC5, hFC0 to hFC5, dFC0 to dFC5, MGAC or dMAC."""
    future = [sum(name not in past for name in scope) for scope in state.scopes]
    around = [c for c, scope in enumerate(state.scopes) if current in scope]
    started = [c for c, scope in enumerate(state.scopes) if future[c] < len(scope)]
    level = algorithm[-1]

    def tied(c, other):
        return algorithm[0] == "d"

    if level == "C":
        state.fixpoint(None, tied)
    elif algorithm == "nFC0":
        state.one_pass([c for c in around if future[c] == 1], tied)
    elif level in "01":
        for c in around:
            state.prune_rows(c, [current])
        for c in around if level == "1" else ():
            state.prune_values(c)
    else:
        chosen = [c for c in (around if level in "23" else started) if future[c]]
        (state.one_pass if level in "24" else state.fixpoint)(chosen, tied)
    return state.consistent


@functools.cache
def nodes(twin, algorithm, order="lex"):
    """Every node that a search for all solutions visits, as its path of assignments."""
    root, visited = State(twin), set()
    degree = {name: sum(name in scope for scope in root.scopes) for name in root.domains}

    def visit(state, path):
        open_ = [name for name in state.domains if name not in dict(path)]
        if not open_:
            return
        name = min(open_, key=lambda n: order != "lex" and len(state.domains[n]) / degree[n])
        for value in sorted(state.domains[name]):
            child, longer = state.assigned(name, value), (*path, (name, value))
            visited.add(longer)
            if look_ahead(child, algorithm, name, dict(longer)):
                visit(child, longer)

    if not algorithm.endswith("C") or look_ahead(root, algorithm, None, {}):
        visit(root, ())
    return visited
