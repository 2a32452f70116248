"""A variable, a literal or a sum that equals a normal tree, with what it takes to keep it so."""

import itertools
import math
from collections.abc import Hashable, Sequence

import numpy as np

from tupelo.coding.formulas import rows
from tupelo.coding.formulas.builder import Builder, Sum
from tupelo.coding.formulas.normal import BOOLEAN, node, operator_of
from tupelo.coding.formulas.primitives import Comparison, Element, Literal, Maximum, Product
from tupelo.coding.network import LARGEST_BITSET, Poll
from tupelo.model.domain import Domain
from tupelo.model.errors import UnsupportedError
from tupelo.model.relation import Codes
from tupelo.model.trees import Tree, abstract, leaves, parameter, position

_MOST_FUNCTION_ARITY = 6
MOST_FUNCTION_ROWS = 1 << 13
"""A subexpression over this many combinations is a table from its variables to its value."""

_MOST_LOOKUP_ROWS = 1 << 22
"""A list of constants is a table at much greater lengths."""

_MOST_USES = 1 << 21
"""Counting distinct values takes a literal for each value of each term, up to this many."""

_LONGEST_EXPONENT = 64


class Terms:
    """Trees here have %x for variable number x. Equal subtrees get one variable."""

    def __init__(self, builder: Builder, poll: Poll) -> None:
        self._build = builder
        self._poll = poll
        self._variables: dict[Tree, int] = {}
        self._functions: dict[Hashable, tuple[Domain, Codes]] = {}
        self._true_codes: dict[Hashable, tuple[list[int], list[int]]] = {}

    def variable(self, tree: Tree) -> int:
        """Return a variable that equals the tree."""
        if not isinstance(tree, tuple):
            return position(tree) if isinstance(tree, str) else self._build.constant(tree)
        if tree[0] == "eq" and isinstance(tree[1], str) and isinstance(tree[2], str):
            tree = "eq", *sorted(tree[1:])
        if tree not in self._variables:
            self._poll()
            x = self._tabulated(tree)
            if x is None:
                x = self._build.between(*self._build.span(tree))
                self.define(tree, x)
            self._variables[tree] = x
        return self._variables[tree]

    def literal(self, truth: Tree) -> Literal:
        """Return a literal that holds when a tree of 0 and 1 is 1."""
        match truth:
            case ("not", opposite):
                return ~self.literal(opposite)
            case ("eq", str(name), int(n)) if self._build.is_bitset(position(name)):
                return self._build.equals(position(name), n)
        scope, template = abstract(truth)
        (x, *others), (domain, *_) = self._build.numbers(scope or [parameter(self.variable(truth))])
        if scope and not others and self._build.is_bitset(x):
            if (template, domain) not in self._true_codes:
                holds = rows.cube(template, [domain]) != 0
                codes = np.flatnonzero(holds).tolist(), np.flatnonzero(~holds).tolist()
                self._true_codes[template, domain] = codes
            true, false = self._true_codes[template, domain]
            if inside := self._build.literal(x, true):
                return inside
            if outside := self._build.literal(x, false):
                return ~outside
        return self._build.equals(self.variable(truth), 1)

    def sum(self, *weighted: tuple[int, Tree], literals: bool = True) -> Sum:
        """Return the sum of weighted trees, opened up as far as it is linear."""
        total, stack = Sum(), list(reversed(weighted))
        while stack:
            weight, tree = stack.pop()
            op = operator_of(tree)
            if isinstance(tree, int):
                total.constant += weight * tree
            elif op == "add":
                stack += [(weight, each) for each in tree[:0:-1]]
            elif op == "mul" and (factor := _constant_factor(tree)):
                stack.append((weight * factor[0], factor[1]))
            elif literals and op in BOOLEAN:
                total.literals[self.literal(tree)] += weight
            else:
                total.variables[self.variable(tree)] += weight
        return total

    def comparison(self, truth: Tree) -> tuple[Sum, int | None, int | None]:
        """Return a sum that is within the bounds just when the tree is true."""
        op, *parts = truth if isinstance(truth, tuple) else ("and", truth)
        if op in ("le", "eq"):
            return self.sum((1, parts[0]), (-1, parts[1])), 0 if op == "eq" else None, 0
        if op == "in":
            return self.comparison(_as_ranges(parameter(self.variable(parts[0])), parts[1][1:]))
        total = self.sum(*[(1, part) for part in parts])
        return (total, None, 0) if op == "not" else (total, 1 if op == "or" else len(parts), None)

    def enforce(self, truth: Tree, holds: bool, condition: Literal | None = None) -> None:
        """Require the tree to be true, or else false, under the condition."""
        total, lower, upper = self.comparison(truth)
        if holds or lower == upper:
            self._build.add_linear(total, lower, upper, not holds, condition)
        else:
            beyond = None if upper is None else upper + 1, None if lower is None else lower - 1
            self._build.add_linear(total, *beyond, condition=condition)

    def define(self, tree: Tree, result: int) -> None:
        """Require a variable to equal a tree that is more than a leaf."""
        assert isinstance(tree, tuple)
        op, *parts = tree
        add = self._build.network.primitives.append
        self._build.span(tree)  # refuses what could overflow
        if op in BOOLEAN:
            self._reify(tree, self._build.equals(result, 1))
        elif op in ("min", "max", "abs"):
            items = [*parts, node("mul", -1, parts[0])] if op == "abs" else parts
            add(Maximum(list(map(self.variable, items)), result, -1 if op == "min" else 1))
        elif op == "element":
            index = self._index(parts[0], len(parts) - 1)
            items = [parts[1 + i] for i in self._build.domains[index]]
            if (
                set(map(type, items)) == {int}
                and len(self._build.domains[result]) <= _MOST_LOOKUP_ROWS
            ):
                self._build.add_lookup(index, items, result)
            else:
                add(Element(index, list(map(self.variable, items)), result))
        elif op == "mul" and not _constant_factor(tree):
            add(Product(self.variable(parts[0]), self.variable(parts[1]), result))
        elif op in ("div", "mod", "pow", "nvalues"):
            operands = [p if isinstance(p, int) else parameter(self.variable(p)) for p in parts]
            rewrite = {"pow": self._power, "nvalues": self._distinct}.get(op)
            self._equate(result, rewrite(operands) if rewrite else self._division(op, *operands))
        else:
            self._equate(result, tree)

    def _reify(self, truth: Tree, literal: Literal) -> None:
        total, lower, upper = self.comparison(truth)
        by_weight = {weight: x for x, weight in total.variables.items()}
        pair = len(total.variables) == 2 and by_weight.keys() == {1, -1} and not total.literals
        flag = literal.variable
        plain = literal == Literal(flag, 0, 0b10) and len(self._build.domains[flag]) == 2
        if pair and upper == 0 and plain and flag not in total.variables:
            comparison = Comparison(by_weight[1], by_weight[-1], -total.constant, lower == 0, flag)
            self._build.network.primitives.append(comparison)
        else:
            self.enforce(truth, True, literal)
            self.enforce(truth, False, ~literal)

    def _equate(self, x: int, tree: Tree) -> None:
        self._build.add_linear(self.sum((1, tree), (-1, parameter(x))), 0, 0)

    def _tabulated(self, tree: tuple[Tree, ...]) -> int | None:
        leaves_, template = abstract(tree)
        scope, domains = self._build.numbers(leaves_)
        lookup = tree[0] == "element" and len(scope) == 1 and len(domains[0]) <= 2 * len(tree)
        size = math.prod(map(len, domains))
        if size > (_MOST_LOOKUP_ROWS if lookup else MOST_FUNCTION_ROWS) or is_long_sum(tree):
            return None
        if len(scope) > _MOST_FUNCTION_ARITY:
            return None
        key = template, *domains
        if key not in self._functions:
            values = rows.cube(template, domains)
            results, codes = np.unique(values.ravel(), return_inverse=True)
            table = np.vstack([np.indices(values.shape).reshape(len(scope), -1), codes])
            domain = self._build.numbering.domain(tuple(results.tolist()))
            self._functions[key] = domain, table.astype(np.int32)
        domain, table = self._functions[key]
        x = self._build.variable(domain)
        self._build.add_rows(table, [(*scope, x)])
        return x

    def _index(self, tree: Tree, items: int) -> int:
        """Return the index as a variable all of whose values are positions in the list."""
        index = self.variable(tree)
        low, high = self._build.bounds(index)
        if low < 0 or high >= items:  # its bounds are loose: the tree itself stays inside
            index = self._build.between(0, items - 1)
            self._equate(index, tree)
        return index

    def _division(self, op: str, a: Tree, b: Tree) -> Tree:
        """a = qb + r, where r is smaller than b and has the sign of a."""
        q, r = (
            parameter(self._build.between(*self._build.span((o, a, b)))) for o in ("div", "mod")
        )
        self.enforce(node("eq", a, node("add", node("mul", q, b), r)), True)
        size = b if self._build.span(b)[0] > 0 else node("abs", b)
        self._build.add_linear(self.sum((1, size), (-1, r)), 1, None)
        self._build.add_linear(self.sum((1, size), (1, r)), 1, None)
        low, high = self._build.span(r)
        if low < 0 < high:
            self.enforce(node("le", 0, r), True, self.literal(node("le", 0, a)))
            self.enforce(node("le", r, 0), True, self.literal(node("le", a, 0)))
        return q if op == "div" else r

    def _power(self, operands: Sequence[Tree]) -> Tree:
        base, exponent = operands
        most = self._build.span(exponent)[1]
        if most > _LONGEST_EXPONENT:
            raise UnsupportedError(f"an exponent may pass the limit of {_LONGEST_EXPONENT}")
        powers: list[Tree] = [1]
        for _ in range(most):
            powers.append(parameter(self.variable(node("mul", powers[-1], base))))
        return node("element", exponent, *powers)

    def _distinct(self, operands: Sequence[Tree]) -> Tree:
        """Count the values used or, among large domains, the terms that bring a new one."""
        variables = list(dict.fromkeys(map(self.variable, operands)))
        domains = [self._build.domains[x] for x in variables]
        if max(map(len, domains)) > LARGEST_BITSET or sum(map(len, domains)) > _MOST_USES:
            terms = list(map(parameter, variables))
            old = [node("or", *[("eq", t, u) for u in terms[:i]]) for i, t in enumerate(terms)]
            return node("add", *[node("not", each) for each in old])
        users: dict[int, Sum] = {}
        for x, domain in zip(variables, domains, strict=True):
            self._poll()
            for value in domain:
                users.setdefault(value, Sum()).literals[self._build.equals(x, value)] = 1
        used = [self._build.between(0, 1) for _ in users]
        for flag, total in zip(used, users.values(), strict=True):
            self._build.add_linear(total, 1, None, condition=self._build.equals(flag, 1))
            self._build.add_linear(total, None, 0, condition=self._build.equals(flag, 0))
        return node("add", *map(parameter, used))


def is_long_sum(tree: Tree) -> bool:
    """Return whether the tree adds or compares three or more terms of one variable each.

    A linear propagator does that as well as a table would, and for less.
    """
    if isinstance(tree, tuple) and tree[0] == "not":
        return is_long_sum(tree[1])
    if not isinstance(tree, tuple) or tree[0] not in ("add", "le", "and", "or"):
        return False
    terms = [t for each in tree[1:] for t in (each[1:] if operator_of(each) == "add" else [each])]
    widths = [len(set(leaves(term))) for term in terms]
    return max(widths) == 1 and sum(widths) > 2


def _constant_factor(product: Tree) -> tuple[int, Tree] | None:
    assert isinstance(product, tuple)
    _, a, b = product
    return (a, b) if isinstance(a, int) else (b, a) if isinstance(b, int) else None


def _as_ranges(term: Tree, ascending: Sequence[int]) -> Tree:
    runs = itertools.groupby(enumerate(ascending), lambda pair: pair[1] - pair[0])
    ends = [[value for _, value in run] for _, run in runs]
    return "or", *[("and", ("le", run[0], term), ("le", term, run[-1])) for run in ends]
