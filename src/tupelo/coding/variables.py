"""Which variables the core sees, and with which values."""

from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cache

import numpy as np

from tupelo.coding.network import Poll
from tupelo.model.constraints import Constraint, Table
from tupelo.model.domain import ABSENT, Domain
from tupelo.model.errors import UnsupportedError
from tupelo.model.formula import Objective
from tupelo.model.preference import Preference
from tupelo.model.problem import Problem
from tupelo.model.relation import STAR, Relation

MOST_VALUES = 1 << 24
"""The most values of a variable that is in more than arithmetic, once tables have narrowed it."""

_ONE_WORD = 64
"""A domain of this size is one machine word in the core, so narrowing it would gain nothing."""

_COSTLY_COPIES = 1 << 21
"""Past this many rows over all its uses, a relation is worth more shared than narrowed."""


class Variables:
    """The constrained variables in order of number, and the `free` ones that nothing mentions."""

    def __init__(
        self,
        problem: Problem,
        poll: Poll,
        narrow_above: int = _ONE_WORD,
        objective: Objective | None = None,
        preferences: Sequence[Preference] = (),
    ) -> None:
        constraints = problem.constraints
        mentioned = {name for constraint in constraints for name in constraint.scope}
        mentioned.update(objective.scope if objective else (), *(p.scope for p in preferences))
        self.declared = list(problem.variables)
        self.free = {n: domain for n, domain in problem.variables.items() if n not in mentioned}
        domains = {n: domain for n, domain in problem.variables.items() if n in mentioned}
        large = {name for name, domain in domains.items() if len(domain) > narrow_above}
        _narrow(domains, large, constraints, poll)
        self.names = list(domains)
        self.domains = list(domains.values())
        self.number = {name: x for x, name in enumerate(domains)}

    def decode(self, codes: Sequence[int]) -> dict[str, Hashable]:
        """Return the constrained variables' values, by name."""
        pairs = zip(self.names, self.domains, codes, strict=True)
        return {name: domain.values[code] for name, domain, code in pairs}


def check_listable(names: Sequence[str], domains: Sequence[Domain]) -> None:
    """Refuse variables that need a bit for each value and have too many."""
    for name, domain in zip(names, domains, strict=True):
        if len(domain) > MOST_VALUES:
            raise UnsupportedError(
                f"variable {name!r} has {len(domain):,} values and no table of allowed rows "
                f"narrows it; the limit is {MOST_VALUES:,}"
            )


def _narrow(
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
