"""What a configurator shows of a value, besides its name."""

from typing import NamedTuple

from tupelo.model.errors import InputError


class Detail(NamedTuple):
    """See `Problem.describe`."""

    description: str | None = None
    group: str | None = None
    default: bool = False


def detail(
    known: Detail | None, description: str | None, group: str | None, default: bool
) -> Detail:
    """Return what was known, with what is said now."""
    for text in description, group:
        if not isinstance(text, str | None):
            raise InputError(f"a description or a group must be a string, not {text!r}")
    old = known or Detail()
    return Detail(description or old.description, group or old.group, bool(default) or old.default)
