"""Which variables the core sees, and with which values."""

from collections.abc import Hashable, Sequence

from tupelo.coding.narrowing import narrow
from tupelo.coding.network import Poll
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
    ) -> None:
        constraints = problem.constraints
        mentioned = {name for constraint in constraints for name in constraint.scope}
        mentioned.update(objective.scope if objective else (), *(p.scope for p in preferences))
        self.declared = list(problem.variables)
        self.free = {n: domain for n, domain in problem.variables.items() if n not in mentioned}
        domains = {n: domain for n, domain in problem.variables.items() if n in mentioned}
        large = {name for name, domain in domains.items() if len(domain) > narrow_above}
        narrow(domains, large, constraints, poll)
        self.names = list(domains)
        self.domains = list(domains.values())
        self.number = {name: x for x, name in enumerate(domains)}

    def decode(self, codes: Sequence[int]) -> dict[str, Hashable]:
        """Return the constrained variables' values, by name."""
        pairs = zip(self.names, self.domains, codes, strict=True)
        return {name: domain.values[code] for name, domain, code in pairs}
