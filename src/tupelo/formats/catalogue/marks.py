"""The marks in square brackets by which a header says how its column is to be read."""

import enum
import re
from typing import NamedTuple


class Role(enum.StrEnum):
    """What a column is. Each value but the first is a mark."""

    PLAIN = ""
    KEEP = "keep"
    NOTATION = "notation"
    IGNORE = "ignore"
    ALLOWED = "allowed"
    FORBIDDEN = "forbidden"
    PRICE = "price"
    DESCRIPTION = "description"
    GROUP = "group"
    DEFAULT = "default"
    ATTRIBUTE = "attribute"
    VALUE = "value"

    @property
    def holds_values(self) -> bool:
        """Whether its header names an attribute."""
        return self in (Role.PLAIN, Role.KEEP, Role.NOTATION)

    @property
    def annotates(self) -> bool:
        """Whether it says more about the values in its row."""
        return self in (Role.PRICE, Role.DESCRIPTION, Role.GROUP, Role.DEFAULT)


_MARK = re.compile(
    rf"\[ ?(?:({'|'.join(filter(None, Role))})|price,? (?:in )?([^\]\s]+)) ?\]$", re.IGNORECASE
)


class Header(NamedTuple):
    """`price [price EUR]` has the name price, the role PRICE and the currency EUR."""

    name: str
    role: Role = Role.PLAIN
    currency: str | None = None


def unmarked(text: str) -> Header:
    """Return a header's parts. A mark for an attribute's column needs a name before it."""
    if not text.endswith("]") or not (mark := _MARK.search(text)):
        return Header(text)
    name, role = text[: mark.start()].rstrip(), Role((mark[1] or "price").casefold())
    return Header(name, role, mark[2]) if name or not role.holds_values else Header(text)


def near_mark(name: str) -> Role | None:
    """Return the mark that an attribute's name seems to have been meant to carry."""
    for text in re.findall(r"\[ ?(\w+)", name.casefold()):
        for role in filter(None, Role):
            if text.startswith(role[:5]):
                return role
    return None
