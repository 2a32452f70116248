"""The errors that bad input raises."""

from collections.abc import Collection, Iterable


class InputError(ValueError):
    """A model, file or option is wrong. The message gives the place and the cause."""


class UnsupportedError(InputError):
    """The input may be valid, but it needs a feature that Tupelo lacks or passes a stated limit."""


def suggestion(typed: object, known: Iterable[object]) -> str:
    """Return "; did you mean 'x'?" for the nearest known name, or nothing."""
    import difflib

    names = {str(name).casefold(): name for name in known}
    nearest = difflib.get_close_matches(str(typed).casefold(), names, n=1)
    return f"; did you mean {names[nearest[0]]!r}?" if nearest else ""


def spelling(kind: str, typed: object, names: Collection[str]) -> str:
    """Return the name that `typed` means, in any letter case."""
    if type(typed) is str and typed in names:
        return typed
    known = {name.casefold(): name for name in names}
    if isinstance(typed, str) and typed.casefold() in known:
        return known[typed.casefold()]
    hint = suggestion(typed, known.values()) or f"; use {', '.join(known.values())}"
    raise InputError(f"unknown {kind} {typed!r}{hint}")
