"""Values that one table has and another lacks. Any notation that is not understood ends here."""

import re
from collections.abc import Collection, Hashable, Iterator

import numpy as np

from tupelo.formats.catalogue.grid import Column, Grid, Kind, Use
from tupelo.formats.catalogue.notation import Form, parsed, quantity
from tupelo.model.errors import suggestion
from tupelo.model.notices import Doubt
from tupelo.model.wildcard import ANY

_MOST_NAMED = 3
_JOINERS = re.compile(r" ?[+&] ?| and | ")


def strays(grid: Grid, column: Column, domain: Collection[Hashable]) -> Iterator[Doubt]:
    """Yield a doubt for the column's cells that match no value."""
    if found := [value for value in column.mentioned() if value not in domain]:
        among = "a value" if grid.kind is Kind.PRICES else "in the list"
        cause = f"{_some(found)} not {among} of {column.name}, and can match nothing"
        yield grid.doubt(column, column.row_with(found[0]), cause + _hint(grid, found[0], domain))
    if () in column.sets:
        r = int(np.argmax(column.cells == column.sets.index(())))
        yield grid.doubt(column, r, f"{column.texts[r]!r} fits no value of {column.name}")


def left_out(uses: list[Use], domain: Collection[Hashable], dead: set[Hashable]) -> Iterator[Doubt]:
    """Yield a doubt for each table that has no row for some values, and add those to `dead`."""
    rules = [(g, column, column.mentioned()) for g, column in uses if g.kind is not Kind.PRICES]
    for grid, column, own in rules:
        if grid.kind is not Kind.ALLOWED or not grid.numbers or (ANY,) in column.sets:
            continue
        if missing := [value for value in domain if value not in own and value not in dead]:
            dead.update(missing)
            home, its_column, beside = next(
                (r for r in rules if missing[0] in r[2]), (grid, column, own)
            )
            lack = f"{grid.sheet.name!r} allows no row with {'them' if missing[1:] else 'it'}"
            cause = f"the {column.name} {_some(missing)} in no product, as the table {lack}"
            hint = _hint(home, missing[0], own, beside if home.kind is Kind.ALLOWED else ())
            yield home.doubt(its_column, its_column.row_with(missing[0]), cause + hint)


def only_forbidden(
    uses: list[Use], domain: Collection[Hashable], dead: set[Hashable]
) -> Iterator[Doubt]:
    """A slip of the pen in a forbidden table would leave the intended combination allowed."""
    forbidden = [use for use in uses if use[0].kind is Kind.FORBIDDEN]
    columns = [column for grid, column in uses if grid.kind is Kind.ALLOWED and forbidden]
    allowed = {value: None for column in columns for value in column.mentioned()}
    for grid, column in forbidden if allowed else ():
        new = [v for v in column.mentioned() if v in domain and v not in allowed and v not in dead]
        if new:
            mend = _hint(grid, new[0], allowed) or "; if it is right, list the attribute's values"
            cause = f"no allowed row has the {column.name} {new[0]!r}"
            yield grid.doubt(column, column.row_with(new[0]), cause + mend)


def _hint(
    grid: Grid, value: Hashable, others: Collection[Hashable], beside: Collection[Hashable] = ()
) -> str:
    """Return why a value may match no other. It is no slip for one that stands `beside` it."""
    text, known = str(value), {str(each).casefold(): each for each in others}
    amount = quantity(text)
    for other in known if amount else ():
        if (same := quantity(other)) and amount and same[0] == amount[0]:
            return f"; did you mean {known[other]!r}?"
    if amount:  # 28 is no slip for 29
        return ""
    near = suggestion(value, (each for each in others if each not in beside))
    notation = parsed(text, grid.sheet.lines)
    if notation and (not grid.is_list or len(beside) == 1):
        others_parsed = (parsed(other, {}) for other in known)
        like_its_neighbours = near and any(n and n.form is notation.form for n in others_parsed)
        if not like_its_neighbours and not (notation.form is Form.NEGATION and text[0].isalpha()):
            return f"; if it means {notation.form.value}, mark the column [notation]"
    parts = _JOINERS.split(text)
    if len(parts) > 1 and all(part.casefold() in known for part in parts):
        return f"; if it means one of several values, write {'|'.join(parts)}"
    return near


def _some(values: list[Hashable]) -> str:
    named = ", ".join(map(repr, values[:_MOST_NAMED]))
    if len(values) > _MOST_NAMED:
        return f"{named} and {len(values) - _MOST_NAMED:,} more are"
    return f"{named} {'is' if len(values) == 1 else 'are'}"
