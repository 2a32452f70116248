"""The prices, descriptions, groups and defaults that a table's rows carry."""

import operator
from collections.abc import Hashable
from typing import Any

import numpy as np

from tupelo.formats import limits
from tupelo.formats.catalogue import money
from tupelo.formats.catalogue.grid import Grid, Kind
from tupelo.formats.catalogue.marks import Role
from tupelo.formats.catalogue.overlaps import overlapping_rows
from tupelo.formats.catalogue.roles import truths_in
from tupelo.formats.catalogue.tables import can_be_spelt_out, spelt_out
from tupelo.model.costs import CostTable
from tupelo.model.errors import UnsupportedError
from tupelo.model.problem import Problem, add_costs
from tupelo.model.relation import Relation
from tupelo.model.wildcard import ANY


def add_annotations(grid: Grid, problem: Problem, notices: list[str]) -> None:
    """Give the problem what the table says besides which rows are allowed."""
    if grid.kind is not Kind.FORBIDDEN:
        _add_prices(grid, problem, notices)
        if len(grid.attributes) == 1:
            _add_details(grid, problem, notices)


def _add_prices(grid: Grid, problem: Problem, notices: list[str]) -> None:
    columns, priced = grid.attributes, grid.having(Role.PRICE)
    if not priced:
        return
    prices: list[Any] = [0] * len(grid.numbers)
    for column in priced:
        problem.currency = money.currency_of(grid, column, problem.currency)
        prices = list(map(operator.add, prices, money.prices_in(grid, column, notices)))
    if len(priced) > 1:
        notices.append(grid.doubt(priced[1], None, "the table's columns of prices were added up"))
    if columns and not can_be_spelt_out(columns):
        limit = f"{limits.MAX_SPELT_OUT_CELLS:,}"
        raise UnsupportedError(f"{grid.sheet.place}: spelt out, its prices take over {limit} cells")
    charged = [r for r, price in enumerate(prices) if price]
    if pair := overlapping_rows(columns, charged):
        cause = f"row {grid.numbers[pair[0]]} applies too, and the two prices were added up"
        mend = "if that is meant, move one to a sheet of its own"
        notices.append(grid.doubt(priced[0], pair[1], f"{cause}; {mend}"))
    relation, rows = spelt_out(columns) if columns else (Relation([], np.empty((0, 1), int)), [0])
    scope, costs = tuple(column.name for column in columns), [prices[r] for r in rows]
    add_costs(problem, [CostTable(scope, relation, costs, name=grid.sheet.name)])


def _add_details(grid: Grid, problem: Problem, notices: list[str]) -> None:
    (attribute,) = grid.attributes
    name, domain = attribute.name, problem.variables[attribute.name]
    for column in grid.columns:
        if column.role not in (Role.DESCRIPTION, Role.GROUP, Role.DEFAULT):
            continue
        said: list[Any] = truths_in(grid, column) if column.role is Role.DEFAULT else column.texts
        field, chosen = column.role.value, list[Hashable]()
        for r in (r for r, each in enumerate(said) if each):
            values = attribute.sets[attribute.cells[r]]
            if grid.of_attribute and column.role is Role.DEFAULT:
                raise grid.error(column, r, f"a default needs a value of {name}")
            if not grid.of_attribute:
                values = (
                    tuple(domain) if values == (ANY,) else tuple(v for v in values if v in domain)
                )
            for value in values:
                problem.describe(name, value, **{field: said[r]})
            if column.role is Role.DEFAULT and len(chosen) < 2:
                chosen += [value for value in values if value not in chosen]
                if len(chosen) > 1:
                    cause = f"{name} has several defaults, of which the first that is valid counts"
                    notices.append(f"{grid.cell(column, r)}: {cause}")
