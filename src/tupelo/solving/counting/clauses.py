"""Divides a network into clauses, which the search by components reads itself, and the rest."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tupelo._core import kernels
from tupelo.coding.network import Network, Poll, Tables
from tupelo.presolve.simplification import simplify

if TYPE_CHECKING:
    from tupelo.coding.formulas.primitives import Literal, Primitive

_LARGEST_BITSET = (1 << 31) - 2


def divide(network: Network, poll: Poll) -> tuple["kernels.Rules", Network]:
    """Return the rules, and the network of all that is not a clause, for an engine to hold."""
    sizes = [size if size <= _LARGEST_BITSET else kernels.INTERVAL for size in network.sizes]
    rules, rest = kernels.Rules(np.array(sizes, np.uint32)), network.copy()
    rest.tables, rest.primitives, rest.preferences = [], [], []
    in_clauses: set[int] = set()
    for tables in network.tables:
        if not rules.restate(*_arrays(tables), tables.allowed, poll):
            rest.tables.append(tables)
        elif network.integers:
            in_clauses.update(*tables.scopes)
    for primitive in network.primitives:
        poll()
        clauses = _as_clauses(primitive)
        if clauses is None:
            rest.primitives.append(primitive)
        for clause in clauses or ():
            rules.add_clause(clause)
            in_clauses.update(literal.variable for literal in clause)
    for x in in_clauses:  # with a mask, the engine does not take it for an interval
        if x not in rest.masks:
            rest.masks[x] = np.ones(network.sizes[x], bool)
    simplify(rest, poll)
    if rest.refuted:
        return refutation(network)
    for tables in rest.tables:
        rules.keep(*_arrays(tables), tables.allowed, poll)
    return rules, rest


def refutation(network: Network) -> tuple["kernels.Rules", Network]:
    """Return the same for a network that has no solution: the empty clause, and nothing else."""
    rules = kernels.Rules(np.ones(len(network.sizes), np.uint32))
    rules.add_clause([])
    return rules, Network([1] * len(network.sizes))


def _arrays(tables: Tables) -> tuple[NDArray[np.int32], NDArray[np.uint32]]:
    return np.ascontiguousarray(tables.columns, np.int32), np.array(tables.scopes, np.uint32)


def _as_clauses(primitive: "Primitive") -> "list[list[Literal]] | None":
    """Return clauses for a sum of literals that asks for one, or all, to be true or to be false."""
    from tupelo.coding.formulas.primitives import Linear  # tables alone should not wait for it

    if not isinstance(primitive, Linear) or primitive.variables or primitive.differs:
        return None
    weights = [weight for weight, _ in primitive.literals]
    true = [literal for _, literal in primitive.literals]
    total, least = sum(weights), min(weights, default=0)
    clauses = []
    for literals, needed in (true, primitive.lower), ([~t for t in true], total - primitive.upper):
        if needed <= 0:
            continue
        if needed <= least:
            clauses.append(literals)
        elif total - least < needed <= total:
            clauses += [[literal] for literal in literals]
        else:
            return None
    unless = [~primitive.condition] if primitive.condition else []
    return [unless + clause for clause in clauses]
