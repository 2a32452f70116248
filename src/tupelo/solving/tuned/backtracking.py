"""Plain backtracking on the model itself, for problems that are solved sooner than they are coded.

It stops after about half the time that loading an engine would take, and leaves the problem to one.
"""

from collections.abc import Hashable

from tupelo.coding.network import Poll
from tupelo.coding.variables import ONE_WORD
from tupelo.model.constraints import Constraint, Predicate, Table
from tupelo.model.domain import sizes_of
from tupelo.model.listed import ListedRelation
from tupelo.model.problem import Problem, stored_constraints

MOST_STEPS = 100
"""Nodes and checks together. A solution takes one for each variable and each constraint."""


class Backtracking:
    """Takes the variables and values in order, and checks a constraint once it has all its own."""

    found = 0

    def __init__(self, problem: Problem, poll: Poll) -> None:
        self.nodes = self.checks = 0
        self._domains = list(problem.variables.items())
        self._poll = poll
        self._values: dict[str, Hashable] = {}
        depth = {name: depth for depth, name in enumerate(problem.variables)}
        self._due: list[list[Constraint]] = [[] for _ in depth]
        for constraint in problem.constraints:
            self._due[max(map(depth.__getitem__, constraint.scope))].append(constraint)

    @staticmethod
    def suits(problem: Problem) -> bool:
        """Return whether it is tiny, and has just small tables and predicates."""
        if len(problem.variables) > MOST_STEPS // 2 or problem.objective or problem.preferences:
            return False
        if len(stored := stored_constraints(problem)) >= MOST_STEPS // 2:
            return False
        constraints, batches = stored.parts()
        return not batches and all(_is_quick(each, problem) for each in constraints)

    def solution(self) -> dict[str, Hashable] | None:
        """Return the first solution, if it finds one in time."""
        return self._values if self._extend(0) else None

    def _extend(self, depth: int) -> bool:
        if depth == len(self._domains):
            return True
        (name, domain), value_of = self._domains[depth], self._values.__getitem__
        for value in domain.values:
            if self.nodes + self.checks >= MOST_STEPS:
                return False
            self._values[name] = value
            self.nodes += 1
            for constraint in self._due[depth]:
                self._poll()
                self.checks += 1
                if not constraint.holds(list(map(value_of, constraint.scope))):
                    break
            else:
                if self._extend(depth + 1):
                    return True
        return False


def _is_quick(constraint: Constraint, problem: Problem) -> bool:
    if type(constraint) is Table:
        return type(constraint.relation) is ListedRelation
    # The engine narrows a larger domain first, and a predicate may be written for what is left.
    sizes = sizes_of(map(problem.variables.__getitem__, constraint.scope))
    return type(constraint) is Predicate and 0 < max(sizes, default=0) <= ONE_WORD
