"""The rows of a normal tree over small domains, found with arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tupelo.coding.formulas.intervals import span
from tupelo.coding.network import Poll
from tupelo.coding.partial_rows import extend_rows
from tupelo.model.constraints import Partial
from tupelo.model.domain import Domain
from tupelo.model.relation import Codes
from tupelo.model.trees import Tree


def cube(template: Tree, domains: Sequence[Domain]) -> NDArray[Any]:
    """Return the value of every combination, with an axis for each variable."""
    _check(template, domains)
    axes = np.ix_(*[domain.numbers(np.arange(len(domain))) for domain in domains])
    values, _ = span(template, lambda i: (axes[i], axes[i]))
    return np.broadcast_to(values, [len(domain) for domain in domains])


def true_rows(
    template: Tree, domains: Sequence[Domain], most_rows: int, poll: Poll
) -> Codes | None:
    """Return the rows that make a tree true, or None past the limit. No full product is built."""
    bounds = _check(template, domains)

    def viable(values: Partial) -> Any:
        spans = [ends if v is None else (v, v) for v, ends in zip(values, bounds, strict=True)]
        return span(template, spans.__getitem__)[1] > 0

    return extend_rows(domains, viable, most_rows, poll)


def _check(template: Tree, domains: Sequence[Domain]) -> list[tuple[int, int]]:
    """Refuse a tree that could overflow, and return its variables' bounds."""
    bounds = [domain.bounds or (0, 0) for domain in domains]
    span(template, bounds.__getitem__)
    return bounds
