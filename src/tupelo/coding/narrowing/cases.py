"""Proof by cases that a variable is narrow, as where conditional tables cover every case."""

from collections import Counter
from collections.abc import Sequence

from tupelo.coding.narrowing import runs
from tupelo.coding.narrowing.propagation import Propagation
from tupelo.coding.narrowing.runs import Runs
from tupelo.coding.narrowing.state import RefutedError, State
from tupelo.model.constraints import Table

_DEEPEST_CASE = 64
"""A case is made by halving the sets of narrow variables, up to so many times."""

_MOST_ARITY = 32
"""A longer constraint takes too long to be propagated in every case."""


def narrow_by_cases(
    names: Sequence[str], state: State, propagation: Propagation, enough: int
) -> None:
    """Narrow each variable that has at most `enough` values in every case."""
    proofs = [_Proof(name, propagation, enough) for name in names]
    # Those in tables go first, as the others are often their sums.
    for tabled in (True, False):
        own = [each for each in proofs if bool(each.tables) == tabled]
        propagation.wake([each.name for each in own if each.narrows(state)], state)


class _Proof:
    def __init__(self, name: str, propagation: Propagation, enough: int) -> None:
        self.name = name
        self.tables = [t for t in propagation.on[name] if isinstance(t, Table) and t.allowed]
        self._propagation = propagation
        self._enough = enough
        self._found: list[Runs] = []

    def narrows(self, state: State) -> bool:
        """Cut the variable's set down if the proof succeeds, and return whether it did."""
        name, rules = self.name, self._propagation.rules
        if state[name].size <= self._enough:
            return False
        # The values that its tables mention are granted at once. Then most cases fail early.
        self._found = [state.budget.paid(rules.mentioned(table, name)) for table in self.tables]
        others = state[name].without(runs.union(self._found))
        if not others or not self._holds_if(name, others, state, self._deciders(state), 0):
            return False
        state.keep(name, runs.union(self._found))
        return True

    def _deciders(self, state: State) -> list[str]:
        """Return the small variables around it, the most promising first."""
        uses: Counter[str] = Counter([self.name])
        linked = [self.name]
        for name in linked:
            for constraint in self._propagation.on[name]:
                scope = constraint.scope if len(constraint.scope) <= _MOST_ARITY else ()
                state.budget.spend(1 + len(scope))
                if not self.tables:  # then it may be narrow by way of other wide variables
                    linked += [x for x in scope if x not in uses and state[x].size > self._enough]
                uses.update(scope)
        small = [name for name in uses if 1 < state[name].size <= self._enough]
        return sorted(small, key=lambda name: (-uses[name], state[name].size))

    def _holds_if(
        self, name: str, values: Runs, outer: State, deciders: list[str], depth: int
    ) -> bool:
        """Return whether it is narrow if `name` has these values, and note what it may be."""
        state = outer.branch()
        state.entailed.update(outer.entailed)
        try:
            state.keep(name, values)
            self._propagation.wake([name], state, _MOST_ARITY)
        except RefutedError:
            return True
        if state[self.name].size <= self._enough:
            self._found.append(state[self.name])
            return True
        rest = [each for each in deciders if state[each].size > 1]
        if not rest or depth == _DEEPEST_CASE:
            return False
        halves = state[rest[0]].halves()
        return all(self._holds_if(rest[0], half, state, rest, depth + 1) for half in halves)
