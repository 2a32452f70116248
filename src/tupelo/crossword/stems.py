"""The regular endings of English, by which IRE, IRES and IRED have one stem."""

from collections.abc import Iterable, Iterator

from tupelo.model.stems import Ending, Stems

MAX_SHARED = 4
"""Distinct stems let two entries have a run of so many letters in common, and no more."""

_VOWEL_ENDINGS = "ED", "ING", "INGS", "ER", "ERS", "EST"
_DOUBLED = "BDFGKLMNPRTVZ"


def _endings() -> Iterator[tuple[str, str, int]]:
    """Yield each with what stands in its place in the stem, and the shortest such stem."""
    yield from ((f"{last}S", last, 2) for last in "ABCDEFGHIJKLMNOPQRTUVWXYZ")
    yield from ((f"{last}ES", last, 2) for last in ("S", "X", "Z", "CH", "SH", "O"))
    yield from [("IES", "Y", 3), ("YING", "IE", 3), ("LY", "", 3), ("ILY", "Y", 3)]
    for ending in _VOWEL_ENDINGS:
        yield from [(ending, "", 3), (ending, "E", 3)]
        yield from ((last + last + ending, last, 3) for last in _DOUBLED)
        if ending[0] == "E":
            yield f"I{ending}", "Y", 3


def stems_of(
    alphabet: str, given: Iterable[str], *, repeats: bool, endings: bool, max_shared: int | None
) -> Stems:
    """Return the rule for entries in these letters, beside those that are `given`."""
    rules = [("", "", 0)] * (not repeats) + (list(_endings()) if endings else [])
    # A stem may have a letter that no word has.
    codes = {letter: n for n, letter in enumerate(dict.fromkeys(f"{alphabet}EIY"))}

    def coded(text: str) -> tuple[int, ...]:
        return tuple(map(codes.__getitem__, text))

    usable = [Ending(coded(old), coded(new), n) for old, new, n in rules if {*old} <= {*alphabet}]
    run = 0 if max_shared is None else max_shared + 1
    return Stems(tuple(usable), run, tuple(map(coded, given)))
