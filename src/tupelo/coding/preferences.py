"""The user's preferences over the codes of their variables' values."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from tupelo.coding.narrowing import check_listable
from tupelo.coding.network import Poll, Scope, WeightedRows
from tupelo.coding.variables import Variables
from tupelo.model.domain import ABSENT
from tupelo.model.preference import Preference
from tupelo.model.relation import STAR


def weighted_rows(
    preferences: Iterable[Preference], variables: Variables, poll: Poll
) -> Iterator[WeightedRows]:
    """Yield each set of rows once, with all its scopes."""
    alike: dict[tuple[Any, ...], list[Scope]] = defaultdict(list)
    for names, relation, weights in preferences:
        scope = tuple(variables.number[name] for name in names)
        domains = [variables.domains[x] for x in scope]
        check_listable(names, domains)
        alike[relation, weights, *domains].append(scope)
    for (relation, weights, *domains), scopes in alike.items():
        poll()
        columns = np.empty(relation.columns.shape, np.int32)
        for c, (labels, domain) in enumerate(zip(relation.labels, domains, strict=True)):
            columns[c] = np.append(domain.codes(labels), STAR)[relation.columns[c]]
        usable = ((columns != ABSENT) | (relation.columns == STAR)).all(axis=0)
        numbers = np.frombuffer(weights, np.float32)[usable]
        yield WeightedRows(np.ascontiguousarray(columns[:, usable]), numbers, scopes)
