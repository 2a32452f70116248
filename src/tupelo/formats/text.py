"""Plain text in whatever encoding it was saved."""

import codecs
from collections.abc import Sequence

from tupelo.model.errors import InputError

# UTF-32 comes first, because its little-endian mark begins as that of UTF-16 does.
_BYTE_ORDER_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8": (codecs.BOM_UTF8,),
}
_LATIN_PAGES = ["cp1252", "cp1250", "cp1254", "cp1257"]
_OTHER_PAGES = ["cp1251", "koi8_r", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_WESTERN = "àáâãäåæçèéêëíîïñòóôõöøùúûüßœ€£°²½¼¾®™«»\xd7\xa0\u2013\u2014\u2018\u2019\u201c\u201d"
_SAMPLE_WORDS = 2000
_ASCII_AS_SPACE = b" " * 128 + bytes(range(128, 256))


def decoded(
    files: Sequence[tuple[str, bytes]], charset: str | None, notices: list[str]
) -> list[str]:
    """Return the text of each named file, with \\n between its lines.

    Those that are not Unicode are taken to share one code page, so that equal bytes stay equal.
    """
    if charset is not None:
        _check_charset(charset)
    encodings = [_unicode_form(data) or charset or _damaged_utf8(data) for _, data in files]
    if legacy := [file for file, encoding in zip(files, encodings, strict=True) if not encoding]:
        charset = _code_page(b"\n".join(data for _, data in legacy))
        name, data = legacy[0]
        first = len(data) - len(data.lstrip(bytes(range(128))))
        line, start = data.count(b"\n", 0, first) + 1, data.rfind(b"\n", 0, first) + 1
        shown = data[max(start, first - 20) : first + 20].splitlines()[0].decode(charset, "ignore")
        others = f" (as were {len(legacy) - 1} more)" if len(legacy) > 1 else ""
        notices.append(
            f"{name}:{line}: not UTF-8, so read as {charset}{others}, which gives {shown!r}; "
            "--charset names another"
        )
    return [
        _decode(*file, each or str(charset)) for file, each in zip(files, encodings, strict=True)
    ]


def _check_charset(charset: str) -> None:
    try:
        "a".encode(charset)
    except (LookupError, TypeError, ValueError):
        raise InputError(f"unknown character set {charset!r}") from None


def _unicode_form(data: bytes) -> str | None:
    for encoding, marks in _BYTE_ORDER_MARKS.items():
        if data.startswith(marks):
            return encoding
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > 8 * min(even, odd) + min(len(data), 4096) // 32:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _high_runs(data: bytes) -> list[bytes]:
    """Return the first runs of bytes that are not ASCII."""
    return data.translate(_ASCII_AS_SPACE).split(None, _SAMPLE_WORDS)[:_SAMPLE_WORDS]


def _damaged_utf8(data: bytes) -> str | None:
    """In a code page, UTF-8 with a few stray bytes would be garbled throughout, so it must fail."""
    runs = _high_runs(data)
    letters = b" ".join(runs).decode(errors="replace").replace(" ", "")
    bad, western = letters.count("\ufffd"), sum(each in _WESTERN for each in letters.lower())
    return "utf-8" if western >= bad or len(letters) > 5 * bad else None


def _code_page(data: bytes) -> str:
    """Short texts mislead statistics, so Western letters among ASCII ones settle it at once."""
    runs = _high_runs(data)
    high = b"".join(runs)
    latin = len(high) < 2 * len(runs) or len(high) < 3
    western = sum(letter in _WESTERN for letter in high.decode("cp1252", "replace").lower())
    if latin and western >= 0.95 * len(high):
        return "cp1252"
    from charset_normalizer import from_bytes

    lines = dict.fromkeys(line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(list(lines)[:_SAMPLE_WORDS])
    for pages in (_LATIN_PAGES, _OTHER_PAGES) if latin else (_OTHER_PAGES, _LATIN_PAGES):
        if best := from_bytes(sample, cp_isolation=pages).best():
            return next((page for page in pages if page in best.could_be_from_charset), pages[0])
    return "cp1252"


def _decode(name: str, data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{name}:{line}: the text is not valid {encoding}; --charset names another"
        ) from None
    if "\0" in text:
        raise InputError(f"{name}: it is not plain text")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\x1a")  # Ctrl-Z ends files from DOS
