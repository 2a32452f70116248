"""A table that holds only when a condition does, restated as a plain table or else a formula."""

import itertools
import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from tupelo.model import listed
from tupelo.model.constraints import LARGEST, Constraint, Table
from tupelo.model.domain import ABSENT, Domain, distinct_values
from tupelo.model.errors import InputError, UnsupportedError
from tupelo.model.formula import Formula
from tupelo.model.relation import STAR, Codes, Relation
from tupelo.model.table_trees import MOST_CELLS, table_tree
from tupelo.model.trees import Tree, constant
from tupelo.model.wildcard import ANY

MOST_ADDED_ROWS = 1 << 22

_MOST_LISTED = MOST_ADDED_ROWS
"""A condition on a variable with more values is a formula if it can be, and lists none of them."""


def conditional(table: Table, when: Mapping[str, Any], domains: Mapping[str, Domain]) -> Constraint:
    """Return the table with a leading column for each variable of the condition."""
    relation, labels = table.relation, [domains[name] for name in when]
    wanted = [_codes(name, when[name], domains[name]) for name in when]
    if table.allowed:
        added = sum(len(each) - len(codes) for each, codes in zip(labels, wanted, strict=True))
    else:
        added = (math.prod(map(len, wanted)) - 1) * len(relation)
    longest = max([added, *map(len, wanted)])
    cells = relation.arity * len(relation)
    if any(map(_is_wide, labels)) and longest > _MOST_LISTED:
        tests = [_test(name, domains[name], own) for name, own in zip(when, wanted, strict=True)]
        if None not in tests and cells <= MOST_CELLS:
            return Formula.of(("imp", ("and", *tests), table_tree(table, domains)))
    if longest > MOST_ADDED_ROWS:
        raise UnsupportedError(
            f"the condition would add more than {MOST_ADDED_ROWS:,} rows; "
            "declare fewer values for its variables"
        )
    scope = (*when, *table.scope)
    few = (len(relation) + longest) * len(scope) <= listed.MOST_CELLS
    if few and isinstance(relation, listed.ListedRelation):
        return Table(scope, listed.stored(_few_rows(table, labels, wanted), scope), table.allowed)
    return Table(scope, _many_rows(table, labels, wanted), table.allowed)


def _many_rows(table: Table, domains: list[Domain], wanted: list[Sequence[int]]) -> Relation:
    relation, labels = table.relation, list(domains)
    columns: Codes = relation.columns.astype(np.int32)
    if table.allowed:
        # The rows may hold whatever the condition says, and so may anything once it fails.
        blocks = [np.vstack([np.full((len(labels), len(relation)), STAR), columns])]
        for c, (domain, codes) in enumerate(zip(labels, wanted, strict=True)):
            others = np.delete(np.arange(len(domain)), np.array(codes, np.intp))
            blocks.append(np.full((len(labels) + relation.arity, len(others)), STAR))
            blocks[-1][c] = others
        columns = np.concatenate(blocks, axis=1)
    else:
        for c, codes in reversed(list(enumerate(wanted))):
            if len(labels[c]) > _MOST_LISTED:
                labels[c] = Domain(tuple(map(labels[c].__getitem__, codes)))
                codes = range(len(codes))
            leading = np.repeat(np.array(codes, np.int32), columns.shape[1])
            columns = np.vstack([leading, np.tile(columns, len(codes))])
    return Relation([*labels, *relation.labels], columns)


def _few_rows(
    table: Table, domains: list[Domain], wanted: list[Sequence[int]]
) -> list[tuple[Hashable, ...]]:
    """Return the same rows as `_many_rows`, without the cost of calling NumPy."""
    if not table.allowed:
        values = [
            map(d.values.__getitem__, codes) for d, codes in zip(domains, wanted, strict=True)
        ]
        return [case + row for case in itertools.product(*values) for row in table.relation]
    stars = (ANY,) * (len(domains) + len(table.scope))
    rows = [stars[: len(domains)] + row for row in table.relation]
    for c, (domain, codes) in enumerate(zip(domains, map(set, wanted), strict=True)):
        others = (value for code, value in enumerate(domain.values) if code not in codes)
        rows += [(*stars[:c], value, *stars[c + 1 :]) for value in others]
    return rows


def _codes(name: str, wanted: Any, domain: Domain) -> Sequence[int]:
    several = isinstance(wanted, set | frozenset | range) or not isinstance(wanted, Hashable)
    values = distinct_values(wanted) if several else (wanted,)
    own = domain.values
    if isinstance(values, range) and isinstance(own, range) and values.step == own.step == 1:
        return range(len(own))[max(values.start - own.start, 0) : max(values.stop - own.start, 0)]
    if len(values) > MOST_ADDED_ROWS:
        raise UnsupportedError(f"the condition lists more than {MOST_ADDED_ROWS:,} values")
    codes = [code for code in map(domain.code, values) if code != ABSENT]
    if not codes and not several:
        raise InputError(f"the condition can never hold: {wanted!r} is not a value of {name!r}")
    return codes


def _is_wide(domain: Domain) -> bool:
    return len(domain) > _MOST_LISTED and isinstance(domain.values, range)


def _test(name: str, domain: Domain, codes: Sequence[int]) -> Tree | None:
    """Return a short tree that says that the variable has one of the codes, if there is one."""
    if isinstance(codes, range) and codes and max(-domain[0], domain[-1]) < LARGEST:
        return "le", domain[codes[0]], name, domain[codes[-1]]
    if len(codes) > MOST_CELLS:
        return None
    return "in", name, ("set", *[constant(domain[code]) for code in codes])
