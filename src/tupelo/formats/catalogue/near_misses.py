"""Names and values that are nearly the same, and so were perhaps meant to be."""

import itertools
import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from decimal import Decimal

from tupelo.formats.catalogue import words
from tupelo.formats.catalogue.grid import Grid, Kind, Use
from tupelo.formats.catalogue.marks import Role
from tupelo.formats.catalogue.values import Domains
from tupelo.model.notices import Doubt

_NUMBER = re.compile(r"[-+]?[0-9]{1,30}([.,][0-9]{1,30})?")
_FILLER = re.compile(
    r"""[\s_"'\u0300-\u036f]|(?<=[^\W\d])[-./](?=\w)|(?<=\w)[-./](?=[^\W\d])|\.$"""
)
_ASIDE = re.compile(r" ?[(\[].*|[:?*]$")
_WORD = re.compile(r"[^\W\d]{4,}")
_SHORTEST_SLIP = 5
_MOST_SPELT = 5_000
"""Among more values than these, slips of one letter are not looked for."""


def near_values(name: str, uses: list[Use], dead: set[Hashable]) -> Iterator[Doubt]:
    """Yield a doubt for two values in use that look like one. A list vouches for its own."""
    if any(grid.is_list or column.role is Role.KEEP for grid, column in uses):
        return
    homes: dict[Hashable, list[Use]] = {}
    for use in uses:
        for value in use[1].mentioned() if use[0].kind is not Kind.PRICES else ():
            homes.setdefault(value, []).append(use)
    texts = {str(value): value for value in homes if value not in dead}
    plain: dict[object, str] = {}
    pairs = [(plain[key], t) for t in texts if plain.setdefault(key := _bare(t), t) != t]
    if not pairs and len(texts) <= _MOST_SPELT:
        cells = Counter(text for _, column in uses for text in column.texts)
        for pair in _one_slip_apart(text for text in texts if len(text) >= _SHORTEST_SLIP):
            rare, usual = sorted(pair, key=cells.__getitem__)
            apart = not set(homes[texts[rare]]) & set(homes[texts[usual]])
            if apart or cells[rare] == 1 < cells[usual] - 1:
                pairs.append((usual, rare))
    for usual, other in pairs[:1]:
        grid, column = homes[texts[other]][0]
        cause = f"the {name} {other!r} is not {usual!r}"
        mend = "if they are one value, spell them alike; if not, mark the column [keep]"
        yield grid.doubt(column, column.row_with(texts[other]), f"{cause}; {mend}")


def near_headers(
    grids: list[Grid], uses: dict[str, list[Use]], domains: Domains
) -> Iterator[Doubt]:
    """Yield a doubt for each two attributes that look like one."""
    kept = {name for name, own in uses.items() if any(c.role is Role.KEEP for _, c in own)}
    names = [name for name in uses if name not in kept]
    values = {name: {str(value).casefold() for value in domains[name]} for name in names}
    stems: dict[object, str] = {}
    pairs = [(stems[key], n) for n in names if stems.setdefault(key := _stem(n), n) != n]
    # Two names that differ within brackets are two attributes.
    pairs = [
        pair for pair in pairs if len({_bare(m[0]) for n in pair if (m := _ASIDE.search(n))}) < 2
    ]
    for one, other in _one_slip_apart(names):
        shared = values[one] & values[other]
        long = min(len(one), len(other)) > _SHORTEST_SLIP
        if shared and (long or not _are_common(shared)):
            pairs.append((one, other))
    pairs += _parted_twins(grids, uses, values)
    order = {name: place for place, name in enumerate(uses)}
    for pair in dict.fromkeys(tuple(sorted(pair, key=order.__getitem__)) for pair in pairs):
        if not {grid for grid, _ in uses[pair[0]]} & {grid for grid, _ in uses[pair[1]]}:
            usual, other = sorted(pair, key=lambda name: -len(uses[name]))
            (grid, column), sheet = uses[other][0], uses[usual][0][0].sheet.name
            cause = f"{other!r} and {usual!r}, in the table {sheet!r}, were read as two attributes"
            mend = "if they are one, name them alike; if not, mark either [keep]"
            yield grid.doubt(column, None, f"{cause}; {mend}")


def _parted_twins(
    grids: list[Grid], uses: dict[str, list[Use]], values: dict[str, set[str]]
) -> Iterator[tuple[str, str]]:
    """Yield attributes with the same values, in parts of the catalogue that nothing else joins."""
    part = {name: {name} for name in uses}
    for grid in grids:
        for one, other in itertools.pairwise(column.name for column in grid.attributes):
            small, large = sorted((part[one], part[other]), key=len)
            if small is not large:
                large |= small
                part.update(dict.fromkeys(small, large))
    alike: dict[frozenset[str], list[str]] = {}
    for name, own in values.items():
        if len(own) > 1 and not _are_common(own):
            alike.setdefault(frozenset(own), []).append(name)
    for names in (each for each in alike.values() if len(each) == 2):
        one, other = names
        # "front tyre" and "rear tyre" are siblings, but "tyre" and "tyre type" may be one.
        first, second = (set(re.findall(r"[^\W\d_]+|\d+", name.casefold())) for name in names)
        siblings = first & second and first - second and second - first
        if part[one] is not part[other] and len(part[one] | part[other]) > 2 and not siblings:
            yield one, other


def _are_common(values: set[str]) -> bool:
    """Return whether many attributes could have these values by chance."""
    return all(
        v in words.YES or v in words.NO or v in words.NONE or (len(v) < 2 and v.isdigit())
        for v in values
    )


def _bare(text: str) -> object:
    """Return what is left without case, spaces, accents, inner punctuation and spare zeros."""
    if _NUMBER.fullmatch(text):
        return Decimal(text.replace(",", "."))
    return _FILLER.sub("", unicodedata.normalize("NFKD", text.casefold())) or text


def _stem(name: str) -> object:
    bare = _bare(_ASIDE.sub("", name) or name)
    return bare.removesuffix("s") if isinstance(bare, str) and len(bare) > 3 else bare


def _one_slip_apart(texts: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Yield pairs that differ by one letter of a word: added, changed, or swapped with the next."""
    holders: dict[str, str] = {}
    for text in texts:
        key = text.casefold()
        letters = (i for word in _WORD.finditer(key[:60]) for i in range(*word.span()))
        forms = [key, *(key[:i] + key[i + 1 :] for i in letters)]
        for other in dict.fromkeys(holders.setdefault(form, text) for form in forms):
            if other != text and _is_slip(other.casefold(), key):
                yield other, text


def _is_slip(one: str, other: str) -> bool:
    if len(one) != len(other):
        return True
    places = [i for i, (a, b) in enumerate(zip(one, other, strict=True)) if a != b]
    if len(places) == 1:  # in "slotA" and "slotB", the last letter is the point
        return one[places[0] + 1 : places[0] + 2].isalpha()
    return len(places) == 2 and places[1] == places[0] + 1
