"""Domains that are declared wide, cut down to what the constraints leave of them."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np

from tupelo.coding.network import Poll
from tupelo.model.constraints import Constraint, Table
from tupelo.model.domain import ABSENT, Domain
from tupelo.model.errors import UnsupportedError
from tupelo.model.relation import STAR, Relation

MOST_VALUES = 1 << 24
"""The most values of a variable that is in more than arithmetic, once tables have narrowed it."""

_COSTLY_COPIES = 1 << 21
"""Past this many rows over all its uses, a relation is worth more shared than narrowed."""


def check_listable(names: Sequence[str], domains: Sequence[Domain]) -> None:
    """Refuse variables that need a bit for each value and have too many."""
    for name, domain in zip(names, domains, strict=True):
        if len(domain) > MOST_VALUES:
            raise UnsupportedError(
                f"variable {name!r} has {len(domain):,} values and no table of allowed rows "
                f"narrows it; the limit is {MOST_VALUES:,}"
            )


def narrow(
    domains: dict[str, Domain], large: set[str], constraints: Sequence[Constraint], poll: Poll
) -> None:
    """Cut each large domain down to the values that its tables of allowed rows mention."""
    if not large:
        return
    tables = [each for each in constraints if isinstance(each, Table) and each.allowed]
    uses = Counter(table.relation for table in tables)
    shared = {each for each, n in uses.items() if (n - 1) * len(each) > _COSTLY_COPIES}
    # Constraints share their arrays only while their variables have the same domains.
    sharing = {name for table in tables if table.relation in shared for name in table.scope}
    known: dict[bytes, Domain] = {}

    @cache
    def narrowed(domain: Domain, relation: Relation, c: int) -> Domain:
        poll()
        column = relation.columns[c]
        if column.min(initial=0) == STAR:
            return domain
        used = np.zeros(len(relation.labels[c]), bool)
        used[column] = True
        codes = domain.codes(relation.labels[c])[used]
        codes = np.sort(codes[codes != ABSENT])
        if len(codes) == len(domain):
            return domain
        key = id(domain).to_bytes(8) + codes.tobytes()
        if key not in known:
            known[key] = Domain(tuple(map(domain.values.__getitem__, codes.tolist())))
        return known[key]

    for table in tables:
        for c, name in enumerate(table.scope):
            if name in large and (table.relation in shared or name not in sharing):
                domains[name] = narrowed(domains[name], table.relation, c)
