"""Domains that are declared wide, cut down to what the constraints leave of them.

No solution is lost and every constraint stays, so narrowing may stop wherever it likes.
"""

from collections.abc import Collection, Sequence

from tupelo.coding.narrowing.mentions import keep_mentioned
from tupelo.coding.network import Poll
from tupelo.model.batch import TableBatch
from tupelo.model.constraints import Constraint
from tupelo.model.domain import Domain, names_where
from tupelo.model.errors import UnsupportedError

MOST_VALUES = 1 << 24
"""The most values of a variable that needs a bit for each, once it has been narrowed."""

WIDE = 1 << 16
"""A range with more values than this is worth a propagation of its own, in Python."""


def is_wide(domain: Domain) -> bool:
    """Return whether it is a long range."""
    return len(domain) > WIDE and isinstance(domain.values, range)


def check_listable(names: Sequence[str], domains: Sequence[Domain]) -> None:
    """Refuse variables that need a bit for each value and have too many."""
    for name, domain in zip(names, domains, strict=True):
        if len(domain) > MOST_VALUES:
            raise UnsupportedError(
                f"variable {name!r} has {len(domain):,} values, and no rule plainly narrows it to "
                f"the limit of {MOST_VALUES:,}; declare fewer, or bound it by a sum, a "
                "comparison or a table of allowed rows"
            )


def narrow(
    domains: dict[str, Domain],
    large: set[str],
    constraints: Sequence[Constraint],
    poll: Poll,
    listed: Collection[str] = (),
    batches: Sequence[TableBatch] = (),
) -> None:
    """Cut down the large domains. The `listed` will need a bit for each value, come what may.

    The batches hold the remaining tables, which are on no wide variable.
    """
    if not large:
        return
    settled = keep_mentioned(domains, large, constraints, poll)
    wide = [
        name
        for name in names_where(is_wide, domains)
        if name in large and (name not in settled or len(domains[name]) > MOST_VALUES)
    ]
    if wide:
        # Imported here, since few problems have such variables.
        from tupelo.coding.narrowing.wide import narrow_wide

        narrow_wide(domains, wide, constraints, batches, poll, listed)
