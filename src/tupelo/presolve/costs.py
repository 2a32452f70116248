"""A sum to optimise, as costs of values that the core can move between constraints.

Alone, a sum is bounded by the least value of each term. Moving costs shows that the terms cannot
all be that cheap at once. core/costs/factor.hpp explains how.
"""

from collections.abc import Iterator

import numpy as np

from tupelo.coding import columns as ops
from tupelo.coding.formulas.primitives import CostBound, Linear, Literal
from tupelo.coding.network import LARGEST_BITSET, Network, Tables
from tupelo.model.relation import Codes
from tupelo.presolve.expansion import is_plain

_MOST_COST = 1 << 32
_MOST_FACTORS = 1 << 15
_WIDEST_TABLE = 16
"""Within these limits, no sum overflows in the core."""

_FINEST_SCALE = 1 << 10
"""A unit of the objective is divided into at most so many."""

_MOST_CELLS = 1 << 18
"""Every node reads them all, several times."""

_MOST_EXPANDED = 1 << 10
"""Forbidden rows and wildcards are spelt out over at most so many combinations."""

_Sum = tuple[list[tuple[int, Literal]], int, int]


def cost_bound(network: Network) -> CostBound | None:
    """Return the propagator, unless it would be too slow or have nothing to move."""
    objective = network.objective
    if objective is None or network.refuted:
        return None
    sign = -1 if objective.maximize else 1
    ends = [
        sorted(
            sign
            * weight
            * network.integers[x].numbers(np.array([0, network.sizes[x] - 1])).astype(object)
        )
        for weight, x in objective.terms
    ]
    scale = min(_MOST_COST // (1 + sum(high - low for low, high in ends)), _FINEST_SCALE)
    plain = (
        (_plain_rows(network, each), each.scopes) for each in network.tables if not _is_clause(each)
    )
    tables = [(rows, np.array(scopes, np.uint32)) for rows, scopes in plain if rows is not None]
    sums = list(_sums(network))
    linked = {x for _, scopes in tables for x in scopes.ravel().tolist()}
    linked.update(literal.variable for terms, _, _ in sums for _, literal in terms)
    priced = {
        x: (sign * weight, low)
        for (weight, x), (low, _) in zip(objective.terms, ends, strict=True)
        if network.sizes[x] <= LARGEST_BITSET
    }
    variables = sorted(linked | priced.keys())
    cells = sum(rows.size * len(scopes) for rows, scopes in tables) + sum(len(s[0]) for s in sums)
    if (
        not scale
        or len(linked & priced.keys()) < 2
        or cells + sum(network.shape(variables)) > _MOST_CELLS
        or sum(len(scopes) for _, scopes in tables) + len(sums) > _MOST_FACTORS
    ):
        return None
    costs = [np.zeros(network.sizes[x], np.int64) for x in variables]
    for x, own in zip(variables, costs, strict=True):
        if x in priced:
            weight, low = priced[x]
            own += (weight * network.integers[x].numbers(np.arange(len(own))) - low) * scale
    offset = sign * objective.constant + sum(low for low, _ in ends)
    return CostBound(
        objective.variable, sign, offset, scale, variables, np.concatenate(costs), tables, sums
    )


def _is_clause(tables: Tables) -> bool:
    return not tables.allowed and tables.columns.shape[1] == 1


def _plain_rows(network: Network, tables: Tables) -> Codes | None:
    shape = network.shape(tables.scopes[0])
    if len(shape) > _WIDEST_TABLE:
        return None
    if is_plain(tables):
        return np.ascontiguousarray(tables.columns, np.int32)
    if ops.product_size(shape) > _MOST_EXPANDED:
        return None
    rows = ops.from_cube(ops.to_cube(tables.columns, shape) == tables.allowed)
    return np.ascontiguousarray(rows, np.int32)


def _sums(network: Network) -> Iterator[_Sum]:
    for each in network.primitives:
        if isinstance(each, Linear) and not (each.variables or each.differs or each.condition):
            total = sum(weight for weight, _ in each.literals)
            if total < _MOST_COST and len({x for _, (x, *_) in each.literals}) == len(
                each.literals
            ):
                yield each.literals, each.lower, each.upper
    for tables in filter(_is_clause, network.tables):
        row = tables.columns[:, 0].tolist()
        for scope in tables.scopes:
            cells = [(x, a) for x, a in zip(scope, row, strict=True) if a >= 0]
            yield [(1, Literal(x, a // 64, 1 << a % 64)) for x, a in cells], 0, len(cells) - 1
