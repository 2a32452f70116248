"""Prices as people write them: 1,299.00, 1.299,00 €, EUR 12, +50, included."""

import re
from decimal import Decimal
from typing import NamedTuple

from tupelo.formats.catalogue import words
from tupelo.formats.catalogue.grid import Column, Grid
from tupelo.model.costs import exact
from tupelo.model.errors import InputError

_SYMBOLS = {"€": "EUR", "£": "GBP", "₹": "INR", "zł": "PLN", "Kč": "CZK", "US$": "USD"}
_CURRENCY = r"[A-Z]{3}|US\$|[€$£¥₹₩₽₺₪]|zł|Kč|kr\.?|Fr\.?"
_SIGN = r"[-+\N{MINUS SIGN}\N{EN DASH}]"
_GAPS = "' \N{RIGHT SINGLE QUOTATION MARK}"
"""Besides a point or a comma, these may part the thousands."""
_PRICE = re.compile(
    rf"({_SIGN})? ?({_CURRENCY})? ?({_SIGN})? ?([\d.,][\d.,{_GAPS}]{{0,40}}?)"
    rf"(?:[.,][-\N{{EN DASH}}]{{1,2}})? ?({_CURRENCY})?"
)
_CODES = "EUR USD GBP CHF JPY CNY CAD AUD NZD SEK NOK DKK PLN CZK HUF INR BRL MXN ZAR KRW SGD HKD"
_IN_HEADER = re.compile(rf"(?<![a-z])({_CODES.replace(' ', '|')}|[€$£¥₹])(?![a-z])", re.IGNORECASE)
_FREE = words.DASHES | {
    "",
    "free",
    "included",
    "incl.",
    "standard",
    "std",
    "no charge",
    "n/c",
    "inkl.",
}
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
"""Thousands, or thousandths."""
_NUMBERS = {
    point: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?:[{other}{_GAPS}]\d{{2,3}})*"
        rf"[{other}{_GAPS}]\d{{3}})(?:[{point}](\d+))?"
    )
    for point, other in (".,", ",.")
}


class _Written(NamedTuple):
    negative: bool
    digits: str
    currency: str | None


def is_price(text: str) -> bool:
    """Return whether the text could be one."""
    return _written(text) is not None


def prices_in(grid: Grid, column: Column, notices: list[str]) -> list[int | Decimal]:
    """Return each row's price. The column's other cells tell whether 1.299 has a decimal point."""
    written = {text: _written(text) for text in dict.fromkeys(column.texts)}
    clear = [w.digits for w in written.values() if w and not _EITHER_WAY.fullmatch(w.digits)]
    points = [p for p, number in _NUMBERS.items() if all(map(number.fullmatch, clear))]
    prices: dict[str, int | Decimal] = {}
    for text, each in written.items():
        try:
            if each is None:
                raise InputError(f"{text!r} is not a price; write a number, such as 1299.50")
            own = [p for p, number in _NUMBERS.items() if number.fullmatch(each.digits)]
            if text in grid.sheet.decimals:
                own = ["."]
            elif _EITHER_WAY.fullmatch(each.digits):
                if len(points) == 1:
                    own = points
                elif "," in each.digits:
                    raise InputError(f"{text!r} can be read in two ways; {_plainly(each.digits)}")
                else:
                    cause = f"{text!r} was read with a decimal point; {_plainly(each.digits)}"
                    notices.append(grid.doubt(column, column.texts.index(text), cause))
                    points = own = ["."]
            prices[text] = _amount(each, own[0])
        except InputError as error:
            raise grid.error(column, column.texts.index(text), str(error)) from None
    return list(map(prices.__getitem__, column.texts))


def currency_of(grid: Grid, column: Column, known: str | None) -> str | None:
    """Return the currency of the column and of those before it, which must be the same."""
    in_name = _IN_HEADER.search(column.name)
    said: list[tuple[str | None, str | None]] = [
        (column.currency or (in_name and in_name[1]), None)
    ]
    said += [(w.currency, text) for text in dict.fromkeys(column.texts) if (w := _written(text))]
    for currency, text in said:
        if currency:
            code = _SYMBOLS.get(currency, currency.upper() if len(currency) == 3 else currency)
            if known and code != known and not _may_be_alike(code, known):
                row = None if text is None else column.texts.index(text)
                raise grid.error(column, row, f"this price is in {code}, but others are in {known}")
            known = known if known and len(known) >= len(code) else code
    return known


def _may_be_alike(one: str, other: str) -> bool:
    """Many currencies share a sign."""
    sign, code = sorted((one, other), key=lambda each: each.isalpha() and each.isupper())
    codes = {
        "$": "USD CAD AUD NZD SGD HKD MXN",
        "¥": "JPY CNY",
        "kr": "SEK NOK DKK ISK",
        "fr": "CHF",
    }
    return code in codes.get(sign.casefold().rstrip("."), "").split()


def _written(text: str) -> _Written | None:
    if text.casefold() in _FREE:
        return _Written(False, "0", None)
    bracketed = text[0] + text[-1] == "()"  # as accountants write a negative number
    found = _PRICE.fullmatch(text[1:-1] if bracketed else text)
    if not found or (found[2] and found[5]) or bracketed + bool(found[1]) + bool(found[3]) > 1:
        return None
    if not any(number.fullmatch(found[4]) for number in _NUMBERS.values()):
        return None
    negative = bracketed or (found[1] or found[3] or "+") != "+"
    return _Written(negative, found[4], found[2] or found[5])


def _amount(written: _Written, point: str) -> int | Decimal:
    whole, _, fraction = written.digits.partition(point)
    number = "-" * written.negative + "".join(filter(str.isdigit, whole or "0"))
    return exact(Decimal(f"{number}.{fraction}") if fraction else int(number))


def _plainly(digits: str) -> str:
    return f"write {digits[:-4]}{digits[-3:]} or {digits[:-4]}.{digits[-3:]}0"
