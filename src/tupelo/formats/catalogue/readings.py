"""Which cells of an attribute are notation, and which are values that only look like it.

A cell is a value's own name wherever that makes sense. It is read as notation if its column is
marked so, or if as a name it would match nothing.
"""

import re
from collections import Counter
from collections.abc import Iterator

from tupelo.formats.catalogue import words
from tupelo.formats.catalogue.grid import Column, Grid, Kind, Use
from tupelo.formats.catalogue.marks import Role
from tupelo.formats.catalogue.notation import (
    Form,
    Meaning,
    Notation,
    Resolver,
    parsed,
    whole_numbers,
)

_LIKE_NAMES = Form.RANGE, Form.SLASHES
"""Values are often called 3-5 or black/white."""

_ONE_NUMBER = re.compile(r"\d+[,/]\d+")
_SHORT = 12


def parts_of(text: str) -> list[str]:
    """Return the alternatives in S|M."""
    return [part.strip() for part in text.split("|")] if "|" in text else [text]


class Readings:
    """`of` has the meaning of each text that is notation, column by column."""

    def __init__(self, uses: list[Use], notices: list[str]) -> None:
        self.of: dict[Column, dict[str, Meaning]] = {column: {} for _, column in uses}
        self._uses = uses
        self._texts = {
            column: dict.fromkeys(
                part for text in dict.fromkeys(column.texts) for part in parts_of(text)
            )
            for _, column in uses
        }
        self._keys = {c: {text.casefold() for text in texts} for c, texts in self._texts.items()}
        allowed = [(g, c) for g, c in uses if g.kind is Kind.ALLOWED and c.texts]
        self._tables = Counter(key for _, column in allowed for key in self._keys[column] - {"*"})
        self._closed = [self._keys[c] for _, c in allowed if "*" not in self._keys[c]]
        self._listed = {key for grid, c in uses if grid.is_list for key in self._keys[c]}
        self._lines = {text: lines for grid, _ in uses for text, lines in grid.sheet.lines.items()}
        kept = any(column.role is Role.KEEP for _, column in uses)
        distinct = {text for texts in self._texts.values() for text in texts}
        self._notations = {t: n for t in distinct if (n := parsed(t, self._lines))}
        if self._notations:
            self._decide(kept)
            if not kept:
                notices += self._doubts()

    def _decide(self, kept: bool) -> None:
        named = {
            notation.form
            for text, notation in self._notations.items()
            if notation.form in _LIKE_NAMES and self._is_agreed(text.casefold())
            if not self._matches_nothing(text.casefold()) and not self._in_marked_list(text)
        }
        values: list[str] = []
        open_: list[tuple[Grid, Column, str, Notation]] = []
        sharers: dict[str, set[Column]] = {}
        for grid, column in self._uses:
            marked = column.role is Role.NOTATION
            for text in self._texts[column]:
                notation, key = self._notations.get(text), text.casefold()
                if notation and marked and grid.is_list:
                    if numbers := whole_numbers(notation):
                        self.of[column][text] = numbers
                        values += numbers.texts
                        continue
                elif notation and key in self._listed and not self._in_marked_list(text):
                    notation = None
                if notation and (marked or (not kept and self._is_free(key, notation, named))):
                    open_.append((grid, column, text, notation))
                    for part in notation.parts if notation.form is Form.LIST else ():
                        sharers.setdefault(part, set()).add(column)
                elif text != "*" and (grid.kind is not Kind.PRICES or not self._tables):
                    values.append(text)
        values += [p for p, columns in sharers.items() if len(columns) > 1 and not parsed(p, {})]
        resolver = Resolver(values, self._lines)
        # The marked lists go first, since they bring in values that a range may hold.
        for _, column, _, notation in open_:
            if column.role is Role.NOTATION and notation.form in (Form.LIST, Form.SLASHES):
                values += (resolver.meaning(notation, lenient=True) or Meaning(())).texts
        self._resolver = resolver = Resolver(values, self._lines)
        for grid, column, text, notation in open_:
            if meaning := resolver.meaning(notation, lenient=column.role is Role.NOTATION):
                self.of[column][text] = meaning
            elif column.role is Role.NOTATION:
                cause = f"{text!r} cannot be applied to the values of {column.name}"
                raise grid.error(column, _row(column, text), cause)
        # Beside bounds that hold some values, those that hold none are no name either.
        if any(n.interval and text in self.of[column] for _, column, text, n in open_):
            for _, column, text, notation in open_:
                if notation.interval and (meaning := resolver.meaning(notation, lenient=True)):
                    self.of[column][text] = meaning

    def _in_marked_list(self, text: str) -> bool:
        return any(
            g.is_list and c.role is Role.NOTATION and text in self._texts[c] for g, c in self._uses
        )

    def _is_agreed(self, key: str) -> bool:
        """Return whether a list, or more than one table, has it."""
        return key in self._listed or self._tables[key] > 1

    def _matches_nothing(self, key: str) -> bool:
        unknown = bool(self._tables) and key not in self._tables
        return unknown or any(key not in keys for keys in self._closed)

    def _is_free(self, key: str, notation: Notation, named: set[Form]) -> bool:
        """Return whether the text may be given a meaning other than its own."""
        if key in self._listed or notation.form in named:
            return False
        if notation.form in _LIKE_NAMES and self._tables[key] > 1 and not self._listed:
            return False
        return self._matches_nothing(key)

    def _doubts(self) -> Iterator[str]:
        """Yield one for each form of text whose reading could as well have been the other."""
        seen: set[tuple[Form, bool]] = set()
        for grid, column in self._uses:
            for text in self._texts[column] if column.role is Role.PLAIN else ():
                if not (notation := self._notations.get(text)):
                    continue
                read = text in self.of[column]
                if (notation.form, read) in seen:
                    continue
                if read and notation.form is Form.DASH:
                    cause = "was read as any value; write * for that, or none for an absent part"
                elif read and _ONE_NUMBER.fullmatch(text):
                    mend = f"write {'|'.join(notation.parts)} for that, or mark the column [keep]"
                    cause = f"was read as two values; {mend}"
                elif not read and self._may_be_notation(grid, column, text, notation):
                    mend = f"if it means {_gloss(notation)}, mark the column [notation]"
                    cause = f"was read as one value of {column.name}; {mend}; if not, [keep]"
                else:
                    continue
                seen.add((notation.form, read))
                yield grid.doubt(column, _row(column, text), f"{text!r} {cause}")

    def _may_be_notation(self, grid: Grid, column: Column, text: str, notation: Notation) -> bool:
        key, form = text.casefold(), notation.form
        if key in self._listed or self._is_dead(key):  # that gets a doubt of its own
            return False
        agreed = self._tables[key] > 1
        if form is Form.DASH:
            rows = [r for r, each in enumerate(column.texts) if each == text]
            others = [each.texts for each in grid.attributes if each is not column]
            absent = all(
                any(t[r].casefold() in words.NONE - words.DASHES for t in others) for r in rows
            )
            return not absent and not words.truths(set(column.texts))
        if form is Form.ANY:
            return key in words.SURELY_ANY or not agreed
        if form is Form.NEGATION and not key[0].isalpha():
            return True
        if agreed and (form in _LIKE_NAMES or form is Form.NEGATION):
            return False
        if _ONE_NUMBER.fullmatch(text):
            return not agreed and all(map(self._resolver.knows, notation.parts))
        if self._resolver.meaning(notation):
            return True
        if agreed or form not in (Form.LIST, Form.SLASHES) or len(notation.parts) < 2:
            return False
        terse = all(" " not in part and len(part) <= _SHORT for part in notation.parts)
        return any(map(self._resolver.knows, notation.parts)) or (terse and form is Form.LIST)

    def _is_dead(self, key: str) -> bool:
        return any(
            key not in self._keys[column]
            and "*" not in self._keys[column]
            and not any(meaning.negated for meaning in self.of[column].values())
            for grid, column in self._uses
            if grid.kind is Kind.ALLOWED and column.texts
        )


def _gloss(notation: Notation) -> str:
    return "any value" if notation.form is Form.DASH else notation.form.value


def _row(column: Column, part: str) -> int:
    return next(r for r, text in enumerate(column.texts) if part in parts_of(text))
