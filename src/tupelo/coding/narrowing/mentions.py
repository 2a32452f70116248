"""The quickest narrowing: a variable has only values that its tables of allowed rows mention."""

from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cache

import numpy as np

from tupelo.coding.network import Poll
from tupelo.model.constraints import Constraint, Table
from tupelo.model.domain import ABSENT, Domain
from tupelo.model.listed import FEW_CELLS, ListedRelation
from tupelo.model.relation import STAR, Relation
from tupelo.model.wildcard import ANY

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
    known: dict[Hashable, Domain] = {}

    @cache
    def narrowed(domain: Domain, relation: Relation, c: int) -> Domain | None:
        poll()
        codes = _mentioned(domain, relation, c)
        if codes is None:
            return None
        if len(codes) == len(domain):
            return domain
        if (key := (domain, *codes)) not in known:
            known[key] = Domain(tuple(map(domain.values.__getitem__, codes)))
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


def _mentioned(domain: Domain, relation: Relation, c: int) -> list[int] | None:
    """Return the ascending codes of a column's values, or None if it has a wildcard."""
    if isinstance(relation, ListedRelation) and len(relation.values) <= FEW_CELLS:
        cells = set(relation.values[c :: relation.arity])
        return None if ANY in cells else sorted(set(map(domain.code, cells)) - {ABSENT})
    column = relation.columns[c]
    if column.min(initial=0) == STAR:
        return None
    used = np.zeros(len(relation.labels[c]), bool)
    used[column] = True
    codes = domain.codes(relation.labels[c])[used]
    return sorted(codes[codes != ABSENT].tolist())
