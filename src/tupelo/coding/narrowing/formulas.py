"""What a formula leaves of its variables' values.

Sets are worked out from the leaves up, and what is required of the root is then passed down
(HC4: Benhamou et al., 1999). Of several alternatives, a variable keeps what any one leaves it.
"""

import contextlib
import functools
import itertools
import math
import operator
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence

from tupelo.coding.narrowing import runs
from tupelo.coding.narrowing.runs import ZERO, Runs, between
from tupelo.coding.narrowing.state import RefutedError, State
from tupelo.model.constraints import LARGEST
from tupelo.model.trees import CONNECTIVES, RELATIONS, Tree

_OPPOSITES = {"lt": "ge", "le": "gt", "ge": "lt", "gt": "le", "eq": "ne", "ne": "eq"}
_OPPOSITES |= {"in": "notin", "notin": "in"}

_PARTIAL = ("div", "mod", "pow", "element")
"""These can be undefined, and a relation on them false for no other reason."""

_LONGEST_EXPONENT = 64

_MOST_EXACT_TERMS = 16
"""What is required of a longer sum is passed down by bounds alone."""


class _UnboundedError(Exception):
    """A power is too great to work out."""


def restated(tree: Tree, number: Callable[[Hashable], int]) -> Tree:
    """Return the tree with fewer kinds of operator, and with a number for each symbol."""
    if not isinstance(tree, tuple):
        return tree
    if tree[0] == "symbol":
        return number(tree[1])
    op, parts = tree[0], [restated(each, number) for each in tree[1:]]
    if op in ("sub", "dist"):
        difference = "add", parts[0], ("neg", parts[1])
        return difference if op == "sub" else ("abs", difference)
    if len(parts) == 2 and (op, parts[1]) in [("pow", 2), ("mul", parts[0])]:
        return "sqr", parts[0]
    if op == "mul":
        while len(parts) > 2:  # in pairs, so that a long product is not a deep tree
            parts = [*parts[2:], ("mul", *parts[:2])]
        return "mul", *[*parts, 1, 1][:2]
    if op == "imp":
        return "or", ("not", parts[0]), parts[1]
    if op == "if":
        return "element", ("not", parts[0]), *parts[1:]
    if op in ("lt", "le", "ge", "gt", "eq") and len(parts) > 2:
        return "and", *[(op, *pair) for pair in itertools.pairwise(parts)]
    return op, *parts


def enforce(state: State, tree: Tree, holds: bool = True) -> None:
    """Cut the sets down to what a restated tree allows if it is true, or else false."""
    state.budget.spend(1)
    match tree:
        case ("not", part):
            enforce(state, part, not holds)
        case ("and" | "or" as op, *parts) if (op == "and") == holds:
            for part in parts:
                enforce(state, part, holds)
        case ("and" | "or", *parts):
            _either(state, [functools.partial(enforce, tree=part, holds=holds) for part in parts])
        case ("iff" | "xor" as op, a, b):
            b = b if (op == "iff") == holds else ("not", b)
            enforce(state, ("or", ("and", a, b), ("not", ("or", a, b))))
        case (op, *_) if op in CONNECTIVES:
            pass
        case _ if holds or _is_total(tree):
            op, *parts = tree if isinstance(tree, tuple) and _is_truth(tree) else ("ne", tree, 0)
            if holds or (op in _OPPOSITES and len(parts) == 2):
                with contextlib.suppress(_UnboundedError):
                    _relate(state, op if holds else _OPPOSITES[op], parts)


def can_be(state: State, tree: Tree, truth: bool) -> bool:
    """Return False if the tree is seen never to have this truth."""
    try:
        enforce(state.branch(), tree, truth)
    except RefutedError:
        return False
    return True


def _either(state: State, cases: Iterable[Callable[[State], None]]) -> None:
    left = []
    for case in cases:
        with contextlib.suppress(RefutedError):
            case(branch := state.branch())
            if not branch.changed:
                return
            left.append(branch.changed)
    if not left:
        raise RefutedError
    for name in left[0]:
        if all(name in each for each in left):
            state.keep(name, runs.union(each[name] for each in left))


def _relate(state: State, op: str, parts: Sequence[Tree]) -> None:
    match op, *parts:
        case ("lt" | "le", a, b) | ("gt" | "ge", b, a):
            gap, low, high = int(op in ("lt", "gt")), _values(state, a).low, _values(state, b).high
            _require(state, a, between(low, high - gap))
            _require(state, b, between(low + gap, high))
        case ("eq", a, b):
            _require(state, a, _values(state, b))
            _require(state, b, _values(state, a))
        case ("in", a, (_, *members)):
            _require(state, a, runs.union(_values(state, each) for each in members))
        case ("notin", a, (_, *members)):
            for member in members:
                _differ(state, [a, member])
        case ("ne", *terms):
            _differ(state, terms)
        case ("lex_lt" | "lex_le", (_, a, *_), (_, b, *_)):
            _relate(state, "le", [a, b])


def _differ(state: State, terms: Sequence[Tree]) -> None:
    sets = [_values(state, term) for term in terms]
    fixed = Counter(each.low for each in sets if each.size == 1)
    if any(isinstance(term, tuple) for term in terms):  # a result might have a symbol's number
        fixed = Counter(n for n in fixed.elements() if n < LARGEST)
    if any(times > 1 for times in fixed.values()):
        raise RefutedError
    taken = runs.of(fixed)
    for term, own in zip(terms, sets, strict=True):
        if taken and own.size > 1:
            _require(state, term, own.without(state.budget.paid(taken)))


def _values(state: State, tree: Tree) -> Runs:
    """Return every value that the tree may have where it is defined. That is never none."""
    if _is_truth(tree):
        values = runs.of(n for n in (0, 1) if can_be(state, tree, bool(n)))
    elif isinstance(tree, tuple):
        values = _results(state, tree[0], tree[1:])
    else:
        values = between(tree, tree) if isinstance(tree, int) else state[tree]
    if not values:
        raise RefutedError
    return state.budget.paid(values)


def _results(state: State, op: str, parts: Sequence[Tree]) -> Runs:
    if op == "element":
        found = []
        for i in _values(state, parts[0]) & between(0, len(parts) - 2):
            with contextlib.suppress(RefutedError):  # it is undefined, and so not picked
                found.append(_values(state, parts[1 + i]))
        return runs.union(found)
    sets = [_values(state, part) for part in parts]
    match op, sets:
        case "add", [*_]:
            return _running_sums(state, sets)[-1]
        case "mul", [a, b]:
            return a * b
        case "neg", [a]:
            return -a
        case "abs", [a]:
            return abs(a)
        case "sqr", [a] if a.size <= runs.MOST_RUNS:
            return runs.of(n * n for n in a)
        case "sqr", [a]:
            return runs.merged((first**2, last**2) for first, last in abs(a).runs)
        case "min" | "max", [*_]:
            pick = min if op == "min" else max
            ends = pick(each.low for each in sets), pick(each.high for each in sets)
            return runs.union(sets) & between(*ends)
        case "div", [a, b]:
            least = max(abs(b).low, 1)
            return _signed(abs(a).high // least, a.low >= 0 and b.low >= 0)
        case "mod", [a, b]:
            return _signed(min(abs(a).high, abs(b).high - 1), a.low >= 0)
        case "pow", [a, b] if b.high > _LONGEST_EXPONENT or abs(a).high >> _LONGEST_EXPONENT:
            raise _UnboundedError
        case "pow", [a, b] if a.size <= _LONGEST_EXPONENT:
            return runs.of(n**e for e in b & between(0, b.high) for n in a)
        case "pow", [a, b]:
            return _signed(abs(a).high ** max(b.high, 0), a.low >= 0)
    assert op == "nvalues"
    return between(min(len(sets), 1), len(sets))


def _require(state: State, tree: Tree, allowed: Runs) -> None:
    """Cut the sets down to those on which the tree is defined and has an allowed value."""
    if isinstance(tree, str):
        state.keep(tree, allowed)
        return
    values = _values(state, tree)
    allowed &= values
    if not allowed:
        raise RefutedError
    if isinstance(tree, int) or (allowed.size == values.size and tree[0] not in _PARTIAL):
        return
    if _is_truth(tree):
        enforce(state, tree, allowed.low == 1)
    elif tree[0] == "element":
        index, *items = tree[1:]

        def pick(i: int, branch: State) -> None:
            _require(branch, index, between(i, i))
            _require(branch, items[i], allowed)

        places = _values(state, index) & between(0, len(items) - 1)
        _either(state, [functools.partial(pick, i) for i in places])
    else:
        wanted = _operands(state, tree[0], [_values(state, part) for part in tree[1:]], allowed)
        for part, own in zip(tree[1:], wanted, strict=False):
            _require(state, part, own)


def _operands(state: State, op: str, sets: list[Runs], results: Runs) -> list[Runs]:
    """Return what the first operands, at least, must be within to give one of the results."""
    match op, sets:
        case "add", [*_]:
            if len(sets) > _MOST_EXACT_TERMS:
                sets, results = [each.hull() for each in sets], results.hull()
            before, after = _running_sums(state, sets), _running_sums(state, sets[::-1])[-2::-1]
            return [results + -(a + b) for a, b in zip(before, after, strict=False)]
        case "mul", [a, b]:
            return [
                x if 0 in results and 0 in y else results.factors(y) for x, y in [(a, b), (b, a)]
            ]
        case "neg", [_]:
            return [-results]
        case "abs", [_]:
            return [results | -results]
        case "sqr", [_]:
            roots = runs.merged((math.isqrt(a), math.isqrt(b)) for a, b in results.runs)
            return [roots | -roots]
        case "max", [*_]:
            return _under(sets, results)
        case "min", [*_]:
            return list(map(operator.neg, _under([-each for each in sets], -results)))
        case "div", [a, b] if a.low >= 0 and b.low > 0:
            return [results * b + between(0, b.high - 1)]
        case "div", [_, b]:
            return [_signed((abs(results).high + 1) * abs(b).high, False)]
        case "mod", [a, b] if b.size == 1:
            quotients = between(a.low // abs(b.low), a.high // abs(b.low) + 1)
            return [quotients * abs(b) + results]
    return []


def _under(sets: list[Runs], results: Runs) -> list[Runs]:
    """No item is above their maximum, and if only one can reach it then that one does."""
    contenders = [i for i, each in enumerate(sets) if each.high >= results.low]
    return [
        results if contenders == [i] else between(each.low, results.high)
        for i, each in enumerate(sets)
    ]


def _running_sums(state: State, sets: list[Runs]) -> list[Runs]:
    return list(itertools.accumulate(sets, lambda a, b: state.budget.paid(a + b), initial=ZERO))


def _signed(most: int, natural: bool) -> Runs:
    return between(0 if natural else -most, most)


def _is_truth(tree: Tree) -> bool:
    return isinstance(tree, tuple) and (tree[0] in RELATIONS or tree[0] in CONNECTIVES)


def _is_total(tree: Tree) -> bool:
    """Return whether the tree is defined whatever values its variables have."""
    match tree:
        case ("div" | "mod", a, int(divisor)) if divisor:
            return _is_total(a)
        case (op, *parts):
            return op not in _PARTIAL and all(map(_is_total, parts))
    return True
