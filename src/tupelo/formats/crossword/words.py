"""Word lists: an entry a line, perhaps with a score. Most steps take the whole text at once."""

import itertools
import operator
import re
from pathlib import Path
from typing import NamedTuple, cast

from tupelo.formats.crossword import preface
from tupelo.formats.crossword.alphabets import Alphabet
from tupelo.formats.crossword.columns import columns_of
from tupelo.formats.crossword.plain import Text, text_of
from tupelo.model.errors import InputError

SYSTEM_LISTS = ("/usr/share/dict/words", "/usr/dict/words")

_COMMENT = re.compile(r"\n[ \t]*(?:#|//|```).*")
_REMARK = re.compile(r" \([^()\n]*\) *$", re.MULTILINE)
_HUNSPELL_COUNT = re.compile(r"\d+[ \t]*(?=\n)")
_HUNSPELL_FLAGS = re.compile(r"[/\t].*")
_CAPITALS_AND_NEWLINE = bytes([*range(ord("A"), ord("Z") + 1), ord("\n")])
_PUNCTUATION = dict.fromkeys(map(ord, " '`\".,;:!?()-/_"))


class WordList(NamedTuple):
    """Words in capitals, which may repeat, the scores that they have, and notices for the user."""

    words: list[str]
    scores: dict[str, float]
    notices: list[str]


def read_words(
    source: Text | None,
    *,
    phrases: bool = True,
    charset: str | None = None,
    banned: bool = False,
    alphabet: Alphabet | None = None,
) -> WordList:
    """Read a list, or the system's if `source` is None.

    Accents are dropped, unless the `alphabet` keeps them. So are spaces and punctuation or, without
    `phrases`, the entries that have them. A list of `banned` words may be empty, and no line of it
    is passed over as a preface.
    """
    notices: list[str] = []
    name, text = text_of(_system_list() if source is None else source, "words", charset, notices)
    text = _without_remarks(text if banned else _without_preface(text, name, notices))
    entries, by_line = columns_of(text, name, notices)
    alphabet, bare = alphabet or Alphabet(), _REMARK.sub("", entries) if ")" in entries else entries
    if doubt := alphabet.doubt(bare):
        notices.append(f"{name}: {doubt}")
    bare = alphabet.folded(bare)
    bare = bare.translate(_PUNCTUATION) if phrases else bare
    if not by_line and _is_only_letters(bare) and (words := bare.split()):
        return WordList(words, {}, notices)
    lines = bare.split("\n")
    if not phrases or "\t" in bare:
        lines = [line.strip().strip('"') for line in lines]
    words = list(filter(str.isalpha, lines))
    if unusable := len(lines) - len(words) - lines.count(""):
        number = next(n for n, line in enumerate(lines) if line and not line.isalpha())
        entry = entries.split("\n", number + 1)[number].strip()[:40]
        if not (words or banned):
            raise InputError(f"{name}:{number + 1}: {entry!r} is not all letters, nor is any entry")
        notices.append(
            f"{name}:{number + 1}: left out {entry!r}, which is not all letters "
            f"({unusable:,} such in all)"
        )
    if not (words or banned):
        raise InputError(f"{name}: it has no words, one to a line")
    return WordList(words, _by_word(lines, by_line), notices)


def _by_word(lines: list[str], scores: list[float | None]) -> dict[str, float]:
    """A word that stands twice keeps its higher score."""
    usable = list(map(operator.and_, map(str.isalpha, lines), (n is not None for n in scores)))
    words = list(itertools.compress(lines, usable))
    numbers = cast(list[float], list(itertools.compress(scores, usable)))
    found = dict(zip(words, numbers, strict=True))
    if len(found) < len(words):
        higher = map(operator.gt, numbers, map(found.__getitem__, words))
        for word, score in itertools.compress(zip(words, numbers, strict=True), higher):
            found[word] = max(found[word], score)
    return found


def _without_preface(text: str, name: str, notices: list[str]) -> str:
    """Lines are emptied, here and below, so that each keeps its number."""
    head = text.split("\n", preface.MOST_LINES)
    start = preface.preface_length([line.strip() for line in head[: preface.MOST_LINES]])
    if not _COMMENT.sub("", "\n".join(["", *head[:start]])).strip():
        return text
    notices.append(f"{name}: lines 1 to {start} were taken as a preface, not as words")
    return "\n" * start + "\n".join(head[start:])


def _without_remarks(text: str) -> str:
    if count := _HUNSPELL_COUNT.match(text):  # a spelling dictionary opens with its length
        text = text[count.end() :]
        text = _HUNSPELL_FLAGS.sub("", text) if "/" in text else text
    # One character is found far sooner than several.
    commented = any(sign[0] in text and sign in text for sign in ("#", "//", "```"))
    return _COMMENT.sub("\n", "\n" + text)[1:] if commented else text


def _is_only_letters(text: str) -> bool:
    """Most lists are, and so need no look at each line."""
    return text.isascii() and not text.encode().translate(None, _CAPITALS_AND_NEWLINE)


def _system_list() -> str:
    for path in SYSTEM_LISTS:
        if Path(path).is_file():
            return path
    raise InputError(
        f"there is no word list at {SYSTEM_LISTS[0]}; give a file with a word a line (--words), "
        "or install one: 'apt install wamerican' or 'dnf install words'"
    )
