"""How `auto` chooses: several searches take turns, and the most promising gets most of the time.

Structure says which reformulations are worth building. Only the search can say whether their
pruning repays its cost, so each is judged by the share of the search space that it has refuted for
its work. The learner refutes no share that can be told, and is judged by its clauses instead.
All amounts are in checks and not seconds, so that a run repeats exactly.
"""

import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Protocol, cast

import numpy as np
from numpy.typing import NDArray

from tupelo.coding.network import Network
from tupelo.solving.engines import Rows, Search

if TYPE_CHECKING:
    from tupelo.presolve.reformulations import Reformulation


TURN = 2_000_000
"""The shortest turn, of about 10 ms."""

_CHECKS_PER_CELL = 10
"""What building and loading a table's cell costs."""

_PAYBACK = 8
"""A reformulation is built only if the leader seems to need this many times its cost still."""

_CLEAR_LEAD = 0.75
"""The lead changes only for an estimate this much lower: work split evenly is half wasted."""

_RESERVE = 1 / 32
"""A member that trails gets this share of the leader's work, since estimates can mislead."""

_CLOSE = 4
_CLOSE_SHARE = 1 / 12
"""One that is within this factor of the leader gets this share."""

_LONGEST = 1e13
_BLIND_SHARE = 1 / 4
"""Beyond this much, as in any deep search that has solutions, an estimate tells nothing.
The plainest member then leads, and each of the others gets this share."""

_LEAST_ODDS = 1 / 32
_MOST_ODDS = 3
_LEAST_GENERALITY = -0.05
_FULL_GENERALITY = 0.3
"""The learner's work for each unit of the others' grows between these, with its `generality`."""

_PATIENCE = 4
"""Estimates can stall, so the learner joins anyway once this many times its cost has been spent."""


class Member:
    """The search of one network. `search` is None if building the network refuted the problem."""

    def __init__(
        self, search: Search | None, extend: Callable[[NDArray[Any]], NDArray[Any]] = lambda c: c
    ) -> None:
        self.search = search
        self.extend = extend
        """From its solutions to those of the network that it reformulates."""
        self.work = 0

    def remaining(self) -> float:
        """Return the work that it should take to finish."""
        explored = self.search.explored if self.search else 1
        estimate = self.work * (1 - explored) / explored if explored else math.inf
        return min(max(estimate, self.work / 8), _LONGEST)  # the last piece may be the hardest


class Recruiter(Protocol):
    """Makes the members of a portfolio."""

    def member(self, network: Network, /) -> Member: ...
    def learner(self, network: Network, /) -> Member | None: ...


class Portfolio:
    """Seeks a solution with a first member, and builds the others as they become worth it."""

    def __init__(
        self,
        network: Network,
        first: Member,
        others: Iterator["Reformulation"],
        recruiter: Recruiter,
    ) -> None:
        self._network = network
        self._members = [first]
        self._current = self._leader = first
        self._others = others
        self._waiting: Reformulation | None = None
        self._recruiter = recruiter
        self._learner: Member | None = None
        self._learner_cost: float = _CHECKS_PER_CELL * network.cells() + TURN
        self._owed_to_learner = 0.0

    def run(self) -> Member:
        """Return the next member to settle the question."""
        while (search := self._current.search) is not None:
            before = search.checks
            try:
                settled = self._turn(search, max(TURN, self._current.work // 8))
            except MemoryError:
                if self._current is not self._learner:
                    raise
                self._learner, settled = None, False  # the others need no history
            self._charge(search.checks - before)
            if settled:
                break
            self._current = self._learner_if_due() or self._next()
        return self._current

    def _turn(self, search: Search, checks: int) -> bool:
        """Let a search work for so many checks, and return whether that settled the question."""
        return search.seek(checks)

    def _charge(self, checks: int) -> None:
        self._current.work += checks
        if self._current is self._learner:
            self._owed_to_learner -= checks
        elif self._learner is not None:
            self._owed_to_learner += checks * self._odds(self._learner)

    def _odds(self, learner: Member) -> float:
        """Return the work that the learner should do for each unit of the others'."""
        generality = learner.search.generality if learner.search else 0
        merit = (generality - _LEAST_GENERALITY) / (_FULL_GENERALITY - _LEAST_GENERALITY)
        return float(_LEAST_ODDS * (_MOST_ODDS / _LEAST_ODDS) ** min(max(merit, 0), 1))

    def _learner_if_due(self) -> Member | None:
        if self._learner is not None:
            return self._learner if self._owed_to_learner > 0 else None
        if self._repays(self._learner_cost) or self._leader.work > _PATIENCE * self._learner_cost:
            self._learner_cost = math.inf
            self._learner = self._recruiter.learner(self._network)
        return self._learner

    def _repays(self, cost: float) -> bool:
        spent = sum(each.work for each in self._members)
        return spent >= cost and self._leader.remaining() > _PAYBACK * cost

    def _next(self) -> Member:
        challenger = min(self._members, key=Member.remaining)
        if challenger.remaining() < _CLEAR_LEAD * self._leader.remaining():
            self._leader = challenger
        leader = self._leader
        if self._waiting is None and leader.remaining() > _PAYBACK * TURN:
            self._waiting = next(self._others, None)
        if (waiting := self._waiting) and self._repays(_CHECKS_PER_CELL * waiting.cells + TURN):
            member, self._waiting = self._recruiter.member(waiting.build()), None
            member.extend = waiting.extend
            self._members.append(member)
            return member
        owed = (each for each in self._members if each.work < leader.work * _share(each, leader))
        return next(owed, leader)


class OptimizingPortfolio(Portfolio):
    """An `Enumerator` of ever better solutions. Each member must beat the best of them all."""

    def __init__(
        self,
        network: Network,
        first: Member,
        others: Iterator["Reformulation"],
        recruiter: Recruiter,
    ) -> None:
        super().__init__(network, first, others, recruiter)
        assert network.objective is not None
        self.exhausted = False
        self._objective = network.objective
        self._best: Rows | None = None

    def bound(self) -> int | None:
        """Return a value of the objective that no solution still to be found beats."""
        searches = [each.search for each in [*self._members, self._learner] if each and each.search]
        code = self._objective.tightest(search.bound for search in searches)
        values = self._network.integers[self._objective.variable].values
        return None if code is None else cast(int, values[code])

    def solutions(self, most: int, width: int, patience: int, /) -> Rows:
        """Return the next improvement, if there is one."""
        search = self.run().search
        if search is None or search.exhausted:
            self.exhausted = True
            return np.empty((0, width), np.int64)
        codes = search.solutions(1, width, 0)
        x, better = self._objective.variable, max if self._objective.maximize else min
        # Threads may report out of order.
        self._best = (
            codes[0] if self._best is None else better(self._best, codes[0], key=lambda row: row[x])
        )
        self._current = self._learner_if_due() or self._next()
        return codes

    def _turn(self, search: Search, checks: int) -> bool:
        if self._best is not None:
            search.beat(self._best)
        return search.seek(checks)

    def _odds(self, learner: Member) -> float:
        """Only the learner has neighbourhoods and cores, which pay whatever its clauses are like."""
        return _MOST_ODDS


def _share(member: Member, leader: Member) -> float:
    if leader.remaining() == _LONGEST:
        return _BLIND_SHARE
    return _CLOSE_SHARE if member.remaining() <= _CLOSE * leader.remaining() else _RESERVE
