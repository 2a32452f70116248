"""The quickest narrowing: a variable has only values that its tables of allowed rows mention."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np

from tupelo.coding.network import Poll
from tupelo.model.constraints import Constraint, Table
from tupelo.model.domain import ABSENT, Domain
from tupelo.model.relation import STAR, Relation

_COSTLY_COPIES = 1 << 21
"""Past this many rows over all its uses, a relation is worth more shared than narrowed."""


def keep_mentioned(
    domains: dict[str, Domain], large: set[str], constraints: Sequence[Constraint], poll: Poll
) -> set[str]:
    """Cut the large domains down, and return the variables that are not worth more narrowing."""
    tables = [each for each in constraints if isinstance(each, Table) and each.allowed]
    uses = Counter(table.relation for table in tables)
    shared = {each for each, n in uses.items() if (n - 1) * len(each) > _COSTLY_COPIES}
    # Constraints share their arrays only while their variables have the same domains.
    sharing = {name for table in tables if table.relation in shared for name in table.scope}
    known: dict[bytes, Domain] = {}

    @cache
    def narrowed(domain: Domain, relation: Relation, c: int) -> Domain | None:
        poll()
        column = relation.columns[c]
        if column.min(initial=0) == STAR:
            return None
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

    settled = set(sharing)
    for table in tables:
        for c, name in enumerate(table.scope):
            if name in large and (table.relation in shared or name not in sharing):
                left = narrowed(domains[name], table.relation, c)
                if left is not None:
                    domains[name] = left
                    settled.add(name)
    return settled
