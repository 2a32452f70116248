"""The least and the greatest total cost, read off a circuit.

The circuit charges for single values. So each term on several variables gets a variable of its
own, whose values cost what they say.
"""

import itertools
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from tupelo.coding.network import Poll
from tupelo.model.constraints import Constraint
from tupelo.model.cost_variables import add_cost_variable
from tupelo.model.costs import Costs, TotalCost
from tupelo.model.domain import ABSENT, Domain, sizes_of
from tupelo.model.problem import Problem
from tupelo.solving.counting import counters
from tupelo.solving.counting.circuit import Compiled, by_stages, whole

_NO_TOTAL = 2**63 - 1

_STAGES = 3
"""They take seconds at most. After them, branch and bound is the better bet."""

_SHARE = 4
"""A try may take so many times the work that the search has had."""

_MOST_TRIED_AT_ONCE = 3000
"""Variables and terms. More are slow to load, so the search goes first."""

_MOST_VALUES = 1 << 20
_MOST_ROWS = 1 << 18
"""In all. Past these, preparing a try would itself take seconds."""


def charged(
    domains: Mapping[str, Domain], constraints: Iterable[Constraint], costs: Costs, poll: Poll
) -> tuple[Problem, dict[str, dict[Hashable, int]]]:
    """Return the problem to compile, and what its values cost."""
    problem = whole(domains, constraints)
    prices: dict[str, dict[Hashable, int]] = {}
    for scope, rows in costs.terms.by_scope.items():
        poll()
        if len(scope) == 1:
            prices[scope[0]] = {value: cost for (value,), cost in rows.items()}
        else:
            prices[add_cost_variable(problem, scope, rows)] = {c: c for c in rows.values()}
    return problem, prices


class TotalsCircuit:
    """Answers for the variables `names`, in the units of the costs. It never changes."""

    def __init__(
        self,
        compiled: Compiled,
        names: Iterable[str],
        prices: Mapping[str, Mapping[Hashable, int]],
        constant: int,
    ) -> None:
        self._compiled, self._constant = compiled, constant
        self._domains = {name: compiled.domains[name] for name in names}
        self._starts = np.cumsum([0, *sizes_of(compiled.domains.values())]).astype(np.uint32)
        self._costs = np.zeros(self._starts[-1], np.int64)
        for name, costs in prices.items():
            start, domain = int(self._starts[compiled.number[name]]), compiled.domains[name]
            for value, cost in costs.items():
                if (code := domain.code(value)) != ABSENT:
                    self._costs[start + code] = cost

    def best(self, choices: Mapping[str, Any], maximize: bool) -> tuple[int, dict[str, Any]] | None:
        """Return the least or the greatest total and a solution that has it, if there is one."""
        circuit, sign = self._compiled.circuit, -1 if maximize else 1
        line = self._compiled.line(choices)
        if not (found := circuit and circuit.least(line, sign * self._costs, self._starts)):
            return None
        pairs = zip(self._domains.items(), found[1].tolist(), strict=False)
        return sign * found[0] + self._constant, {name: d.values[c] for (name, d), c in pairs}

    def least_with_each(self, choices: Mapping[str, Any]) -> dict[str, dict[Hashable, int]]:
        """Return the least total with each value that goes with the choices for all the others."""
        if (circuit := self._compiled.circuit) is None:
            return {name: {} for name in self._domains}
        line, starts = self._compiled.line(choices), self._starts.tolist()
        totals = circuit.least_with_each(line, self._costs, self._starts).tolist()
        return {
            name: {
                value: total + self._constant
                for value, total in zip(domain, totals[start : start + len(domain)], strict=True)
                if total != _NO_TOTAL
            }
            for (name, domain), start in zip(self._domains.items(), starts, strict=False)
        }


def attempts(problem: Problem, objective: TotalCost, poll: Poll) -> Iterator[int | dict[str, Any]]:
    """Yield the optimum if a circuit is quick to compile.

    Before each try it yields the checks that a search should have had by then, so that neither
    way costs the other more than a constant factor. A limit on the total would tie all the
    variables together, so it is for the caller to check.
    """
    costs, rules = objective.costs, (c for c in problem.constraints if not c.limits_costs)
    rows = sum(map(len, costs.terms.by_scope.values()))
    values = sum(sizes_of(problem.variables.values()))
    if values > _MOST_VALUES or rows > _MOST_ROWS or problem.preferences:
        return
    shares = itertools.accumulate(sum(stage) // _SHARE for stage in counters.STAGES)
    first = next(shares)
    if len(problem.variables) + len(costs.terms.by_scope) > _MOST_TRIED_AT_ONCE:
        yield first
    priced, prices = charged(problem.variables, rules, costs, poll)
    for compiled in by_stages(priced, poll, _STAGES):
        if compiled is None:
            yield next(shares)
            continue
        circuit = TotalsCircuit(compiled, problem.variables, prices, costs.terms.constant)
        if best := circuit.best({}, objective.maximize):
            yield best[1]
