"""`tupelo.propagate`: one of the paper's filters, run once, and what it leaves."""

import functools
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tupelo.encodings.csp import CodedConstraint, PaperCsp
from tupelo.encodings.piecewise import Adjacent
from tupelo.model.errors import InputError, spelling
from tupelo.model.problem import Problem, checked_problem
from tupelo.model.relation import Codes
from tupelo.solving.monitor import Monitor
from tupelo.solving.paper import search
from tupelo.solving.paper.algorithms import FILTERS, variant, with_plain
from tupelo.solving.result import Result, Stats, Status

_TIES: dict[str, Adjacent] = {
    "all": lambda first, second: True,
    "overlapping": lambda first, second: len(set(first.scope) & set(second.scope)) > 1,
    "none": lambda first, second: False,
}


class Propagation:
    """What a filter leaves. After a wipe-out, `consistent` is false and nothing is left."""

    def __init__(
        self, problem: Problem, csp: PaperCsp, left: list[NDArray[Any]] | None, stats: Stats
    ) -> None:
        self.consistent = left is not None
        self.stats = stats
        self._constraints = problem.constraints
        self._csp = csp
        self._left = left or []

    @functools.cached_property
    def domains(self) -> dict[str, list[Any]]:
        """The values left to each variable."""
        variables = self._csp.variables
        if not self.consistent:
            return {name: [] for name in variables.declared}
        codes = self._left[: len(variables.names)]
        if self._csp.representation == "dual":  # no original variables: project the rows
            for constraint in self._csp.constraints:
                for x, column in zip(constraint.scope, self._rows(constraint), strict=True):
                    codes[x] = np.unique(column)
        found = {name: list(domain) for name, domain in variables.free.items()}
        for name, domain, kept in zip(variables.names, variables.domains, codes, strict=True):
            found[name] = [domain[code] for code in kept.tolist()]
        return {name: found[name] for name in variables.declared}

    @functools.cached_property
    def tables(self) -> list[list[tuple[Any, ...]] | None]:
        """The allowed rows left to each constraint, or None for one that stayed in intension."""
        if not self.consistent:
            return [[] for _ in self._constraints]
        tables: list[list[tuple[Any, ...]] | None] = [None] * len(self._constraints)
        for number, each in enumerate(self._constraints):
            if len(set(each.scope)) <= 1:
                values = self.domains[each.scope[0]] if each.scope else [None]
                tables[number] = [(value,) * len(each.scope) for value in values]
        for constraint in self._csp.constraints:
            if constraint.rows is not None:
                rows, family = self._rows(constraint), constraint.family
                columns = [
                    map(family.domains[i].__getitem__, rows[i].tolist()) for i in family.places
                ]
                tables[constraint.number] = list(zip(*columns, strict=True))
        return tables

    def __repr__(self) -> str:
        left = self.domains if self.consistent else "inconsistent"
        return f"<Propagation: {left}, {self.stats.checks:,} checks>"

    def _rows(self, constraint: CodedConstraint) -> Codes:
        rows = constraint.rows
        assert rows is not None
        if constraint.dual is not None:
            return rows[:, self._left[constraint.dual]]
        valid = [np.isin(rows[i], self._left[x]) for i, x in enumerate(constraint.scope)]
        return rows.compress(np.all(valid, axis=0), axis=1)


def propagate(
    problem: Problem,
    filter: str = "GAC-2001",
    *,
    encoding: str | None = None,
    ties: str | Iterable[tuple[int, int]] = "all",
    time_limit: float | None = None,
) -> Propagation:
    """Run "GAC-2001", "SGAC", "HAC", "AC-2001" or "PW-AC", and count its checks.

    With "-plain" added to its name, a filter does just as the paper describes.
    AC-2001 works on the "dual" (default), "hidden" or "double" `encoding`, and PW-AC on the
    "dual" (default) or "double". In the double encoding, `ties` says which dual variables
    propagate to each other directly: "all", "overlapping" (those that share two or more
    variables), "none", or pairs of positions in `problem.constraints`.
    """
    return run_filter(problem, filter, Monitor(time_limit), encoding, ties)


def run_filter(
    problem: Problem,
    filter: str,
    monitor: Monitor,
    encoding: str | None = None,
    ties: str | Iterable[tuple[int, int]] = "all",
) -> Propagation:
    """Do as `propagate` does, under the caller's clock and limit."""
    filter, plain = variant(spelling("filter", filter, with_plain(FILTERS)))
    representations = FILTERS[filter]
    representation = (
        representations[0]
        if encoding is None
        else spelling(f"encoding for {filter}", encoding, representations)
    )
    if ties != "all" and representation != "double":
        raise InputError("ties can be chosen only in the double encoding")
    adjacent = _adjacency(ties, len(checked_problem(problem).constraints))
    left = None
    with monitor.running(
        lambda: Result(status=Status.UNKNOWN, solution=None, stats=monitor.stats())
    ):
        csp = PaperCsp(problem, representation, monitor.poll)
        singleton = filter == "SGAC"
        engine = None
        if not csp.refuted:
            name = "GAC-2001" if singleton else filter
            engine, _ = search.load(csp, name, plain, adjacent, monitor)
        consistent = engine is not None and engine.establish(singleton)
        stats = monitor.stats()
        if engine and consistent:
            left = [engine.domain(x) for x in range(len(csp.sizes))]
    return Propagation(problem, csp, left, stats)


def _adjacency(ties: str | Iterable[tuple[int, int]], constraints: int) -> Adjacent:
    if isinstance(ties, str) or not isinstance(ties, Iterable):
        return _TIES[spelling("ties", ties, _TIES)]
    pairs = set()
    for pair in ties:
        ends = tuple(pair) if isinstance(pair, Iterable) else ()
        valid = all(isinstance(n, numbers.Integral) and 0 <= n < constraints for n in ends)
        if len(ends) != 2 or not valid:
            raise InputError(f"the tie {pair!r} is not a pair of positions in problem.constraints")
        pairs.add(frozenset(ends))
    return lambda first, second: frozenset((first.number, second.number)) in pairs
