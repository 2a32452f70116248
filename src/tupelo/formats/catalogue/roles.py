"""What each column is for, where no mark says so, and the tables that some roles divide."""

from collections.abc import Iterator

from tupelo.formats.catalogue import money, words
from tupelo.formats.catalogue.grid import Column, Grid, Kind, Use, uses_in
from tupelo.formats.catalogue.marks import Role
from tupelo.formats.catalogue.readings import parts_of


def with_roles(grids: list[Grid], notices: list[str], price_list: bool = False) -> list[Grid]:
    """Return the tables, of which each has only rows of one kind."""
    for grid in grids if price_list else ():  # there, a header needs no mark to be believed
        for column in grid.having(Role.PLAIN):
            if words.PRICE_HEADER.fullmatch(column.name):
                grid.assign(column, Role.PRICE)
            elif words.DESCRIPTION_HEADER.fullmatch(column.name):
                grid.assign(column, Role.DESCRIPTION)
    for uses in uses_in(grids).values():
        if all(column.role is Role.PLAIN and len(grid.attributes) > 1 for grid, column in uses):
            _infer(uses, notices)
    found: list[Grid] = []
    for grid in grids:
        grid.sheet.check_values(c.index for c in grid.columns if c.role is not Role.IGNORE)
        _settle(grid)
        found += _by_attribute(grid) if grid.having(Role.VALUE) else _by_verdict(grid)
    return found


def data_mark(name: str) -> str | None:
    """Return the mark for a column whose header suggests facts about rows, and no attribute."""
    if words.PRICE_HEADER.fullmatch(name):
        return "[price]"
    patterns = words.DESCRIPTION_HEADER, words.REMARK_HEADER, words.ROW_NUMBER_HEADER
    return "[ignore]" if any(p.fullmatch(name) for p in (*patterns, words.DATA_HEADER)) else None


def _infer(uses: list[Use], notices: list[str]) -> None:
    """A column that could be an attribute stays one, and gets a doubt if it looks like data."""
    grid, column = uses[-1]
    name, cells = column.name, [set(each.texts) for _, each in uses]
    texts = set().union(*cells)
    if not (role := _likely_role(name, texts, uses)):
        return
    if role in (Role.ALLOWED, Role.FORBIDDEN):
        for grid, column in uses:
            if "" in column.texts and len(set(column.texts)) == 2:
                grid.assign(column, role)
            else:
                cause = f"{name!r} was read as an attribute, so every row counts alike"
                mend = f"if it says which rows are {role}, mark it [{role}]; if not, [keep]"
                notices.append(grid.doubt(column, None, f"{cause}; {mend}"))
        return
    allowed = [own for own, (g, _) in zip(cells, uses, strict=True) if g.kind is Kind.ALLOWED]
    if "" in texts or _share_nothing(name, allowed) or (not allowed and role is not Role.PRICE):
        for grid, column in uses:
            grid.assign(column, role)
        if role is Role.PRICE:
            cause = f"{name!r} was read as prices, which add up; if that is right, mark it [price]"
            notices.append(grid.doubt(column, None, cause))
    elif len(uses) > 1 or (role is Role.IGNORE and _is_surely_data(column)):
        cause = f"{name!r} was read as an attribute"
        cause += f", which ties this table to {uses[0][0].sheet.name!r}" * (len(uses) > 1)
        mend = f"if it is only data, mark it {data_mark(name) or '[default]'}; if not, [keep]"
        notices.append(grid.doubt(column, None, f"{cause}; {mend}"))


def _share_nothing(name: str, columns: list[set[str]]) -> bool:
    """Return whether these columns of data, as an attribute, would leave no product."""
    if len(columns) < 2 or words.ROW_NUMBER_HEADER.fullmatch(name):  # those may be part numbers
        return False
    keys = [{part.casefold() for text in own for part in parts_of(text)} for own in columns]
    return not set.intersection(*keys) and not any("*" in own for own in keys)


def _is_surely_data(column: Column) -> bool:
    """A part number is an attribute, but hardly one that counts the rows."""
    counts = all(text.rstrip(".") == str(r) for r, text in enumerate(column.texts, 1))
    return counts or bool(words.REMARK_HEADER.fullmatch(column.name))


def _likely_role(name: str, texts: set[str], uses: list[Use]) -> Role | None:
    spelt_out = {text.casefold() for text in texts} in (
        {"allowed", "forbidden"},
        {"valid", "invalid"},
    )
    if (words.ALLOWED_HEADER.fullmatch(name) or spelt_out) and words.truths(texts):
        return Role.ALLOWED
    if words.FORBIDDEN_HEADER.fullmatch(name) and words.truths(texts):
        return Role.FORBIDDEN
    if words.PRICE_HEADER.fullmatch(name):
        return Role.PRICE if all(map(money.is_price, texts)) else None
    if words.DESCRIPTION_HEADER.fullmatch(name):
        return Role.DESCRIPTION
    if words.REMARK_HEADER.fullmatch(name):
        return Role.IGNORE
    if words.ROW_NUMBER_HEADER.fullmatch(name):
        filled = [[text for text in column.texts if text] for _, column in uses]
        numbered = all(text[-1:].isdigit() or text[-2:-1].isdigit() for text in texts if text)
        return Role.IGNORE if numbered and all(len(set(f)) == len(f) for f in filled) else None
    if words.DATA_HEADER.fullmatch(name):
        last = all(column is not grid.columns[0] for grid, column in uses)
        numeric = all(text[:1].isdigit() for text in texts if text)
        return Role.IGNORE if last and numeric and "" not in texts and len(uses) > 1 else None
    if name.casefold() in ("default", "group") and all(_is_annotated_list(g) for g, _ in uses):
        if name.casefold() == "group":
            return Role.GROUP if "" in texts else None
        return Role.DEFAULT if words.truths(texts) else None
    return None


def _is_annotated_list(grid: Grid) -> bool:
    names = [column.name for column in grid.attributes]
    return sum(not data_mark(n) and n.casefold() not in ("default", "group") for n in names) == 1


def _settle(grid: Grid) -> None:
    """Refuse marks that do not go together, and take the table's kind from its name."""
    first, width = grid.columns[0], len(grid.attributes)
    named, valued = grid.having(Role.ATTRIBUTE), grid.having(Role.VALUE)
    is_base_price = len(grid.numbers) == 1 and grid.having(Role.PRICE)
    if named or valued:
        if len(named) != 1 or len(valued) != 1:
            raise grid.error(
                first, None, "one [attribute] column and one [value] column go together"
            )
        if width:
            cause = "beside [attribute] and [value], every column needs a mark, such as [ignore]"
            raise grid.error(grid.attributes[0], None, cause)
    elif not (width or is_base_price or len(grid.having(Role.IGNORE)) == len(grid.columns)):
        raise grid.error(first, None, "no column of this table names an attribute")
    if len({column.name.casefold() for column in grid.attributes}) < width:
        raise grid.error(grid.attributes[-1], None, "the header names an attribute twice")
    for column in grid.having(Role.GROUP) + grid.having(Role.DEFAULT):
        if width > 1:
            cause = f"[{column.role}] is about single values, so it needs a table of one attribute"
            raise grid.error(column, None, cause)
    if grid.kind is Kind.FORBIDDEN and (prices := grid.having(Role.PRICE)):
        raise grid.error(prices[0], None, "forbidden rows cannot have prices")
    annotated = any(column.role.annotates for column in grid.columns)
    if not width or (annotated and words.PRICES_SHEET.search(grid.sheet.name)):
        grid.kind = Kind.PRICES


def _by_verdict(grid: Grid) -> Iterator[Grid]:
    """Part the rows that a column allows from those that it forbids."""
    verdicts = grid.having(Role.ALLOWED) + grid.having(Role.FORBIDDEN)
    if not verdicts:
        yield grid
        return
    column = verdicts[-1]
    if not grid.attributes:
        raise grid.error(column, None, "no column of this table names an attribute")
    if len(verdicts) > 1 or (grid.kind is Kind.FORBIDDEN and column.role is Role.ALLOWED):
        raise grid.error(column, None, "the table says in two ways which rows are allowed")
    said = truths_in(grid, column)
    if "" in column.texts and not all(
        yes or not t for yes, t in zip(said, column.texts, strict=True)
    ):
        raise grid.error(column, column.texts.index(""), "the cell is empty; write yes or no")
    fine = [yes == (column.role is Role.ALLOWED) for yes in said]
    if any(fine) and grid.kind is not Kind.FORBIDDEN:
        yield grid.only([r for r, each in enumerate(fine) if each], grid.kind)
    if not all(fine):
        yield grid.only([r for r, each in enumerate(fine) if not each], Kind.FORBIDDEN)


def truths_in(grid: Grid, column: Column) -> list[bool]:
    """Return whether each row says yes."""
    truths = words.truths(set(column.texts))
    if truths is None:
        r = next(r for r, text in enumerate(column.texts) if not words.truths({text}))
        raise grid.error(column, r, f"{column.texts[r]!r} is neither yes nor no")
    return list(map(truths.__getitem__, column.texts))


def _by_attribute(grid: Grid) -> Iterator[Grid]:
    """Part a table in which each row names its attribute. Without a value, it describes that."""
    (names,), (values,) = grid.having(Role.ATTRIBUTE), grid.having(Role.VALUE)
    rows: dict[tuple[str, bool], list[int]] = {}
    for r, (name, value) in enumerate(zip(names.texts, values.texts, strict=True)):
        if not name:
            raise grid.error(names, r, "the cell is empty; name an attribute")
        rows.setdefault((name, not value), []).append(r)
    for (name, whole), own in rows.items():
        part = grid.only(own, Kind.PRICES)
        (column,) = part.having(Role.VALUE)
        part.assign(column, Role.PLAIN)
        column.name, part.of_attribute = name, whole
        column.texts = [text or "*" for text in column.texts]
        yield from _by_verdict(part)
