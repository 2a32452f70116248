"""The paper's 26 search algorithms and its filters, as rows of two tables.

Each also has a plain variant, which visits the same nodes without the short cuts that we added.
"""

import enum
from collections.abc import Collection
from typing import NamedTuple

from tupelo.model.errors import spelling


class LookAhead(enum.IntEnum):
    """How much is made consistent after an assignment. The core has the same list."""

    FC0, FC1, FC2, FC3, FC4, FC5, MAC = range(7)


class Algorithm(NamedTuple):
    """A representation, a filter, a look-ahead, and the variables that the search assigns."""

    representation: str
    filter: str
    look_ahead: LookAhead = LookAhead.MAC
    assigns: str = "original"


def _forward_checking(prefix: str, representation: str, filter: str) -> dict[str, Algorithm]:
    return {f"{prefix}FC{i}": Algorithm(representation, filter, LookAhead(i)) for i in range(6)}


ALGORITHMS = {
    "MGAC-2001": Algorithm("non-binary", "GAC-2001"),
    **_forward_checking("n", "non-binary", "GAC-2001"),
    "MHAC-2001": Algorithm("hidden", "HAC"),
    "MHAC-2001-full": Algorithm("hidden", "HAC", assigns="both"),
    **_forward_checking("h", "hidden", "HAC"),
    "MAC-2001": Algorithm("dual", "AC-2001", assigns="dual"),
    "MAC-PW-AC": Algorithm("dual", "PW-AC", assigns="dual"),
    "MAC-2001d": Algorithm("double", "AC-2001"),
    "MAC-PW-ACd": Algorithm("double", "PW-AC"),
    **_forward_checking("d", "double", "partial PW-AC"),
    "MAC-hybrid": Algorithm("hybrid", "hybrid"),
}

FILTERS = {
    "GAC-2001": ("non-binary",),
    "SGAC": ("non-binary",),
    "HAC": ("hidden",),
    "AC-2001": ("dual", "hidden", "double"),
    "PW-AC": ("dual", "double"),
}
"""The representations that each filter works on; the first is its default."""

ORDERS = ("dom/deg", "lex")

PLAIN = "-plain"


def with_plain(names: Collection[str]) -> list[str]:
    """Return the names, and then those of their plain variants."""
    return [*names, *(name + PLAIN for name in names)]


def variant(name: str) -> tuple[str, bool]:
    """Return the name's row in its table, and whether it stands for the plain variant."""
    return name.removesuffix(PLAIN), name.endswith(PLAIN)


_NAMES = ["auto", *with_plain([*ALGORITHMS, "FC+"])]


def algorithm_name(typed: object) -> str:
    """Return the algorithm's name as the paper spells it, or "auto" for the tuned engine."""
    return spelling("algorithm", typed, _NAMES).replace("FC+", "hFC1")
