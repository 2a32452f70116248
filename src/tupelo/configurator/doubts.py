"""The values and rows that are in no product, though no single table shows it."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from tupelo.configurator.reasons import tables_against
from tupelo.configurator.space import Space
from tupelo.configurator.unused import dead_rows, dead_values
from tupelo.formats.catalogue.catalogue import Catalogue
from tupelo.model.constraints import Table
from tupelo.model.notices import Doubt, Summary
from tupelo.model.relation import STAR

_MOST_EXPLAINED = 3
"""Each reason takes several searches."""


def lists_its_products(catalogue: Catalogue) -> bool:
    """Return whether it is one table that uses every value, so that nothing can be unused."""
    table = catalogue.constraints[0] if len(catalogue.constraints) == 1 else None
    if not (isinstance(table, Table) and table.allowed and len(table.relation)):
        return False
    columns = zip(table.scope, table.relation.labels, table.relation.columns, strict=True)
    used = {n: {labels[c] for c in set(cells.tolist()) - {STAR}} for n, labels, cells in columns}
    return used == {name: set(domain) for name, domain in catalogue.variables.items()}


def doubts_about(catalogue: Catalogue, space: Space) -> Iterator[Doubt]:
    """Yield the first few, each with the tables that cause it, and then how many there are."""
    if not space.possible({}):
        names = set(tables_against(space, {}))
        places = {g.sheet.place: None for c, g in catalogue.sources.items() if c.name in names}
        yield Summary(
            "there is no product" + f", as none satisfies {' and '.join(places)}" * bool(places)
        )
        return
    values = dead_values(space)
    tables = [each for each in catalogue.sources if isinstance(each, Table) and each.allowed]
    rows = {table: dead_rows(space, table) for table in tables}
    # What the reader has found is likely to be the cause of all the rest.
    if not any(catalogue.explained.values()):
        found = itertools.islice(_cases(catalogue, space, values, rows), _MOST_EXPLAINED)
        for what, choices in found:
            against = tables_against(space, choices)
            yield Doubt(f"{what} is in no product" + f" (see {', '.join(against)})" * bool(against))
    counts = {"value": sum(map(len, values.values())), "row": sum(map(len, rows.values()))}
    if sum(counts.values()) > 1:
        said = " and ".join(f"{n:,} {word}{'s' * (n != 1)}" for word, n in counts.items() if n)
        yield Summary(f"{said} are in no product; configure --unused lists them")


def _cases(
    catalogue: Catalogue, space: Space, values: dict[str, list[Any]], rows: dict[Table, list[int]]
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield the place and the name of each, and the choices that lead to no product."""
    dead = {(name, value): None for name, own in values.items() for value in own}
    for name, value in dead:
        yield f"{catalogue.cell_of(name, value)}: the {name} {value!r}", {name: value}
    for table, numbers in rows.items():
        grid, relation = catalogue.sources[table], table.relation
        for number in numbers:
            codes = relation.columns[:, np.argmax(table.row_numbers == number)]
            cells = zip(table.scope, relation.labels, codes, strict=True)
            row = {name: labels[code] for name, labels, code in cells if code != STAR}
            # A row whose value is itself in no product needs no word of its own.
            if all(v in space.domains[n] and (n, v) not in dead for n, v in row.items()):
                yield f"{grid.sheet.cell(number, grid.attributes[0].index)}: this row", row
