"""The two kinds of binary constraint. The double encoding has both (paper, section 2.2.3)."""

import functools
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence

import numpy as np

from tupelo.encodings.explicit.agreement import Agreements
from tupelo.encodings.explicit.duals import Dual, Tuples
from tupelo.encodings.piecewise import MOST_EDGES
from tupelo.model.constraints import Table
from tupelo.model.errors import UnsupportedError
from tupelo.model.relation import Relation


def hidden_constraints(duals: Sequence[Dual], originals: Container[str]) -> Iterator[Table]:
    """Section 2.2.2: a tuple goes with the value that it gives to an original variable."""
    projection = functools.cache(_projection)
    for dual in duals:
        for place, name in enumerate(dual.scope):
            if name in originals:
                yield Table((dual.name, name), projection(dual.tuples, place), allowed=True)


def dual_constraints(duals: Sequence[Dual]) -> Iterator[Table]:
    """Section 2.2.1: two tuples go together if they agree on the variables that they share."""
    agreements = Agreements()
    for first, second in _intersecting(duals):
        relation = agreements.between(first, second, shared_variables(first, second))
        yield Table((first.name, second.name), relation, allowed=True)


def shared_variables(first: Dual, second: Dual) -> list[str]:
    """Return the paper's common_vars, in the order of the first scope."""
    others = set(second.scope)
    return [name for name in first.scope if name in others]


def _projection(tuples: Tuples, place: int) -> Relation:
    column = tuples.columns[place]
    rows = np.array([np.arange(len(column)), column])
    return Relation([tuples.domain, tuples.labels[place]], rows)


def _intersecting(duals: Sequence[Dual]) -> list[tuple[Dual, Dual]]:
    earlier: dict[str, list[int]] = defaultdict(list)
    pairs: list[tuple[int, int]] = []
    for j, dual in enumerate(duals):
        pairs += [(i, j) for i in set().union(*(earlier[name] for name in dual.scope))]
        if len(pairs) > MOST_EDGES:
            raise UnsupportedError(
                f"this encoding is too large: its {len(duals):,} dual variables would have more "
                f"than {MOST_EDGES:,} constraints between them; the hidden encoding has none"
            )
        for name in dual.scope:
            earlier[name].append(j)
    return [(duals[i], duals[j]) for i, j in sorted(pairs)]
