"""Propagation of sets of integers through some of the constraints."""

import contextlib
import math
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence

from tupelo.coding.narrowing.rules import Rules
from tupelo.coding.narrowing.state import SpentError, State
from tupelo.model.constraints import Constraint

_NOTABLE_SHARE = 64
_FEW = 64
"""A loss is passed on if it is one value in so many, or leaves so few. So no bound can creep."""


class Propagation:
    """Knows the constraints that have been added so far."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.on: dict[str, list[Constraint]] = defaultdict(list)

    def add(self, constraints: Sequence[Constraint], state: State) -> None:
        """Take in more constraints, and propagate them."""
        constraints = sorted(constraints, key=lambda each: len(each.scope))
        for each in constraints:
            for name in dict.fromkeys(each.scope):
                self.on[name].append(each)
        self._propagate(state, constraints, math.inf)

    def wake(self, names: Iterable[str], state: State, most_arity: float = math.inf) -> None:
        """Pass on what these variables have lost, or raise `RefutedError`."""
        self._propagate(state, (each for name in names for each in self.on[name]), most_arity)

    def _propagate(
        self, state: State, constraints: Iterable[Constraint], most_arity: float
    ) -> None:
        agenda = deque(dict.fromkeys(constraints))
        waiting = set(agenda)
        while agenda:
            waiting.discard(constraint := agenda.popleft())
            if constraint in state.entailed or len(constraint.scope) > most_arity:
                continue
            revised = state.branch()
            with contextlib.suppress(SpentError):  # what it has found so far is still true
                self.rules.revise(constraint, revised)
            state.entailed.update(revised.entailed)
            for name, after in revised.changed.items():
                before, state.changed[name] = state[name].size, after
                if after.size <= _FEW or _NOTABLE_SHARE * (before - after.size) >= before:
                    agenda += (woken := [each for each in self.on[name] if each not in waiting])
                    waiting.update(woken)
            state.budget.spend(1)
