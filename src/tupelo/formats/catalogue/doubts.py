"""What the tables themselves show to be amiss, with the cell and the likely cause."""

from collections.abc import Hashable, Iterator

from tupelo.formats.catalogue import unmatched, words
from tupelo.formats.catalogue.grid import Column, Grid, Kind, Use, uses_in
from tupelo.formats.catalogue.marks import Role, near_mark
from tupelo.formats.catalogue.near_misses import near_headers, near_values
from tupelo.formats.catalogue.overlaps import overlapping_rows
from tupelo.formats.catalogue.roles import data_mark
from tupelo.formats.catalogue.values import Domains
from tupelo.model.errors import Suggester
from tupelo.model.notices import Doubt


def doubts_in(
    grids: list[Grid], domains: Domains, dead: dict[str, set[Hashable]]
) -> Iterator[Doubt]:
    """Yield the doubts, and put in `dead` the values that they show to be in no product."""
    uses = uses_in(grids)
    allowed = {name for name, own in uses.items() if any(g.kind is Kind.ALLOWED for g, _ in own)}
    suggester = Suggester(sorted(allowed))
    yield from near_headers(grids, uses, domains)
    for grid in grids:
        yield from _about_table(grid)
        for column in grid.having(Role.PLAIN):
            yield from _odd_texts(grid, column)
            if column.name not in allowed and (grid, column) == uses[column.name][0]:
                yield from _stranger(grid, column, allowed, suggester.hint(column.name))
            elif len(uses[column.name]) == 1:
                yield from _counted_twice(grid, column)
    for name, own in uses.items():
        dead[name] = set()
        yield from _about_values(name, own, domains[name], dead[name])


def _about_values(
    name: str, uses: list[Use], domain: dict[Hashable, None], dead: set[Hashable]
) -> Iterator[Doubt]:
    for grid, column in uses:
        if grid.kind is not Kind.FORBIDDEN or not _has_verdicts(grid) or grid.attributes[1:]:
            yield from unmatched.strays(grid, column, domain)  # else a list is saying no to them
    yield from unmatched.left_out(uses, domain, dead)
    yield from unmatched.only_forbidden(uses, domain, dead)
    yield from near_values(name, uses, dead)


def _has_verdicts(grid: Grid) -> bool:
    return bool(grid.having(Role.ALLOWED) or grid.having(Role.FORBIDDEN))


def _about_table(grid: Grid) -> Iterator[Doubt]:
    if grid.kind is not Kind.ALLOWED:
        return
    if not grid.numbers:
        yield Doubt(f"{grid.sheet.place}: it allows no row, so there is no product")
    vouched = _has_verdicts(grid) or grid.having(Role.KEEP)
    if words.SOUNDS_FORBIDDEN.search(grid.sheet.name) and not vouched:
        cause = "its rows were read as allowed, as its name does not end in 'forbidden'"
        yield Doubt(f"{grid.sheet.place}: {cause}; if that is right, mark a header [keep]")


def _odd_texts(grid: Grid, column: Column) -> Iterator[Doubt]:
    """Yield a doubt for a mistyped mark, for a unit, and for an error that was saved as text."""
    if mark := near_mark(column.name):
        cause = f"{column.name!r} was read as an attribute; a mark such as [{mark}] ends the header"
        yield grid.doubt(column, None, cause)
    first, *below = column.texts[:20] or [""]
    is_unit = first.casefold() in words.UNITS and first.casefold() not in words.SHORT_UNITS
    if is_unit and below and all(text[:1].isdigit() for text in below):
        cause = f"{first!r} was read as a value; in a row of units, leave the other cells empty"
        yield grid.doubt(column, 0, cause)
    texts = (text for text in dict.fromkeys(column.texts) if text.startswith("#"))
    if text := next(filter(words.SPREADSHEET_ERROR.fullmatch, texts), None):
        cause = f"{text} is a spreadsheet's error, but was read as a value of {column.name}"
        yield grid.doubt(column, column.texts.index(text), cause)


def _stranger(grid: Grid, column: Column, allowed: set[str], hint: str) -> Iterator[Doubt]:
    """An attribute that no allowed table has may be misspelt, or no attribute at all."""
    among_known = any(each.name in allowed for each in grid.attributes)
    if not _has_verdicts(grid) and (among_known or hint):
        rows = "prices" if grid.kind is Kind.PRICES else "forbidden rows"
        mend = hint or "; list its values, or mark it [ignore]"
        yield grid.doubt(column, None, f"only {rows} have the attribute {column.name!r}{mend}")


def _counted_twice(grid: Grid, column: Column) -> Iterator[Doubt]:
    """A column of data does no harm as an attribute, unless it tells equal products apart."""
    if not (mark := data_mark(column.name)) or words.REMARK_HEADER.fullmatch(column.name):
        return
    others = [each for each in grid.attributes if not data_mark(each.name)]
    pair = overlapping_rows(others, range(len(grid.numbers)))
    if pair and column.texts[pair[0]] != column.texts[pair[1]]:
        rows = " and ".join(str(grid.numbers[r]) for r in pair)
        cause = f"{column.name!r} was read as an attribute, so rows {rows} count one product twice"
        yield grid.doubt(column, None, f"{cause}; mark it {mark}, or else [keep]")
