"""From the cells' texts to each attribute's values, and to the values that each cell stands for."""

from collections.abc import Hashable, Iterable
from typing import TypeAlias

import numpy as np

from tupelo.formats.catalogue.absent import Absence
from tupelo.formats.catalogue.grid import Column, Grid, Kind, Use, uses_in
from tupelo.formats.catalogue.notation import EVERY, Meaning
from tupelo.formats.catalogue.readings import Readings, parts_of
from tupelo.formats.catalogue.spellings import Spellings, value_of
from tupelo.model.wildcard import ANY

Domains: TypeAlias = dict[str, dict[Hashable, None]]


def read_values(grids: list[Grid], notices: list[str]) -> Domains:
    """Fill in each column's `sets`. Attributes and values come in the order of first mention."""
    names = Spellings("the attribute", notices)
    for grid in _lists_first(grids):
        for column in grid.attributes:
            column.name = names.of(column.name, grid.sheet.place)
    rules_first = sorted(grids, key=lambda grid: grid.kind is Kind.PRICES)
    uses = uses_in(rules_first)
    absences = {name: Absence(own, notices) for name, own in uses.items()}
    for absence in absences.values():
        absence.fill()
    domains = {name: _read_attribute(name, own, notices) for name, own in uses.items()}
    for name, absence in absences.items():
        absence.admit(domains[name])
    return domains


def _lists_first(grids: Iterable[Grid]) -> list[Grid]:
    """So that a list's spellings stand, and a price list's give way."""
    return sorted(grids, key=lambda grid: (not grid.is_list, grid.kind is Kind.PRICES))


def _read_attribute(name: str, uses: list[Use], notices: list[str]) -> dict[Hashable, None]:
    readings, spellings = Readings(uses, notices), Spellings(f"the {name}", notices)
    denied: dict[Column, list[int]] = {}
    columns = dict(uses)
    for grid in _lists_first(columns):
        denied[columns[grid]] = _read_column(grid, columns[grid], readings, spellings)
    sources = [use for use in uses if use[0].is_list]
    sources = sources or [
        use for use in uses if use[0].kind is not Kind.PRICES and use[1].mentioned()
    ]
    domain: dict[Hashable, None] = {}
    for _, column in sources or uses:
        domain.update(column.mentioned())
    for grid, column in uses:
        for place in denied[column]:
            but = set(column.sets[place])
            column.sets[place] = tuple(value for value in domain if value not in but)
            if strays := but - domain.keys():
                cause = f"{min(map(str, strays))!r} is no value of {name}, so nothing is left out"
                notices.append(grid.doubt(column, int(np.argmax(column.cells == place)), cause))
        if not domain and (column.sets or grid.kind is not Kind.ALLOWED):
            cause = f"no table gives {name!r} a value; list them in one column"
            raise grid.error(column, None, cause)
    return domain


def _read_column(grid: Grid, column: Column, readings: Readings, spellings: Spellings) -> list[int]:
    """Return the places of the sets that hold, for now, the values that their cells deny."""
    places = {text: place for place, text in enumerate(dict.fromkeys(column.texts))}
    column.cells = np.fromiter(map(places.__getitem__, column.texts), np.int32)
    read, where, denied = readings.of[column], grid.sheet.place, []
    for text, place in places.items():
        if "|" not in text and text != "*" and text not in read:
            column.sets.append((value_of(spellings.of(text, where)),))
            continue
        if "" in (parts := parts_of(text)):
            cause = f"{text!r} has nothing on one side of a |"
            raise grid.error(column, column.texts.index(text), cause)
        meanings = [EVERY if part == "*" else read.get(part, Meaning((part,))) for part in parts]
        values = [value_of(spellings.of(each, where)) for m in meanings for each in m.texts]
        if EVERY in meanings:
            values = [ANY]
        elif meanings[0].negated:
            denied.append(place)
        elif any(meaning.negated for meaning in meanings):
            cause = f"{text!r} both gives values and denies some"
            raise grid.error(column, column.texts.index(text), cause)
        column.sets.append(tuple(dict.fromkeys(values)))
    return denied
