"""What narrowing knows of the variables' values, and how much more work it may do."""

from collections.abc import Callable

from tupelo.coding.narrowing.runs import Runs
from tupelo.coding.network import Poll

_STEPS_PER_POLL = 1 << 10

_RUNS_PER_STEP = 4


class RefutedError(Exception):
    """The constraints cannot hold on the sets in hand."""


class SpentError(Exception):
    """The budget has run out."""


class Budget:
    """Counts steps of a few microseconds each."""

    def __init__(self, steps: int, poll: Poll) -> None:
        self.steps = steps
        self.poll = poll
        self._unpolled = 0

    def spend(self, steps: int) -> None:
        """Take the steps, or raise `SpentError`."""
        self.steps -= steps
        self._unpolled += steps
        if self._unpolled > _STEPS_PER_POLL:
            self._unpolled = 0
            self.poll()
        if self.steps < 0:
            raise SpentError

    def paid(self, values: Runs) -> Runs:
        """Return a set, once the work of making it is paid for."""
        self.spend(1 + len(values.runs) // _RUNS_PER_STEP)
        return values


class State:
    """A set of integers for each variable: those that `base` gives, unless they have `changed`."""

    def __init__(self, base: Callable[[str], Runs], budget: Budget) -> None:
        self.changed: dict[str, Runs] = {}
        self.entailed: set[object] = set()
        """Constraints that have been seen to hold whatever happens."""
        self.budget = budget
        self._base = base

    def __getitem__(self, name: str) -> Runs:
        return self.changed.get(name) or self._base(name)

    def branch(self) -> "State":
        """Return a state in which to suppose something, leaving this one as it is."""
        return State(self.__getitem__, self.budget)

    def keep(self, name: str, allowed: Runs) -> None:
        """Cut a variable's set down, or raise `RefutedError` if nothing would be left."""
        before = self.budget.paid(self[name])
        after = before & allowed
        if not after:
            raise RefutedError
        if after.size < before.size:
            self.changed[name] = after
