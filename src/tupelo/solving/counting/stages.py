"""A count by components that goes through the stages of planning, in turns."""

from tupelo.coding.network import Poll
from tupelo.solving.counting.counters import STAGES, CounterFactory
from tupelo.solving.engines import Search
from tupelo.solving.tuned.solver import TunedSolver


class StagedCounter:
    """Counts by components, and starts again whenever a stage brings a much better plan."""

    def __init__(self, factory: CounterFactory, solver: TunedSolver, poll: Poll) -> None:
        self.checks = 0
        self.found = 0
        self._factory = factory
        self._solver = solver
        self._poll = poll
        self._search: Search | None = None
        self._left = 0
        self._out_of_memory = False

    @property
    def narrow(self) -> bool:
        """Whether the plan so far shows the problem to fall apart early."""
        return self._factory.narrow

    def exhaust(self, budget: int) -> bool:
        """Count for a turn, and return whether `found` is complete."""
        if self._out_of_memory:  # too deep for its budget; enumeration needs no memory
            self.checks += budget
            return False
        try:
            if self._left <= 0 or self._search is None:
                if self._factory.plan(self._poll) or self._search is None:
                    self._search = self._solver.search(self._factory)
                self._left = STAGES[self._factory.stage].search
            before = self._search.checks
            finished = self._search.exhaust(min(budget, self._left))
        except MemoryError:
            self._out_of_memory = True
            return False
        self.checks += self._search.checks - before
        self._left -= self._search.checks - before
        self.found = self._search.found
        return finished
