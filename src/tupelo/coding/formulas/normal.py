"""Any tree, restated with few operators that are defined everywhere.

A normal tree has add, mul (of two), abs, div, mod, pow, min, max, element and nvalues on
integers, and le, eq, in (a set of constants), not, and, or, which give and take only 0 and 1.
"""

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import cast

from tupelo.coding.formulas.intervals import Span, check_magnitude, span
from tupelo.coding.formulas.numbering import Numbering
from tupelo.coding.network import Poll
from tupelo.model.constraints import LARGEST
from tupelo.model.errors import UnsupportedError
from tupelo.model.evaluation import value_of
from tupelo.model.trees import CONNECTIVES, RELATIONS, Tree, leaves

BOOLEAN = frozenset(["le", "eq", "in", "not", "and", "or"])

_MOST_PAIRED = 12
"""An all-different inside a formula is spelt out pair by pair up to this many terms."""

_MOST_GUARDED_LEAVES = 100_000
"""A guard repeats its term, so guards within guards grow exponentially."""


class Normalizer:
    """Rewrites trees over variables whose bounds `of_variable` gives."""

    def __init__(
        self, numbering: Numbering, of_variable: Callable[[int], Span], poll: Poll
    ) -> None:
        self._poll = poll
        self._numbering = numbering
        self._of_variable = of_variable

    def truth(self, tree: Tree) -> Tree:
        """Return a tree that is 1 where `tree` is defined and not zero, and 0 elsewhere."""
        guards: list[Tree] = []
        op = operator_of(tree)
        if isinstance(tree, tuple) and op in CONNECTIVES:
            return _connect(op, [self.truth(each) for each in tree[1:]])
        if isinstance(tree, tuple) and op in RELATIONS:
            holds = _relate(op, [self.term(each, guards) for each in tree[1:]])
        else:
            holds = node("not", node("eq", self.term(tree, guards), 0))
        return node("and", *guards, holds) if guards else holds

    def term(self, tree: Tree, guards: list[Tree]) -> Tree:
        """Return a tree that equals `tree` where that is defined, and add to `guards` where."""
        if isinstance(tree, int):
            check_magnitude(abs(tree), LARGEST)
        if not isinstance(tree, tuple):
            return tree
        self._poll()
        op = tree[0]
        if op == "symbol":
            return self._numbering.number(tree[1])
        if op in CONNECTIVES or op in RELATIONS:
            return self.truth(tree)
        if op in ("if", "element"):
            return self._choice(tree, guards)
        parts = [self.term(each, guards) for each in tree[1:]]
        if op in ("set", "list"):
            return (op, *parts)
        if op in ("div", "mod"):
            low, high = self._bounds(parts[1])
            if low <= 0 <= high:
                guards.append(node("not", node("eq", parts[1], 0)))
                parts[1] = node("add", parts[1], node("eq", parts[1], 0))
        elif op == "pow":
            parts[1] = self._clamped(parts[1], None, guards)
        return _arithmetic(op, parts)

    def _choice(self, tree: tuple[Tree, ...], guards: list[Tree]) -> Tree:
        """Only the item that is picked has to be defined."""
        if tree[0] == "if":
            index, options = self.truth(tree[1]), tree[:1:-1]
        else:
            options = tree[2:]
            index = self._clamped(self.term(tree[1], guards), len(options) - 1, guards)
        if set(map(type, options)) == {int}:
            check_magnitude(max(map(abs, cast(tuple[int, ...], options))), LARGEST)
            return node("element", index, *options)
        own: list[list[Tree]] = [[] for _ in options]
        items = [self.term(option, its) for option, its in zip(options, own, strict=True)]
        for i, its in enumerate(own):
            if its:
                guards.append(node("or", node("not", node("eq", index, i)), node("and", *its)))
        return node("element", index, *items) if items else 0

    def _clamped(self, term: Tree, last: int | None, guards: list[Tree]) -> Tree:
        low, high = self._bounds(term)
        clamped = term
        if low < 0:
            guards.append(node("le", 0, term))
            clamped = node("max", clamped, 0)
        if last is not None and high > last:
            guards.append(node("le", term, last))
            clamped = node("min", clamped, last)
        return clamped

    def _bounds(self, term: Tree) -> Span:
        if next(itertools.islice(leaves(term), _MOST_GUARDED_LEAVES, None), None):
            raise UnsupportedError("its divisors or indexes are too deeply nested")
        return span(term, self._of_variable)


def operator_of(tree: Tree) -> str:
    """Return the operator at the root, or "" for a variable or a constant."""
    return tree[0] if isinstance(tree, tuple) else ""


def node(op: str, *parts: Tree) -> Tree:
    """Return the normal node, with constants folded and like operators merged."""
    if op in ("add", "and", "or"):
        flat = [p for each in parts for p in (each[1:] if operator_of(each) == op else [each])]  # type: ignore[index]
        folded: int = value_of((op, *[each for each in flat if isinstance(each, int)]), ())
        rest = [each for each in flat if not isinstance(each, int)]
        if folded != (op == "and"):
            rest = [*rest, folded] if op == "add" else [folded]
        check_magnitude(abs(folded), LARGEST)
        return (op, *rest) if len(rest) > 1 else rest[0] if rest else folded
    if op == "element" and isinstance(parts[0], int):
        return parts[1 + parts[0]]
    if all(isinstance(each, int) for each in parts):
        value: int = value_of((op, *parts), ())
        check_magnitude(abs(value), LARGEST)
        return value
    if op == "not" and isinstance(parts[0], tuple) and parts[0][0] == "not":
        return parts[0][1]  # type: ignore[no-any-return]
    return (op, *parts)


def _arithmetic(op: str, parts: list[Tree]) -> Tree:
    if op in ("neg", "sub", "dist"):
        difference = node("add", *parts[:-1], node("mul", -1, parts[-1]))
        return node("abs", difference) if op == "dist" else difference
    if op == "sqr":
        return node("mul", parts[0], parts[0])
    if op == "mul":
        while len(parts) > 1:  # in pairs, so that a long product is not a deep tree
            pairs = [parts[i : i + 2] for i in range(0, len(parts), 2)]
            parts = [node("mul", *pair) if len(pair) == 2 else pair[0] for pair in pairs]
        return parts[0] if parts else 1
    return node(op, *parts)


def _connect(op: str, truths: list[Tree]) -> Tree:
    if op == "imp":
        return node("or", node("not", truths[0]), truths[1])
    if op == "iff":
        return _relate("eq", truths)
    if op == "xor":
        return node("eq", node("mod", node("add", *truths), 2), 1)
    return node(op, *truths)


def less(a: Tree, b: Tree) -> Tree:
    """Return a < b."""
    return node("not", node("le", b, a))


def _differ(a: Tree, b: Tree) -> Tree:
    return node("not", node("eq", a, b))


def _member(term: Tree, members: Sequence[Tree]) -> Tree:
    constants = sorted({each for each in members if isinstance(each, int)})
    others = [node("eq", term, each) for each in members if not isinstance(each, int)]
    if isinstance(term, int) or len(constants) < 2:
        return node("or", *[node("eq", term, each) for each in constants], *others)
    return node("or", ("in", term, ("set", *constants)), *others)


def _all(truths: Iterable[Tree]) -> Tree:
    return node("and", *truths)


_COMPARISONS: dict[str, Callable[[Tree, Tree], Tree]] = {
    "eq": lambda a, b: node("eq", a, b),
    "le": lambda a, b: node("le", a, b),
    "ge": lambda a, b: node("le", b, a),
    "lt": less,
    "gt": lambda a, b: less(b, a),
}


def _relate(op: str, parts: list[Tree]) -> Tree:
    if op in _COMPARISONS:
        return _all(itertools.starmap(_COMPARISONS[op], itertools.pairwise(parts)))
    if op == "ne" and len(parts) > _MOST_PAIRED:
        return node("eq", node("nvalues", *parts), len(parts))
    if op == "ne":
        return _all(itertools.starmap(_differ, itertools.combinations(parts, 2)))
    lists = [each[1:] for each in parts if isinstance(each, tuple)]
    if op in ("in", "notin"):
        member = _member(parts[0], lists[-1])
        return member if op == "in" else node("not", member)
    if op == "ne_except":
        pairs = itertools.combinations(parts[1:], 2)
        return _all(node("or", _differ(a, b), _member(a, lists[0])) for a, b in pairs)
    if op == "ne_lists":
        rivals = (pair for pair in itertools.combinations(lists, 2) if len(pair[0]) == len(pair[1]))
        return _all(node("or", *map(_differ, *pair)) for pair in rivals)
    first, second = lists  # lexicographic order: less at some place, and equal before it
    same = [node("eq", a, b) for a, b in zip(first, second, strict=True)]
    ways = [_all([*same[:i], less(first[i], second[i])]) for i in range(len(first))]
    return node("or", *ways, _all(same) if op == "lex_le" else 0)
