"""Hands a network's integers and arithmetic propagators to the tuned engine."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from tupelo._core import kernels
from tupelo.coding.formulas import primitives
from tupelo.coding.network import LARGEST_BITSET, Network, Poll
from tupelo.model.domain import Domain

_LARGEST_WORD = 64

_MOST_NARROW = 1 << 12
"""Bounds that creep through no more values than this are soon done, and need no guard."""

_PATIENCE = 32
"""A constraint that moves bounds so often in one propagation is suspected of creeping."""

_REST = 64
"""The search does so many times the work of the guard's fruitless looks at its fixpoints."""


def intervals(network: Network) -> list[int]:
    """Return the variables that need no bitset: spares, and large ones that only arithmetic has."""
    large = {x for x in network.integers if network.sizes[x] > min(LARGEST_BITSET, _LARGEST_WORD)}
    if large:
        large -= network.masks.keys()
        for kind in (
            network.tables,
            network.predicates,
            network.frequency_rules,
            network.preferences,
        ):
            large.difference_update(*(scope for each in kind for scope in each.scopes))
        for each in network.primitives:
            large.difference_update(_read_as_bits(each))
            large.difference_update(
                x for x in _given_holes(each) if network.sizes[x] <= LARGEST_BITSET
            )
    return sorted(large.union(network.objective.spares if network.objective else ()))


def _read_as_bits(primitive: primitives.Primitive) -> list[int]:
    match primitive:
        case primitives.Linear(literals=literals, condition=condition):
            return [each.variable for each in [*(pair[1] for pair in literals), condition] if each]
        case primitives.Element(selector):
            return [selector]
        case primitives.CostBound(variables=variables):
            return variables
        case primitives.HallSets(xs) | primitives.Precedence(xs) | primitives.Channel(xs):
            return xs
        case primitives.DistinctKeys(lists):
            return [x for each in lists for x in each]
    return []


def _given_holes(primitive: primitives.Primitive) -> list[int]:
    """Return the variables of which it can remove more than the ends."""
    match primitive:
        case primitives.Linear(variables, differs=True):
            return [x for _, x in variables]
        case primitives.Element(_, items, result):
            return [*items, result]
        case primitives.AllDifferent(variables) | primitives.DistinctLists(variables):
            return variables
    return []


def _ordered(primitive: primitives.Primitive) -> list[int]:
    """Return the variables of which it can keep one above another, as it takes to creep."""
    match primitive:
        case primitives.Linear(variables):
            return [x for _, x in variables]
        case primitives.Comparison(x, y):
            return [x, y]
        case primitives.Product(x, y, z):
            return [x, y, z]
        case primitives.Lex(cells):
            return cells
    return []


def load(engine: "kernels.Engine", network: Network, poll: Poll) -> None:
    """Say which integer each code stands for, and add the propagators."""
    listed: dict[Domain, list[int]] = defaultdict(list)
    for x, domain in network.integers.items():
        if isinstance(domain.values, range) and (domain.values.step == 1 or len(domain) == 1):
            engine.number_from(x, domain.values.start)
        else:
            listed[domain].append(x)
    for domain, variables in listed.items():
        engine.number_by(variables, domain.numbers(np.arange(len(domain))))
    wide = {x for x in network.integers if network.sizes[x] > _MOST_NARROW}
    if wide and any(len(wide.intersection(_ordered(each))) > 1 for each in network.primitives):
        engine.guard_against_creep(_MOST_NARROW, _PATIENCE, _REST)
    adders: dict[type, Callable[..., Any]] = {
        primitives.Linear: engine.add_linear,
        primitives.Comparison: engine.add_comparison,
        primitives.Product: engine.add_product,
        primitives.Maximum: engine.add_maximum,
        primitives.Element: engine.add_element,
        primitives.AllDifferent: engine.add_all_different,
        primitives.HallSets: engine.add_hall_sets,
        primitives.DistinctLists: engine.add_distinct_lists,
        primitives.DistinctKeys: engine.add_distinct_stems,
        primitives.Lex: engine.add_lex,
        primitives.Precedence: engine.add_precedence,
        primitives.Channel: engine.add_channel,
        primitives.CostBound: engine.add_cost_bound,
    }
    for primitive in network.primitives:
        poll()
        adders[type(primitive)](*primitive)
