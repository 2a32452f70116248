"""Counting two ways in turns: by enumerating the solutions, and by components.

Enumeration wins where solutions are few and hard to find, since it has the better heuristics.
Components win, by any factor, where solutions are many or the problem is narrow.
"""

import statistics

from tupelo.coding.coder import code
from tupelo.coding.network import Network
from tupelo.coding.variables import Variables
from tupelo.model.problem import Problem
from tupelo.solving.counting.counters import CounterFactory
from tupelo.solving.counting.stages import StagedCounter
from tupelo.solving.engines import Mode, Search
from tupelo.solving.monitor import Monitor
from tupelo.solving.options import Options
from tupelo.solving.tuned.portfolio import TURN, Portfolio
from tupelo.solving.tuned.solver import TunedSolver

_PLENTY = 20_000
_ABUNDANCE = 300
"""Solutions are plentiful, or abundant, if enumerating one takes fewer checks than this."""

_SMALL_SHARE = 1 / 8
_LARGE_SHARE = 8
"""The counter's work for each check of enumeration. It gets the large share while solutions are
abundant, or plentiful and it has spent under the small share of what enumerating them all should
take. Otherwise it gets the small share, or an even one if the problem is narrow."""

_HOPELESS = 1e13
_LIONS_SHARE = 64
"""If enumerating plentiful solutions should take more checks than this, that all but stops."""

_MANY_RULES = 64
_SHORT_RULE = 500
"""A catalogue has so many rules, half of them with at most so many cells."""

_HEAD_START = 30
"""There the counter goes first, for so many checks a cell. That mostly saves loading the others."""


def count(problem: Problem, options: Options, monitor: Monitor) -> tuple[Variables, int]:
    """Return the number of solutions over the constrained variables."""
    solver = TunedSolver(Mode.COUNT, options, monitor)
    variables, network = code(problem, monitor.poll, chains=True)
    network.unpack(monitor.poll)
    if forced := options.encoding != "auto":
        solver.presolve(network)
    counter = None
    if "decomposition" not in solver.without and not network.refuted:
        originals, threads = len(variables.names), int(options.threads)
        factory = CounterFactory(network.copy(), solver.without, originals, threads)
        counter = StagedCounter(factory, solver, monitor.poll)
    if counter and _is_catalogue(network):
        head_start = max(_HEAD_START * network.cells(), TURN)
        while counter.checks < head_start:
            if counter.exhaust(head_start - counter.checks):
                return variables, counter.found
    if not forced:
        solver.presolve(network)
    portfolio = CountingPortfolio(solver, network, counter)
    return variables, 0 if portfolio.run().search is None else portfolio.total


def _is_catalogue(network: Network) -> bool:
    cells = [each.columns.size for each in network.tables]
    if sum(len(each.scopes) for each in network.tables) < _MANY_RULES:
        return False
    return statistics.median_low(cells) <= _SHORT_RULE


class CountingPortfolio(Portfolio):
    """Its members enumerate, and after each one's turn the counter may have one."""

    def __init__(
        self, solver: TunedSolver, network: Network, counter: StagedCounter | None
    ) -> None:
        super().__init__(network, solver.member(network), solver.reformulations(network), solver)
        self.total = 0
        """The answer, once a turn has settled it."""
        self._counter = counter
        self._owed = 0.0

    def _learners_odds(self, learner: Search) -> float:
        """The learner is here to refute, and lists solutions slower than the others."""
        search = self._leader.search
        return 0 if search and search.found else super()._learners_odds(learner)

    def _turn(self, search: Search, checks: int) -> bool:
        if search.exhaust(checks):
            self.total = search.found
            return True
        if (counter := self._counter) is None:
            return False
        self._owed += checks * _counters_share(search, counter)
        while self._owed >= checks:
            spent = counter.checks
            if counter.exhaust(int(self._owed)):
                self.total = counter.found
                return True
            self._owed -= max(counter.checks - spent, 1)
        return False


def _counters_share(search: Search, counter: StagedCounter) -> float:
    plentiful = search.found * _PLENTY > search.checks
    if plentiful and _HOPELESS * search.explored < search.checks:
        return _LIONS_SHARE
    cheap = counter.checks * search.explored < _SMALL_SHARE * search.checks
    if (plentiful and cheap) or search.found * _ABUNDANCE > search.checks:
        return _LARGE_SHARE
    return 1 if counter.narrow else _SMALL_SHARE
