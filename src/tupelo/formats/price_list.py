"""Prices that are kept apart from the problem that they are for."""

from collections.abc import Callable

from tupelo.formats import kinds
from tupelo.formats.source import Source, name_of
from tupelo.model.errors import InputError, suggestion
from tupelo.model.formula import Objective
from tupelo.model.notices import Doubt
from tupelo.model.problem import Problem, add_costs, costs_of, has_costs

_MOST_COMPARED = 100_000
"""Of a variable's values."""


def add_price_list(
    problem: Problem, prices: Source, charset: str | None, read: Callable[[Source], Problem]
) -> None:
    """Add the costs in sheets or in a weighted file, and make their total the objective."""
    if isinstance(problem.objective, Objective):
        problem.notices.append(
            Doubt(f"{name_of(prices)}: its total replaces the problem's objective")
        )
    if kinds.is_catalogue(prices):
        from pathlib import Path

        from tupelo.formats.catalogue import read_prices

        read_prices(problem, Path(prices), charset)
    else:
        _add_weighted(problem, read(prices), name_of(prices))
    problem.minimize_cost()


def _add_weighted(problem: Problem, weighted: Problem, file: str) -> None:
    if not has_costs(weighted):
        raise InputError(f'{file}: it has no costs; a price list has <presentation type="WCSP">')
    costs, rules = costs_of(weighted), weighted.constraints
    for name in dict.fromkeys([*costs.scope, *(name for each in rules for name in each.scope)]):
        if name not in problem.variables:
            hint = suggestion(name, problem.variables)
            raise InputError(f"{file}: the problem has no variable {name!r}{hint}")
        own, theirs = problem.variables[name], weighted.variables[name]
        for some, others, cause in (own, theirs, "it lacks"), (theirs, own, "only it has"):
            rest = () if own.values == theirs.values else some[:_MOST_COMPARED]
            for value in [each for each in rest if each not in others][:1]:
                problem.notices.append(Doubt(f"{file}: {cause} the value {value!r} of {name}"))
    add_costs(problem, costs.tables)
    for rule in rules:
        problem.add(rule)
    problem.notices += [f"{file}: {notice}" for notice in weighted.notices]
