"""The ways in which one cell can stand for several values, and which values those are."""

import bisect
import enum
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tupelo.formats.catalogue import words

_N = r"[-+\N{MINUS SIGN}]?\d{1,30}(?:[.,]\d{1,30})?"
_UNIT = r"""(?: ?((?!(?:to|and|or|bis)\b)[^\W\d][^\s\d,;.<>=()\[\]-]{0,7}|[%°"][a-z]?))?"""
_QUANTITY = re.compile(rf"({_N}){_UNIT}")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_POINTED_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_DASHED = re.compile(
    rf"(?:from )?({_N}){_UNIT} ?(?:[-\N{{EN DASH}}\N{{EM DASH}}~…]|\.\.\.?|to|bis) ?({_N}){_UNIT}"
)
_BRACKETED = re.compile(rf"([\[(\]]) ?({_N}) ?(?:\.\.\.?|…) ?({_N}) ?([\])\[]){_UNIT}")
_BOUND = re.compile(
    rf"(>=|<=|=>|=<|[<>≥≤]|up to|from|min\.?|max\.?|over|under|above|below) ?({_N}){_UNIT}"
)
_UPWARDS = re.compile(rf"({_N}){_UNIT} ?(?:\+|or more|and (?:up|above|over))")
_BOTH_BOUNDS = re.compile(r"([<>≥≤=].*?\d\S*?) ?(?:,|;|and|&&?)? ?([<>≥≤].*)")
_NEGATION = re.compile(
    r"(<>|!=|≠|!|¬) ?(.+)|(?:not|nicht|except|(?:all|any|anything) (?:but|except))(?: |(?=\())(.+)",
    re.IGNORECASE,
)
_NEGATION_AGAIN = re.compile(r"(?:[,;]| and) ?(?:<>|!=|≠|not ) ?", re.IGNORECASE)
"""In "not S, not M" and in "not S, M" alike, both are denied."""
_WRAPPED = re.compile(r'\{(.+)\}|\((.+)\)|\[(.+)\]|"([^"]+)"|= ?(.+)')
_SEPARATORS = [re.compile(p) for p in (r";", r",(?!\d)|(?<!\d),|(?i: or | oder )", r",", r"/")]
_LOWER = {">=": False, "=>": False, "≥": False, "from": False, "min": False}
_LOWER |= {">": True, "over": True, "above": True}
_STRICTLY_UNDER = "<", "under", "below"
_INFINITY = Decimal("Infinity")
_MOST_DEPTH = 4
_MOST_GENERATED = 100_000


class Form(enum.Enum):
    """How a cell is written."""

    ANY = "any value"
    DASH = "any value, or none"
    NEGATION = "every value but some"
    BOUNDS = "the numbers within bounds"
    RANGE = "a range of numbers"
    LIST = "several values"
    SLASHES = "one of several values"


class Interval(NamedTuple):
    """An end that is `open` is not within it."""

    low: Decimal = -_INFINITY
    high: Decimal = _INFINITY
    low_open: bool = False
    high_open: bool = False
    unit: str | None = None


class Notation(NamedTuple):
    """A text taken apart. A negation has one part, which is what it denies."""

    form: Form
    parts: tuple[str, ...] = ()
    interval: Interval | None = None


class Meaning(NamedTuple):
    """The values with these texts or, if `negated`, all the others."""

    texts: tuple[str, ...]
    negated: bool = False


EVERY = Meaning((), negated=True)


def parsed(text: str, lines: Mapping[str, list[str]]) -> Notation | None:
    """Return how the text would be read, were it no value's own name."""
    key = text.casefold()
    if key in words.ANY or key in words.DASHES:
        return Notation(Form.ANY if key in words.ANY else Form.DASH)
    if text.isalnum():
        return None
    if text in lines:
        return Notation(Form.LIST, tuple(line.rstrip(",;/ ") or line for line in lines[text]))
    if interval := _interval(key):
        dashed = _DASHED.fullmatch(key) or _UPWARDS.fullmatch(key)
        return Notation(Form.RANGE if dashed else Form.BOUNDS, interval=interval)
    if negation := _NEGATION.fullmatch(text):
        return Notation(Form.NEGATION, (_NEGATION_AGAIN.sub(", ", negation[2] or negation[3]),))
    if wrapped := _WRAPPED.fullmatch(text):
        return Notation(Form.LIST, (wrapped[wrapped.lastindex or 0].strip(),))
    for separator in _SEPARATORS:
        parts = tuple(part.strip() for part in separator.split(text))
        if len(parts) > 1 and all(parts):
            return Notation(Form.SLASHES if separator.pattern == "/" else Form.LIST, parts)
    return None


def quantity(text: str) -> tuple[Decimal, str | None] | None:
    """Return the number and the unit of a text such as 28 mm."""
    found = _QUANTITY.fullmatch(text.casefold())
    return (_number(found[1]), found[2]) if found else None


def whole_numbers(notation: Notation | None) -> Meaning | None:
    """Return the integers of an interval between two, if they are not too many."""
    if not notation or not (interval := notation.interval) or interval.unit:
        return None
    low, high = interval.low, interval.high
    if high - low >= _MOST_GENERATED or low != int(low) or high != int(high):
        return None
    return Meaning(
        tuple(map(str, range(int(low) + interval.low_open, int(high) + 1 - interval.high_open)))
    )


class Resolver:
    """Reads notation against the texts that are known to be an attribute's values."""

    def __init__(self, values: Iterable[str], lines: Mapping[str, list[str]]) -> None:
        self._values: dict[str, str] = {}
        for text in values:
            self._values.setdefault(text.casefold(), text)
        self._lines = lines

    def knows(self, text: str) -> bool:
        """Return whether the text is a value."""
        return text.casefold() in self._values

    def meaning(self, notation: Notation, lenient: bool = False, depth: int = 0) -> Meaning | None:
        """Return None if it fits no values. If `lenient`, a list may bring in new ones."""
        if notation.form in (Form.ANY, Form.DASH):
            return EVERY if (self._values or lenient) and not depth else None
        if notation.interval:
            within = self._within(notation.interval)
            return None if within is None or not (within or lenient or depth) else Meaning(within)
        found = [self._part(part, lenient, depth + 1) for part in notation.parts]
        known = [each for each in found if each is not None]
        if not lenient and len(known) < min(2, len(found)):
            return None
        parts = [each or Meaning((part,)) for each, part in zip(found, notation.parts, strict=True)]
        texts = tuple(text for part in parts for text in part.texts)
        if not (texts or lenient):
            return None
        negated = notation.form is Form.NEGATION or parts[0].negated
        return Meaning(texts, negated) if negated or not any(p.negated for p in parts) else None

    def _part(self, text: str, lenient: bool, depth: int) -> Meaning | None:
        if (value := self._values.get(text.casefold())) is not None:
            return Meaning((value,))
        notation = parsed(text, self._lines) if depth < _MOST_DEPTH else None
        if notation is None or notation.form is Form.SLASHES:  # 1/2 in a list may be one value
            lenient = False
        return notation and self.meaning(notation, lenient, depth)

    def _within(self, interval: Interval) -> tuple[str, ...] | None:
        numbers, texts, units = self._quantities
        if len((units | {interval.unit}) - {None}) > 1 or self._has_unclear_numbers:
            return None  # they cannot be compared
        first = (bisect.bisect_right if interval.low_open else bisect.bisect_left)(
            numbers, interval.low
        )
        end = (bisect.bisect_left if interval.high_open else bisect.bisect_right)(
            numbers, interval.high
        )
        return tuple(texts[first:end])

    @cached_property
    def _has_unclear_numbers(self) -> bool:
        """Such as 1,000 or 1 1/2, or 1.000 beside 800."""
        texts = [text for text in self._values if text[:1].isdigit()]
        pointed = any(map(_POINTED_THOUSANDS.match, texts)) and any(t[:3].isdigit() for t in texts)
        return pointed or any(
            _THOUSANDS.match(t) or not (quantity(t) or _interval(t)) for t in texts
        )

    @cached_property
    def _quantities(self) -> tuple[list[Decimal], list[str], set[str | None]]:
        found = [(q, text) for text in self._values.values() if (q := quantity(text))]
        found.sort(key=lambda each: each[0][0])
        units = {unit for (_, unit), _ in found}
        return [q[0] for q, _ in found], [text for _, text in found], units


def _number(text: str) -> Decimal:
    return Decimal(text.replace(",", ".").replace("\N{MINUS SIGN}", "-"))


def _interval(key: str) -> Interval | None:
    if len(key) > 100 or _THOUSANDS.search(key):
        return None
    found: Interval | None = None
    if (m := _DASHED.fullmatch(key)) and (m[2] == m[4] or not m[2]):
        found = Interval(_number(m[1]), _number(m[3]), unit=m[4])
    elif m := _BRACKETED.fullmatch(key):
        found = Interval(_number(m[2]), _number(m[3]), m[1] != "[", m[4] != "]", m[5])
    elif m := _UPWARDS.fullmatch(key):
        found = Interval(_number(m[1]), unit=m[2])
    elif m := _BOUND.fullmatch(key):
        word, number = m[1].rstrip("."), _number(m[2])
        if word in _LOWER:
            return Interval(low=number, low_open=_LOWER[word], unit=m[3])
        return Interval(high=number, high_open=word in _STRICTLY_UNDER, unit=m[3])
    elif (m := _BOTH_BOUNDS.fullmatch(key)) and (a := _interval(m[1])) and (b := _interval(m[2])):
        a, b = (a, b) if a.low > b.low else (b, a)
        if a.high == _INFINITY == -b.low:  # "<5, >20" is no interval but a list
            found = Interval(a.low, b.high, a.low_open, b.high_open, a.unit or b.unit)
    return found if found and found.low <= found.high else None
