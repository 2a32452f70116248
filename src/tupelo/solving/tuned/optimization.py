"""The portfolio for an objective. Its members share the best solution, and each must beat it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

import numpy as np

from tupelo.coding.network import Network
from tupelo.solving.engines import Rows, Search
from tupelo.solving.tuned import portfolio
from tupelo.solving.tuned.portfolio import Guest, Member, Portfolio, Recruiter

if TYPE_CHECKING:
    from tupelo.presolve.reformulations import Reformulation

_LEAST_AHEAD = 4
"""The leader is taken to need at least so many times the work that it has done."""

_LEARNERS_ODDS = 3
_NEARLY_DONE = 10
"""The learner may get even odds if the leader seems to need under so many times its work."""

_FIRST_ODDS = 4
_MOST_ODDS = 16
_DECAY = 0.7
"""The improver's odds double with each turn that pays, and fall by this factor with the others."""

_LEAST_ODDS = 1 / 8, 2
_WORK_PER_ODDS = 1e8
"""Their floor rises from the first to the second as the leader works, and a proof gets unlikely."""


class OptimizingPortfolio(Portfolio):
    """An `Enumerator` of ever better solutions."""

    def __init__(
        self,
        network: Network,
        first: Member,
        others: Iterator["Reformulation | None"],
        recruiter: Recruiter,
    ) -> None:
        super().__init__(network, first, others, recruiter)
        assert network.objective is not None
        self.exhausted = False
        self._objective = network.objective
        self._best: Rows | None = None
        self._improver = Guest(recruiter.improver, self._cost, self._improvers_odds)
        self._merit: float = _FIRST_ODDS
        self._moves_on = False
        self._stopped_by: BaseException | None = None

    def bound(self) -> int | None:
        """Return a value of the objective that no solution still to be found beats."""
        members = [*self._members, *(each.member for each in self._guests)]
        searches = [each.search for each in members if each and each.search]
        code = self._objective.tightest(search.bound for search in searches)
        values = self._network.integers[self._objective.variable].values
        return None if code is None else cast(int, values[code])

    def solutions(self, most: int, width: int, patience: int, /) -> Rows:
        """Return the next improvement, if a turn finds one."""
        if self._stopped_by is not None:
            raise self._stopped_by
        if self._moves_on:
            self._current = self._guest_if_due() or self._next()
        self._moves_on = False
        if not self._step():
            return np.empty((0, width), np.int64)
        search = self._current.search
        if search is None or search.exhausted:
            self.exhausted = True
            return np.empty((0, width), np.int64)
        first, before = self._best is None, search.checks
        self._take(search, width)
        if first:
            self._guests.append(self._improver)
        else:
            self._finish_turn(search, width)
        self._charge(search.checks - before)
        self._moves_on = not search.exhausted
        return np.array([self._best])

    def _take(self, search: Search, width: int) -> None:
        (codes,) = search.solutions(1, width, 0)
        x, better = self._objective.variable, max if self._objective.maximize else min
        # Threads may report out of order.
        self._best = codes if self._best is None else better(self._best, codes, key=lambda r: r[x])

    def _finish_turn(self, search: Search, width: int) -> None:
        """Take the further improvements of a short turn, since each report costs a model check."""
        end = search.checks + portfolio.TURN
        try:
            while search.checks < end and search.seek(end - search.checks) and not search.exhausted:
                self._take(search, width)
        except BaseException as stop:
            if isinstance(stop, MemoryError) and self._current not in self._members:
                self._dismiss_current()
            else:  # what has been found is reported first
                self._stopped_by = stop

    def _brief(self, search: Search) -> None:
        if self._best is not None:
            search.beat(self._best)

    def _turn(self, search: Search, checks: int) -> bool:
        settled = search.seek(checks)
        if self._current is self._improver.member:
            self._merit = (
                min(2 * max(self._merit, 1), _MOST_ODDS) if settled else _DECAY * self._merit
            )
        return settled

    def _work_ahead(self) -> float:
        """Branch and bound is quick while solutions are poor, so its estimate is apt to be low."""
        return max(super()._work_ahead(), _LEAST_AHEAD * self._leader.work)

    def _improvers_odds(self, improver: Search) -> float:
        least, most = _LEAST_ODDS
        return max(self._merit, least, min(self._leader.work / _WORK_PER_ODDS, most))

    def _learners_odds(self, learner: Search) -> float:
        """Only the learner has cores, which pay whatever its clauses are like."""
        if self._leader.remaining() > _NEARLY_DONE * self._leader.work:
            return _LEARNERS_ODDS
        return min(max(super()._learners_odds(learner), 1), _LEARNERS_ODDS)
