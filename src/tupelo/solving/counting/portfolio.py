"""Counting two ways in turns: by enumerating the solutions, and by components.

Enumeration wins where solutions are few and hard to find, since it has the better heuristics.
Components win, by any factor, where solutions are many or the problem is narrow.
"""

from tupelo.coding.coder import code
from tupelo.coding.network import Network
from tupelo.coding.variables import Variables
from tupelo.model.problem import Problem
from tupelo.solving.counting.counters import CounterFactory
from tupelo.solving.engines import Mode, Search
from tupelo.solving.monitor import Monitor
from tupelo.solving.options import Options
from tupelo.solving.tuned.portfolio import Portfolio
from tupelo.solving.tuned.solver import TunedSolver

_PLENTY = 20_000
"""Solutions are plentiful if enumerating one takes fewer checks than this."""

_LARGE_SHARE = 8
_SMALL_SHARE = 1 / 8
"""The counter's work for each check of enumeration. It gets the large share while solutions are
plentiful and it has spent under the small share of what enumerating them all should take."""


def count(problem: Problem, options: Options, monitor: Monitor) -> tuple[Variables, int]:
    """Return the number of solutions over the constrained variables."""
    solver = TunedSolver(Mode.COUNT, options, monitor)
    variables, network = code(problem, monitor.poll, chains=True)
    solver.presolve(network)
    portfolio = CountingPortfolio(solver, network)
    return variables, 0 if portfolio.run().search is None else portfolio.total


class CountingPortfolio(Portfolio):
    """Its members enumerate, and after each one's turn a counter of components may have one."""

    def __init__(self, solver: TunedSolver, network: Network) -> None:
        super().__init__(network, solver.member(network), solver.reformulations(network), solver)
        self.total = 0
        """The answer, once a turn has settled it."""
        self._solver = solver
        self._by_components = "decomposition" not in solver.without
        self._counter: Search | None = None
        self._owed = 0.0

    def _learners_odds(self, learner: Search) -> float:
        """The learner is here to refute, and lists solutions slower than the others."""
        search = self._leader.search
        return 0 if search and search.found else super()._learners_odds(learner)

    def _turn(self, search: Search, checks: int) -> bool:
        if search.exhaust(checks):
            self.total = search.found
            return True
        plentiful = search.found * _PLENTY > search.checks
        spent = self._counter.checks if self._counter else 0
        cheap = spent * search.explored < _SMALL_SHARE * search.checks
        self._owed += checks * (_LARGE_SHARE if plentiful and cheap else _SMALL_SHARE)
        if not self._by_components or self._owed < checks:
            return False
        try:
            if self._counter is None:
                factory = CounterFactory(self._network, self._solver.without)
                self._counter = self._solver.search(factory)
            finished = self._counter.exhaust(int(self._owed))
        except MemoryError:  # too deep for its budget; enumeration needs no memory
            self._by_components, self._counter = False, None
            return False
        self._owed -= self._counter.checks - spent
        self.total = self._counter.found
        return finished
