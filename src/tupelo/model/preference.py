"""Rows that a search should try first. They rule nothing out."""

from typing import Any, NamedTuple

import numpy as np

from tupelo.model.errors import InputError
from tupelo.model.relation import Relation
from tupelo.model.rows import relation_of


class Preference(NamedTuple):
    """The weights are 32-bit floats of which the greatest is 1, as bytes so that they hash."""

    scope: tuple[str, ...]
    relation: Relation
    weights: bytes


def preference(scope: tuple[str, ...], rows: Any, weights: Any) -> Preference:
    """See `Problem.prefer`."""
    if not scope or len(set(scope)) < len(scope):
        raise InputError("it needs one or more variables, each named once")
    relation = rows if isinstance(rows, Relation) else relation_of(rows, scope)
    try:
        numbers = np.ones(len(relation)) if weights is None else np.asarray(weights, np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError("the weights must be a list of numbers") from None
    if numbers.shape != (len(relation),):
        raise InputError(f"it needs a list of {len(relation):,} weights, one for each row")
    if not (np.isfinite(numbers) & (numbers >= 0)).all():
        raise InputError("a weight must be finite, and not negative")
    scaled = numbers / (numbers.max(initial=0) or 1)
    return Preference(scope, relation, scaled.astype(np.float32).tobytes())
