"""Which marked letters are letters of their own, and how the others are written in a grid."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from tupelo.model.errors import InputError, suggestion

_CONVENTIONS = {
    "english": "",
    "french": "",
    "italian": "",
    "portuguese": "",
    "spanish": "Ñ",
    "german": "Ä=AE Ö=OE Ü=UE",
    "dutch": "Ĳ",
    "swedish": "ÅÄÖ Æ=Ä Ø=Ö",
    "finnish": "ÅÄÖ Æ=Ä Ø=Ö",
    "danish": "ÆØÅ Ä=Æ Ö=Ø",
    "norwegian": "ÆØÅ Ä=Æ Ö=Ø",
    "polish": "ĄĆĘŁŃÓŚŹŻ",
    "turkish": "ÇĞİÖŞÜ",
}
"""In the notation that users have for their own."""

_EXACT = "exact"
NAMES = (*_CONVENTIONS, _EXACT)

OTHERS = "--alphabet names another convention, such as spanish, swedish, german or english"

_SPELLINGS = {"Ĳ": ("ij", "Ij", "IJ"), "İ": ("i",), "ẞ": ("ß",)}
"""Where one of these is a letter of its own, this plain text stands for it."""

_WHOLE = {"Æ": "AE", "Œ": "OE", "Ø": "O", "Ł": "L", "Đ": "D", "Ð": "D", "Þ": "TH", "ẞ": "SS"}
"""Letters that Unicode does not take apart."""

_MERE_ACCENTS = "ÀÁÂÃÇÈÉÊËÌÍÎÏÒÓÔÕÙÚÛŸΆΈΉΊΌΎΏΪΫ"
"""Most crosswords drop these. Any other mark that is typed into a grid is taken to be meant."""

_COMPANIONS = "ÅÄÖ", "ÆØÅ", _CONVENTIONS["polish"]
"""A grid with some of these is taken to be in a language that has them all."""

_NOTABLE_SHARE = 0.01
"""English lists have fewer marked letters for each entry, all in borrowed words."""

_MOST_REPLACED = 64
"""So few letters are sooner replaced one after another than looked up at every place."""

_ASCII = bytes(range(128))
_ACCENT = re.compile("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]")
"""Accents, and the vowel points of Hebrew and Arabic."""


class Alphabet(NamedTuple):
    """A convention. By default every Latin and Greek letter loses its marks."""

    written: Mapping[str, str] = {}
    """The capitals that are treated otherwise, each with itself or with what stands for it."""
    exact: bool = False
    """Whether all marks are kept."""
    guessed: bool = False

    def folded(self, text: str) -> str:
        """Return the text in this alphabet's capitals, and with its punctuation in ASCII."""
        text = unicodedata.normalize("NFC", text)
        for letter in self.written.keys() & _SPELLINGS:
            for spelling in _SPELLINGS[letter]:
                text = text.replace(spelling, letter)
        table = {each: self._written(each) for each in dict.fromkeys(_beyond_ascii(text))}
        if len(table) > _MOST_REPLACED or not "".join(table.values()).isascii():
            return text.translate(str.maketrans(table)).upper()
        for old, new in table.items():
            text = text.replace(old, new)
        return text.upper()

    def changes(self, text: str) -> dict[str, str]:
        """Return the letters of a text that change in more than case, the commonest first."""
        marked = Counter(_beyond_ascii(unicodedata.normalize("NFC", text)))
        capitals = [each.upper() for each, _ in marked.most_common() if each.isalpha()]
        return {old: new for old in capitals if (new := self.folded(old)) not in (old, "'")}

    def doubt(self, entries: str) -> str | None:
        """Return a notice if a guessed alphabet changes many of these lines."""
        notable = _NOTABLE_SHARE * (entries.count("\n") + 1)
        if not self.guessed or len(_beyond_ascii(entries)) <= notable:
            return None
        changes = self.changes(entries)
        if sum(map(unicodedata.normalize("NFC", entries).upper().count, changes)) <= notable:
            return None
        return f"{described(changes)}; {OTHERS}"

    def _written(self, letter: str) -> str:
        kind = unicodedata.category(letter)
        if kind[0] in "PZ" or letter in "\xb4\u02bc":
            return " " if kind[0] == "Z" else "'"
        if kind == "Cf":
            return ""
        if own := self.written.get(letter.upper()):
            return own
        if self.exact:
            return unicodedata.normalize("NFKC", letter.upper())
        # In other scripts a mark makes another letter, as in the Cyrillic short i.
        apart = unicodedata.name(letter, "").startswith(("LATIN", "GREEK"))
        plain = unicodedata.normalize("NFKD" if apart else "NFKC", letter).upper()
        return "".join(_WHOLE.get(each, each) for each in _ACCENT.sub("", plain))


def alphabet_named(name: object) -> Alphabet:
    """Return a language's convention, or one such as "Ñ" or "ÅÄÖ Ü=Y"."""
    if not isinstance(name, str):
        raise InputError(f"the alphabet must be a language or some letters, not {name!r}")
    language = name.strip().lower()
    if language == _EXACT:
        return Alphabet(exact=True)
    if language not in _CONVENTIONS and name.isascii():
        hint = suggestion(language, NAMES) or f"; there are {', '.join(NAMES)}"
        raise InputError(f"unknown alphabet {name!r}{hint}")
    rules = unicodedata.normalize("NFC", _CONVENTIONS.get(language, name))
    written: dict[str, str] = {}
    for rule in rules.replace("ß", "ẞ").upper().replace(",", " ").split():
        letters, equals, spelling = rule.partition("=")
        one_letter = len(letters) == 1 and not letters.isascii() and spelling.isalpha()
        if not letters.isalpha() or (equals and not one_letter):
            raise InputError(f"{rule!r} in the alphabet is neither letters nor a rule such as Ä=AE")
        written |= {each: spelling or each for each in letters if not each.isascii()}
    return Alphabet(written)


def alphabet_for(typed: str) -> Alphabet:
    """Return the guess for a grid that has these letters."""
    own = set(Alphabet().changes(typed)) - set(_MERE_ACCENTS)
    own = own.union(*(letters for letters in _COMPANIONS if own and own <= set(letters)))
    return Alphabet({each: each for each in sorted(own)}, guessed=True)


def described(changes: Mapping[str, str]) -> str:
    """Return the first few changes as words for a notice."""
    shown: Iterable[tuple[str, str]] = list(changes.items())[:6]
    return ", ".join(f"{old} was read as {new}" for old, new in shown)


def _beyond_ascii(text: str) -> str:
    return (
        text.encode(errors="surrogatepass").translate(None, _ASCII).decode(errors="surrogatepass")
    )
