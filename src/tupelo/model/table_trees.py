"""A table spelt out as a tree, for variables that have too many values to list."""

from collections.abc import Mapping

from tupelo.model.constraints import Table
from tupelo.model.domain import ABSENT, Domain
from tupelo.model.relation import STAR
from tupelo.model.trees import Tree, constant

MOST_CELLS = 1 << 14
"""A tree takes far more time and memory than a table, so a larger table does not become one."""


def table_tree(table: Table, domains: Mapping[str, Domain]) -> Tree:
    """Return a tree that is true just when the table holds."""
    rows: list[Tree] = []
    for row in table.relation.columns.T.tolist():
        cells = [
            (name, domains[name].code(labels[cell]))
            for name, labels, cell in zip(table.scope, table.relation.labels, row, strict=True)
            if cell != STAR
        ]
        if all(code != ABSENT for _, code in cells):
            rows.append(("and", *[("eq", x, constant(domains[x][code])) for x, code in cells]))
    return ("or", *rows) if table.allowed else ("not", ("or", *rows))
