"""Constraints that differ only in their variables, so that one coding serves them all."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from tupelo.coding.network import Poll, Scope
from tupelo.coding.variables import Variables
from tupelo.model.constraints import Constraint
from tupelo.model.domain import Domain, sizes_of
from tupelo.model.formula import Formula
from tupelo.model.trees import Tree, instantiate, parameter

_CONSTRAINTS_PER_POLL = 256


class Family(NamedTuple):
    """One rule over one list of domains. Scopes hold distinct variables, by number."""

    example: Constraint
    domains: list[Domain]
    places: Sequence[int]
    """For each position of the user's scope, its place among the scope's distinct variables."""
    scopes: list[Scope]
    members: list[int]
    """The number that each scope's constraint was given."""
    shape: list[int]
    """The size of each domain."""

    def template(self, formula: Formula) -> Tree:
        """Return the formula with a parameter for each distinct variable."""
        return instantiate(formula.template, list(map(parameter, self.places)))

    def predicate(self) -> Callable[[Sequence[int]], bool]:
        """Return the rule as a function of codes."""
        holds, places = self.example.holds, self.places
        values = [domain.values for domain in self.domains]
        return lambda codes: holds([values[i][codes[i]] for i in places])


def families(
    numbered: Iterable[tuple[int, Constraint]], variables: Variables, poll: Poll
) -> list[Family]:
    """Sort numbered constraints into families."""
    found: dict[Hashable, Family] = {}
    domain_of = variables.domains.__getitem__
    for member, constraint in numbered:
        if not member % _CONSTRAINTS_PER_POLL:
            poll()
        scope = tuple(map(variables.number.__getitem__, constraint.scope))
        places = None
        if len(set(scope)) < len(scope):
            place = {x: i for i, x in enumerate(dict.fromkeys(scope))}
            places, scope = tuple(place[x] for x in scope), tuple(place)
        key = (constraint.rule(), places, *map(domain_of, scope))
        family = found.get(key)
        if family is None:
            domains = list(map(domain_of, scope))
            own = places or range(len(scope))
            family = found[key] = Family(constraint, domains, own, [], [], sizes_of(domains))
        family.scopes.append(scope)
        family.members.append(member)
    return list(found.values())
