"""Which variables the core sees, and with which values."""

import itertools
from collections.abc import Hashable, Sequence

from tupelo.coding.narrowing import is_wide, narrow
from tupelo.coding.network import Poll
from tupelo.model.batch import TableBatch
from tupelo.model.constraints import Constraint
from tupelo.model.domain import sizes_of
from tupelo.model.formula import Objective
from tupelo.model.preference import Preference
from tupelo.model.problem import Problem

_ONE_WORD = 64
"""A domain of this size is one machine word in the core, so narrowing it would gain nothing."""


class Variables:
    """The constrained variables in order of number, and the `free` ones that nothing mentions."""

    def __init__(
        self,
        problem: Problem,
        poll: Poll,
        narrow_above: int = _ONE_WORD,
        objective: Objective | None = None,
        preferences: Sequence[Preference] = (),
        stored: tuple[Sequence[Constraint], Sequence[TableBatch]] | None = None,
        all_listed: bool = False,
    ) -> None:
        constraints, batches = stored or (problem.constraints, ())
        mentioned = {name for constraint in constraints for name in constraint.scope}
        mentioned.update(objective.scope if objective else (), *(p.scope for p in preferences))
        mentioned.update(*(batch.names for batch in batches))
        domains = problem.variables.copy()  # type: ignore[attr-defined]
        self.declared = list(domains)
        unused = itertools.filterfalse(mentioned.__contains__, self.declared)
        self.free = {n: domains.pop(n) for n in unused} if len(mentioned) < len(domains) else {}
        self._wide: set[str] = set()
        if max(sizes_of(domains.values()), default=0) > narrow_above:
            large = {name for name, domain in domains.items() if len(domain) > narrow_above}
            listed = large if all_listed else {name for each in preferences for name in each.scope}
            narrow(domains, large, constraints, poll, listed, batches)
            self._wide = {name for name in large if is_wide(domains[name])}
        self.names = list(domains)
        self.domains = list(domains.values())
        self.number = dict(zip(domains, itertools.count(), strict=False))

    def unlisted(self, constraints: list[Constraint]) -> list[Constraint]:
        """Return the constraints, with formulas for those that would list a wide range."""
        if not self._wide:
            return constraints
        from tupelo.coding.narrowing.unlisting import as_formulas

        domains = dict(zip(self.names, self.domains, strict=True))
        return list(as_formulas(constraints, self._wide, domains))

    def decode(self, codes: Sequence[int]) -> dict[str, Hashable]:
        """Return the constrained variables' values, by name."""
        pairs = zip(self.names, self.domains, codes, strict=True)
        return {name: domain.values[code] for name, domain, code in pairs}
