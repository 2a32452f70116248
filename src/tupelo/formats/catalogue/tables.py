"""A table whose cells hold sets of values, as constraints."""

import math
from collections.abc import Hashable, Iterator

import numpy as np

from tupelo.formats import limits
from tupelo.formats.catalogue.grid import Column, Grid, Kind
from tupelo.model.automaton import Automaton, Regular
from tupelo.model.constraints import Constraint, Table
from tupelo.model.domain import Domain
from tupelo.model.problem import Problem
from tupelo.model.relation import STAR, Codes, Relation
from tupelo.model.rows import relation_of
from tupelo.model.wildcard import ANY


def constraints_of(grid: Grid, problem: Problem) -> Iterator[Constraint]:
    """Spell out the alternatives where that stays small, and else say the same another way."""
    columns, allowed = grid.attributes, grid.kind is Kind.ALLOWED
    scope = tuple(column.name for column in columns)
    if can_be_spelt_out(columns):
        relation, rows = spelt_out(columns)
        table = Table(scope, relation, allowed)
        table.row_numbers = np.array(grid.numbers, np.int32)[rows]
        yield table
        return
    domains = [problem.variables[name] for name in scope]
    lines = zip(*([c.sets[place] for place in c.cells] for c in columns), strict=True)
    if allowed:
        yield Regular(scope, _automaton(list(filter(all, lines)), domains))
    else:
        yield from _exclusions(scope, list(filter(all, lines)), domains)


def can_be_spelt_out(columns: list[Column]) -> bool:
    """Return whether a row for each combination of alternatives stays within the limit."""
    widths = [np.array([len(each) or 1 for each in c.sets], float)[c.cells] for c in columns]
    spelt = np.exp2(np.log2(widths).sum(axis=0).clip(max=100)).sum()
    return bool((spelt - len(widths[0])) * len(columns) <= limits.MAX_SPELT_OUT_CELLS)


def spelt_out(columns: list[Column]) -> tuple[Relation, Codes]:
    """Return the relation, and for each of its rows the row that it came from."""
    rows: Codes = np.arange(len(columns[0].cells))
    labels, coded = [], list[Codes]()
    for column in columns:
        labels.append(Domain(tuple(column.mentioned())))
        flat = [STAR if v is ANY else labels[-1].code(v) for values in column.sets for v in values]
        sizes = np.array([len(values) for values in column.sets], int)
        cells = column.cells[rows]
        copies, firsts = sizes[cells], (sizes.cumsum() - sizes)[cells]
        if (copies != 1).any():
            rows, coded = rows.repeat(copies), [each.repeat(copies) for each in coded]
            firsts = (firsts - (copies.cumsum() - copies)).repeat(copies) + np.arange(len(rows))
        coded.append(np.array(flat, np.int32)[firsts])
    return Relation(labels, np.array(coded)), rows


def _automaton(rows: list[tuple[tuple[Hashable, ...], ...]], domains: list[Domain]) -> Automaton:
    """A state is what is left of a row, so rows that end alike share their states."""
    states: dict[object, int] = {(): 0}
    steps: dict[tuple[Hashable, Hashable, Hashable], None] = {}
    for row in rows:
        after = 0
        for c in reversed(range(len(row))):
            state = states.setdefault((row[c], after), len(states)) if c else -1
            values = domains[c] if row[c] == (ANY,) else row[c]
            steps.update(dict.fromkeys((state, value, after) for value in values))
            after = state
    return Automaton(steps, -1, [0])


def _exclusions(
    scope: tuple[str, ...], rows: list[tuple[tuple[Hashable, ...], ...]], domains: list[Domain]
) -> Iterator[Table]:
    """A row with alternatives is escaped by any value outside them, in any one column."""
    plain = [tuple(cell[0] for cell in row) for row in rows if math.prod(map(len, row)) == 1]
    yield Table(scope, relation_of(plain, scope), allowed=False)
    for row in rows:
        if math.prod(map(len, row)) > 1:
            escapes = [
                (*[ANY] * c, value, *[ANY] * (len(row) - c - 1))
                for c, cell in enumerate(row)
                for value in domains[c]
                if cell != (ANY,) and value not in cell
            ]
            table = Table(scope, relation_of(escapes, scope), allowed=True)
            table.row_numbers = np.empty(0, np.int32)
            yield table
