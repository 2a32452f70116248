"""Which variables the core sees, and with which values."""

import itertools
import operator
from collections.abc import Container, Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from tupelo.coding.narrowing import is_wide, narrow
from tupelo.coding.narrowing.batched import evict_wide
from tupelo.coding.network import Poll
from tupelo.model.assignment import Assignment, with_values
from tupelo.model.constraints import Constraint, Predicate
from tupelo.model.domain import Values, names_where
from tupelo.model.formula import Objective
from tupelo.model.preference import Preference
from tupelo.model.problem import Problem, stored_constraints

if TYPE_CHECKING:
    from tupelo.model.costs import TotalCost

ONE_WORD = 64
"""A domain of this size is one machine word in the core, so narrowing it would gain nothing."""


class Variables:
    """The constrained variables in order of number, and the `free` ones that nothing mentions."""

    def __init__(
        self,
        problem: Problem,
        poll: Poll,
        narrow_above: int = ONE_WORD,
        objective: "Objective | TotalCost | None" = None,
        preferences: Sequence[Preference] = (),
        all_listed: bool = False,
        batched: bool = False,
    ) -> None:
        """Unless `batched`, the problem's batches are unpacked, and all are `constraints`."""
        stored = stored_constraints(problem)
        singles, batches = stored.parts(poll)
        # A predicate may be written only for the values that tables leave, so all must narrow.
        if batches and (not batched or any(isinstance(each, Predicate) for each in singles)):
            singles, batches = stored.unpacked(poll), []
        self.constraints, self.batches = list(singles), list(batches)
        domains = problem.variables.copy()  # type: ignore[attr-defined]
        self.declared = unused = list(domains)
        if self.batches:
            used = np.zeros(len(domains), bool)
            for batch in self.batches:
                used[batch.scopes] = True
            unused = list(map(unused.__getitem__, np.flatnonzero(~used).tolist()))
            self.constraints += evict_wide(domains, self.batches, poll)
        constraints, batches = self.constraints, self.batches
        mentioned = set(itertools.chain.from_iterable(each.scope for each in constraints))
        mentioned.update(objective.scope if objective else (), *(p.scope for p in preferences))
        self.free = {name: domains.pop(name) for name in unused if name not in mentioned}
        self._wide: set[str] = set()
        if large := set(names_where(lambda domain: len(domain) > narrow_above, domains)):
            listed = large if all_listed else {name for each in preferences for name in each.scope}
            narrow(domains, large, constraints, poll, listed, batches)
            self._wide = large.intersection(names_where(is_wide, domains))
        self._by_name = domains
        self.names = list(domains)
        self.domains = list(domains.values())

    @cached_property
    def number(self) -> dict[str, int]:
        """Each constrained variable's place in `names`."""
        return dict(zip(self.names, itertools.count(), strict=False))

    def keep(self, names: Container[str]) -> None:
        """Leave the others, which were declared last, to the network as auxiliary variables."""
        self.declared = [name for name in self.declared if name in names]
        self._by_name = {name: each for name, each in self._by_name.items() if name in names}
        del self.names[len(self._by_name) :], self.domains[len(self._by_name) :]

    def unlisted(self, constraints: list[Constraint]) -> list[Constraint]:
        """Return the constraints, with formulas for those that would list a wide range."""
        if not self._wide:
            return constraints
        from tupelo.coding.narrowing.unlisting import as_formulas

        domains = dict(zip(self.names, self.domains, strict=True))
        return list(as_formulas(constraints, self._wide, domains))

    def decode(self, codes: Sequence[int]) -> dict[str, Hashable]:
        """Return the constrained variables' values, by name."""
        return with_values(self._by_name, map(operator.getitem, self._values, codes))

    def assignment(self, codes: Sequence[int]) -> Assignment:
        """Return what `decode` does, without making the dictionary yet."""
        return Assignment(self._by_name, list(map(operator.getitem, self._values, codes)))

    @cached_property
    def _values(self) -> list[Values]:
        return [domain.values for domain in self.domains]
