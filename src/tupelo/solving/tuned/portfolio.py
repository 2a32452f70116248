"""How `auto` chooses: reformulations search in turns, and the most promising gets most of the time.

Structure says which reformulations are worth building. Only the search can say whether their
pruning repays its cost, so each is judged by the share of the search space that it has refuted for
its work. All amounts are in checks and not seconds, so that a run repeats exactly.
"""

import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tupelo.coding.network import Network
from tupelo.solving.engines import Rows, Search

if TYPE_CHECKING:
    from tupelo.coding.formulas.primitives import CodedObjective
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


class Portfolio:
    """Seeks a solution with a first member, and builds the others as they become worth it."""

    def __init__(
        self, first: Member, others: Iterator["Reformulation"], load: Callable[[Network], Member]
    ) -> None:
        self._members = [first]
        self._current = self._leader = first
        self._others = others
        self._waiting: Reformulation | None = None
        self._load = load

    def run(self) -> Member:
        """Return the next member to settle the question."""
        while (search := self._current.search) is not None:
            before = search.checks
            settled = self._turn(search, max(TURN, self._current.work // 8))
            self._current.work += search.checks - before
            if settled:
                break
            self._current = self._next()
        return self._current

    def _turn(self, search: Search, checks: int) -> bool:
        """Let a search work for so many checks, and return whether that settled the question."""
        return search.seek(checks)

    def _next(self) -> Member:
        challenger = min(self._members, key=Member.remaining)
        if challenger.remaining() < _CLEAR_LEAD * self._leader.remaining():
            self._leader = challenger
        leader = self._leader
        if self._waiting is None and leader.remaining() > _PAYBACK * TURN:
            self._waiting = next(self._others, None)
        if (reformulation := self._waiting) is not None:
            cost = _CHECKS_PER_CELL * reformulation.cells + TURN
            spent = sum(each.work for each in self._members)
            if spent >= cost and leader.remaining() > _PAYBACK * cost:
                member, self._waiting = self._load(reformulation.build()), None
                member.extend = reformulation.extend
                self._members.append(member)
                return member
        owed = (each for each in self._members if each.work < leader.work * _share(each, leader))
        return next(owed, leader)


class OptimizingPortfolio(Portfolio):
    """An `Enumerator` of ever better solutions. Each member must beat the best of them all."""

    def __init__(
        self,
        first: Member,
        others: Iterator["Reformulation"],
        load: Callable[[Network], Member],
        objective: "CodedObjective",
    ) -> None:
        super().__init__(first, others, load)
        self.exhausted = False
        self._objective = objective
        self._best: int | None = None
        """The code of the objective's variable in the best solution so far."""

    def solutions(self, most: int, width: int, patience: int, /) -> Rows:
        """Return the next improvement, if there is one."""
        search = self.run().search
        if search is None or search.exhausted:
            self.exhausted = True
            return np.empty((0, width), np.int64)
        codes = search.solutions(1, width, 0)
        code = int(codes[0, self._objective.variable])  # threads may report out of order
        better = max if self._objective.maximize else min
        self._best = code if self._best is None else better(code, self._best)
        return codes

    def _turn(self, search: Search, checks: int) -> bool:
        if self._best is not None:
            search.set_bound(self._best)
        return search.seek(checks)


def _share(member: Member, leader: Member) -> float:
    if leader.remaining() == _LONGEST:
        return _BLIND_SHARE
    return _CLOSE_SHARE if member.remaining() <= _CLOSE * leader.remaining() else _RESERVE
