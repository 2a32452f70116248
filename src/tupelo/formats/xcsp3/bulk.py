"""Rows such as (1,-20,*)(3,4,5), parsed by whole-array operations.

These functions accept only text that they have proved well formed. They return None for
anything else, right or wrong, and leave the judgement to the exact parser.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Bytes: TypeAlias = NDArray[np.uint8]
_Mask: TypeAlias = NDArray[np.bool_]
_Places: TypeAlias = NDArray[np.intp]
_Numbers: TypeAlias = NDArray[np.signedinteger[Any]]

Block: TypeAlias = tuple[_Numbers, _Mask | None]
"""The cells, of shape (arity, rows), and which of them are stars if any may be."""

_OPEN, _CLOSE, _STAR, _PLUS, _COMMA, _MINUS, _ZERO = b"()*+,-0"
_BLANKS = b" \t\r\n"
_ALL_BUT_PUNCTUATION = bytes(range(256)).translate(None, b"(,)")
DIGITS_AS_ZERO = bytes.maketrans(b"123456789", b"000000000")

_SHORT_BYTES = 600
"""Python converts this much text in the time that `_any_numbers` spends on calling NumPy."""

_LOW_BYTES = np.array([256**count - 1 for count in range(9)], np.uint64)
_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)

_TYPE_BY_PLACE = [np.int8] * 2 + [np.int16] * 2 + [np.int32] * 5 + [np.int64] * 9
"""The narrowest type for a number of 1, 2, ... 18 digits. One more digit could overflow."""


def parse_block(text: str, arity: int) -> Block | None:
    """Return the rows in `text`, or None if they need the exact parser."""
    written = text.encode().strip()
    spaced = b" " in written or b"\n" in written or b"\t" in written or b"\r" in written
    packed = written.translate(None, _BLANKS) if spaced else written
    if not (packed.startswith(b"(") and packed.endswith(b")")):
        return None
    block = (
        _single_digits(packed, arity) or _few_numbers(packed, arity) or _any_numbers(packed, arity)
    )
    # Dropping the blanks must not have made one number of two, as in (1 2,3).
    if block and spaced and _count_words(written) != block[0].size:
        return None
    return block


def parse_words(text: str, arity: int) -> tuple[list[str], _Places] | None:
    """Return the cells' distinct texts in order of appearance, and the columns as places there."""
    written = text.encode()
    marks = written.translate(None, _ALL_BUT_PUNCTUATION)
    rows = len(marks) // (arity + 1)
    if marks != (b"(" + b"," * (arity - 1) + b")") * rows:
        return None
    places = np.flatnonzero(_punctuation(np.frombuffer(written, np.uint8))).reshape(rows, arity + 1)
    starts, ends = places[:, :-1].ravel() + 1, places[:, 1:].ravel()
    # Each of the gaps before, between and after the rows must be blank.
    has_gaps = (ends - starts).sum() + len(marks) < len(written)
    if has_gaps and (b")%b(" % written.translate(None, _BLANKS)).count(b")(") != rows + 1:
        return None
    firsts, unsure = _firsts_by_hash(written, starts, ends - starts)
    seen: dict[bytes, int] = {}
    words = _slices(written, starts[unsure], ends[unsure])
    firsts[unsure] = list(map(seen.setdefault, words, unsure.tolist()))
    chosen = np.flatnonzero(firsts == np.arange(len(firsts)))
    numbers = np.empty_like(firsts)
    numbers[chosen] = np.arange(len(chosen))
    distinct = list(map(bytes.decode, _slices(written, starts[chosen], ends[chosen])))
    return distinct, numbers.take(firsts.reshape(rows, arity).T)


def _firsts_by_hash(written: bytes, starts: _Places, lengths: _Places) -> tuple[_Places, _Places]:
    """Return the first word with each word's hash, and the words that may differ from theirs."""
    # The eight bytes from each place on, as one number.
    eights = np.ndarray(len(written), "<u8", written + bytes(7), strides=1)
    pieces = [lengths.view(np.uint64)]
    # Every word pays for each byte hashed, so those of over twice the mean length stay unsure.
    hashed = min(lengths.max(initial=0), 2 * len(written) // (len(lengths) + 1))
    for offset in range(0, hashed, 8):
        masks = _LOW_BYTES.take(lengths - offset, mode="clip")
        pieces.append(eights.take(starts + offset, mode="clip") & masks)
    hashes = np.zeros(len(starts), np.uint64)
    for piece in pieces:
        hashes = (hashes + piece) * _HASH_FACTOR
    slots, table = (hashes >> np.uint64(48)).view(np.int64), np.empty(1 << 16, np.intp)
    table[slots[::-1]] = np.arange(len(slots))[::-1]  # the last write stays
    firsts, unsure = table.take(slots), lengths > hashed
    for piece in pieces:
        unsure |= piece.take(firsts) != piece
    return firsts, np.flatnonzero(unsure)


def _slices(written: bytes, starts: _Places, ends: _Places) -> list[bytes]:
    return [written[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]


def _punctuation(text: _Bytes) -> _Mask:
    marks: _Mask = (text == _COMMA) | (text == _OPEN) | (text == _CLOSE)
    return marks


def _single_digits(packed: bytes, arity: int) -> Block | None:
    """If every number has one digit, the text already is a matrix."""
    width = 2 * arity + 1
    rows, extra = divmod(len(packed), width)
    if extra or packed.translate(DIGITS_AS_ZERO) != (b"(" + b"0," * (arity - 1) + b"0)") * rows:
        return None
    digits = np.ndarray((arity, rows), np.int8, packed, offset=1, strides=(2, width))
    cells = digits.copy()
    cells -= _ZERO
    return cells, None


def _few_numbers(packed: bytes, arity: int) -> Block | None:
    """Split a short text of numbers in plain Python."""
    if len(packed) > _SHORT_BYTES:
        return None
    marks = packed.translate(None, b"-0123456789")
    if marks != (b"(" + b"," * (arity - 1) + b")") * (len(marks) // (arity + 1)):
        return None
    try:
        numbers = list(map(int, packed[1:-1].replace(b")(", b",").split(b",")))
        narrow = min(numbers) >= -128 and max(numbers) < 128
        cells: _Numbers = np.array(numbers, np.int8 if narrow else np.int64)
    except (ValueError, OverflowError):
        return None
    return cells.reshape(-1, arity).T, None


def _any_numbers(packed: bytes, arity: int) -> Block | None:
    text = np.frombuffer(packed, np.uint8)
    punctuation = _punctuation(text)
    ends = np.flatnonzero(punctuation[1:] > punctuation[:-1])  # the last byte of each cell
    if not _is_table(text, punctuation, ends, arity):
        return None
    digits = text - np.uint8(_ZERO)  # any other byte wraps round to more than 9
    digit_count = int(np.count_nonzero(digits < 10))
    cells = _magnitudes(digits, ends, digit_count)
    if cells is None:
        return None
    stars = None
    if others := len(text) - digit_count - np.count_nonzero(punctuation):
        # Any other mark must start a cell: a star by itself, or a sign before digits.
        starts = np.flatnonzero(punctuation[:-1] > punctuation[1:]) + 1
        marks, alone = text.take(starts), starts == ends
        is_star = (marks == _STAR) & alone
        is_sign = ((marks == _MINUS) | (marks == _PLUS)) & ~alone
        if np.count_nonzero(is_star | is_sign) < others:
            return None
        cells *= 1 - 2 * (marks == _MINUS).view(np.int8)
        if is_star.any():
            stars = is_star.reshape(-1, arity).T
    return cells.reshape(-1, arity).T.copy(), stars


def _is_table(text: _Bytes, punctuation: _Mask, ends: _Places, arity: int) -> bool:
    """Each cell is followed by the right mark, each row is opened, and there is no other mark."""
    rows, extra = divmod(len(ends), arity)
    return bool(
        not extra
        and np.count_nonzero(punctuation) == rows * (arity + 1)
        and text[1:].take(ends).tobytes() == (b"," * (arity - 1) + b")") * rows
        and text[2:].take(ends[arity - 1 : -1 : arity]).tobytes() == b"(" * (rows - 1)
    )


def _magnitudes(digits: _Bytes, ends: _Places, digit_count: int) -> _Numbers | None:
    """Add up all the units, then all the tens, and so on until every digit has been used."""
    margin = len(_TYPE_BY_PLACE)
    padded = np.concatenate([np.zeros(margin, np.uint8), digits])
    numbers: _Numbers = np.zeros(len(ends), np.int8)
    unfinished = np.ones(len(ends), bool)
    for place, kind in enumerate(_TYPE_BY_PLACE):
        column = padded[margin - place :].take(ends, mode="clip")
        unfinished &= column < 10
        column *= unfinished.view(np.uint8)
        numbers = numbers + column.view(np.int8) * kind(10**place)
        digit_count -= int(np.count_nonzero(unfinished))
        if not digit_count:
            return numbers
    return None


def _count_words(written: bytes) -> int:
    text = np.frombuffer(written, np.uint8)
    in_word = (text > _CLOSE) & (text != _COMMA)
    return int(np.count_nonzero(in_word[1:] > in_word[:-1]))
