"""Costs as plain tables: each term gets a variable whose value is its cost.

The term's own variables determine that one, so the solutions correspond one to one.
"""

import math
from collections.abc import Callable, Mapping

import numpy as np

from tupelo.model.constraints import Constraint, Table
from tupelo.model.costs import CostLimit, Costs, Row, TotalCost
from tupelo.model.domain import Domain
from tupelo.model.formula import Formula, Objective
from tupelo.model.problem import Problem, problem_over
from tupelo.model.relation import STAR, Relation
from tupelo.model.rows import object_column
from tupelo.model.trees import Tree

_MOST_AXES = 32
_MOST_SPELT_OUT = 1 << 10
"""A term lists its free combinations too if it has so few in all, or lists most of them anyway."""


def with_cost_variables(
    problem: Problem, objective: Objective | TotalCost | None, poll: Callable[[], None]
) -> tuple[Problem, Objective | None]:
    """Return the problem and the objective, with each total as a sum of further variables."""
    plain = problem_over(dict(problem.variables))
    sums: dict[Costs, Tree] = {}

    def total(costs: Costs) -> Tree:
        if costs not in sums:
            constant, terms = costs.add_up(poll)
            parts = []
            for term in terms.items():
                poll()
                parts.append(add_cost_variable(plain, *term))
            sums[costs] = ("add", *parts, *[constant] * bool(constant)) if parts else constant
        return sums[costs]

    for each in problem.constraints:
        if isinstance(each, CostLimit):
            plain.add(Formula.of(("lt", total(each.costs), each.limit)))
        else:
            plain.add(each)
    if isinstance(objective, TotalCost):
        objective = Objective(total(objective.costs), objective.maximize)
    return plain, objective


def add_cost_variable(problem: Problem, scope: tuple[str, ...], costs: Mapping[Row, int]) -> str:
    """Add a variable that takes the cost of the scope's row, or else 0, and return its name."""
    name = f"cost{len(problem.variables)}"
    while name in problem.variables:
        name += "_"
    domains = [problem.variables[each] for each in scope]
    values = Domain(tuple(sorted({0, *costs.values()})))
    problem.variable(name, values)
    for table in _tables((*scope, name), domains, values, costs):
        problem.add(table)
    return name


def _tables(
    scope: tuple[str, ...], domains: list[Domain], values: Domain, costs: Mapping[Row, int]
) -> list[Constraint]:
    labels, cells = zip(
        *(object_column(list(each)) for each in zip(*costs, strict=True)), strict=True
    )
    paid, free = np.fromiter(map(values.code, costs.values()), np.int32), values.code(0)
    shape = list(map(len, domains))
    if len(shape) < _MOST_AXES and math.prod(shape) <= max(_MOST_SPELT_OUT, 2 * len(costs)):
        codes = np.array(
            [d.codes(own)[c] for d, own, c in zip(domains, labels, cells, strict=True)]
        )
        within = (codes >= 0).all(axis=0)
        cube = np.full(shape, free)
        cube[tuple(codes[:, within])] = paid[within]
        rows = np.vstack([np.indices(shape).reshape(len(shape), -1), cube.ravel()])
        return [Table(scope, Relation([*domains, values], rows), allowed=True)]
    # Any row may be free, but for those that are listed.
    rows = np.array([*cells, paid], np.int32)
    offered = np.column_stack([rows, [STAR] * len(shape) + [free]])
    rows[-1] = free
    return [
        Table(scope, Relation([*labels, values], offered), allowed=True),
        Table(scope, Relation([*labels, values], rows), allowed=False),
    ]
